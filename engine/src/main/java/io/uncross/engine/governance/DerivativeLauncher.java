package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.EXCHANGE_DISABLED;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static io.uncross.protocol.sbe.ErrorCode.NO_INSURANCE_FUND;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.derivatives.FundingState;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.risk.MarketLifecycle;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BinaryListingFieldsDecoder;
import io.uncross.protocol.sbe.ContractFieldsDecoder;
import io.uncross.protocol.sbe.DerivativeListingFieldsDecoder;
import io.uncross.protocol.sbe.InstantBinaryOptionsMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantExpiryFuturesMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantPerpetualMarketLaunchDecoder;
import io.uncross.protocol.sbe.LaunchBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.LaunchExpiryFuturesMarketDecoder;
import io.uncross.protocol.sbe.LaunchPerpetualMarketDecoder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Launches perpetuals, expiry futures and binary options: by the operator's proposal, or by anyone for a fee. */
public final class DerivativeLauncher {
    private static final Parameter DERIVATIVE_FEE = Parameter.DERIVATIVE_MARKET_INSTANT_LISTING_FEE;
    private static final Parameter OPTION_FEE = Parameter.BINARY_OPTIONS_MARKET_INSTANT_LISTING_FEE;

    private final ListingRules listings;
    private final MarketParamsValidator validator;
    private final DerivativeMarkets derivatives;
    private final MarketLifecycle lifecycle;
    private final OracleFeeds feeds;
    private final InsuranceFunds funds;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Parameters parameters;
    private final CurrentBlock block;
    private final Refusal refusal;
    private final Rules rules;

    public DerivativeLauncher(
            ListingRules listings,
            MarketParamsValidator validator,
            DerivativeMarkets derivatives,
            MarketLifecycle lifecycle,
            OracleFeeds feeds,
            InsuranceFunds funds,
            Accounts accounts,
            Denoms denoms,
            Parameters parameters,
            CurrentBlock block,
            Refusal refusal,
            Rules rules) {
        this.listings = listings;
        this.validator = validator;
        this.derivatives = derivatives;
        this.lifecycle = lifecycle;
        this.feeds = feeds;
        this.funds = funds;
        this.accounts = accounts;
        this.denoms = denoms;
        this.parameters = parameters;
        this.block = block;
        this.refusal = refusal;
        this.rules = rules;
    }

    public boolean launchInstantly(Command command) {
        Proposal launch = plan(command, true);
        if (launch == null) {
            return false;
        }
        boolean isOption = command.templateId() == InstantBinaryOptionsMarketLaunchDecoder.TEMPLATE_ID;
        listings.payListingFee(command.sender(), isOption ? OPTION_FEE : DERIVATIVE_FEE);
        launch.effect().run();
        return true;
    }

    /** Takes any of the six launches. An instant one has the same fields as the operator's. */
    @Nullable
    Proposal plan(Command command, boolean instant) {
        return switch (command.templateId()) {
            case LaunchPerpetualMarketDecoder.TEMPLATE_ID, InstantPerpetualMarketLaunchDecoder.TEMPLATE_ID ->
                planMargined(
                        command,
                        command.as(new LaunchPerpetualMarketDecoder()).listing(),
                        MarketKind.PERPETUAL,
                        Maturity.NEVER,
                        instant);
            case LaunchExpiryFuturesMarketDecoder.TEMPLATE_ID, InstantExpiryFuturesMarketLaunchDecoder.TEMPLATE_ID -> {
                LaunchExpiryFuturesMarketDecoder launch = command.as(new LaunchExpiryFuturesMarketDecoder());
                yield planMargined(command, launch.listing(), MarketKind.EXPIRY_FUTURE, launch.expiry(), instant);
            }
            default ->
                planBinaryOption(
                        command,
                        command.as(new LaunchBinaryOptionsMarketDecoder()).listing(),
                        instant);
        };
    }

    private @Nullable Proposal planMargined(
            Command command, DerivativeListingFieldsDecoder fields, MarketKind kind, long expiry, boolean instant) {
        ContractFieldsDecoder contract = fields.contract();
        boolean perpetual = kind == MarketKind.PERPETUAL;
        Decimal maker = Decimal.of(fields.makerFeeRate());
        Decimal taker = Decimal.of(fields.takerFeeRate());
        Decimal initial = Decimal.of(fields.initialMarginRatio());
        Decimal maintenance = Decimal.of(fields.maintenanceMarginRatio());
        Decimal reduce = Objects.requireNonNullElse(Decimal.of(fields.reduceMarginRatio()), initial);
        MarginRatios ratios = new MarginRatios(initial.asRate(), maintenance.asRate(), reduce.asRate());
        String hash = perpetual
                ? MarketIds.perpetual(
                        contract.ticker(), contract.quoteDenom(), contract.oracleBase(), contract.oracleQuote())
                : MarketIds.expiryFuture(
                        contract.ticker(),
                        contract.quoteDenom(),
                        contract.oracleBase(),
                        contract.oracleQuote(),
                        expiry);
        if (!(validator.checkTicker(contract.ticker())
                && validator.checkDenomName(contract.quoteDenom(), "quote_denom")
                && validator.checkFeedNames(contract.oracleBase(), contract.oracleQuote())
                && refusal.check(
                        perpetual || (expiry > 0 && expiry <= Templates.MAX_TIME),
                        INVALID_EXPIRY,
                        "expiry",
                        "must be a time in Unix seconds")
                && validator.checkFeeRates(maker, taker)
                && validator.checkMarginRatios(initial, maintenance, reduce)
                && validator.checkFeeRateOrder(maker.asRate(), taker.asRate())
                && validator.checkMarginRatioOrder(ratios)
                && validator.checkSizes(fields.ticks())
                && (instant ? checkInstantLaunch(command, hash) : refusal.checkOperator(command)))) {
            return null;
        }
        MarketParams params =
                listings.firstParams(fields.ticks(), maker.asRate(), taker.asRate(), contract.quoteDenom());
        MarketListing listing = checkListing(kind, contract.ticker(), hash, contract.quoteDenom(), params);
        if (listing == null
                || !refusal.check(
                        perpetual || expiry > block.now(),
                        INVALID_EXPIRY,
                        "expiry",
                        "must be after the time of this block",
                        block.now(),
                        0)) {
            return null;
        }
        OracleFeed feed = feeds.checkPriced(contract.oracleBase(), contract.oracleQuote());
        if (feed == null
                || !refusal.check(
                        hasFund(listing, feed, perpetual ? InsuranceFund.FundOrigin.NO_EXPIRY : expiry),
                        NO_INSURANCE_FUND,
                        "ticker",
                        "must have an insurance fund, made with the same ticker, quote_denom, feed and expiry")) {
            return null;
        }
        return new Proposal(
                () -> {
                    DerivativeMarket market = derivatives.create(listing, ratios, feed);
                    market.maturity.setTimes(expiry, Maturity.NEVER);
                    if (perpetual) {
                        startFunding(market.funding);
                    }
                    launch(market);
                },
                hash);
    }

    private @Nullable Proposal planBinaryOption(Command command, BinaryListingFieldsDecoder fields, boolean instant) {
        int admin = fields.admin() == BinaryListingFieldsDecoder.adminNullValue() ? Templates.OPERATOR : fields.admin();
        String symbol = fields.oracleSymbol();
        String provider = fields.oracleProvider();
        long expiry = fields.expiry();
        long settlementTime = fields.settlementTime();
        Decimal maker = Decimal.of(fields.makerFeeRate());
        Decimal taker = Decimal.of(fields.takerFeeRate());
        String hash = MarketIds.binaryOption(fields.ticker(), fields.quoteDenom(), symbol, provider);
        if (!(accounts.checkOpenOrOperator(admin, "admin")
                && validator.checkTicker(fields.ticker())
                && feeds.checkSymbols(symbol, provider, "oracle_symbol", "oracle_provider")
                && validator.checkFeeRates(maker, taker)
                && validator.checkFeeRateOrder(maker.asRate(), taker.asRate())
                && refusal.check(
                        expiry >= 0 && expiry < settlementTime,
                        INVALID_EXPIRY,
                        "expiry",
                        "must be from 0 up to, but not at, the settlement_time")
                && refusal.check(
                        settlementTime <= Templates.MAX_TIME,
                        INVALID_EXPIRY,
                        "settlement_time",
                        "must be in Unix seconds")
                && validator.checkSizes(fields.ticks())
                && (instant
                        ? listings.checkListingFee(command.sender(), OPTION_FEE) && listings.checkNotReserved(hash)
                        : refusal.checkOperator(command)))) {
            return null;
        }
        MarketParams params = listings.firstParams(fields.ticks(), maker.asRate(), taker.asRate(), fields.quoteDenom());
        MarketListing listing =
                checkListing(MarketKind.BINARY_OPTION, fields.ticker(), hash, fields.quoteDenom(), params);
        if (listing == null
                || !(refusal.check(feeds.hasProvider(provider), INVALID_ORACLE, "oracle_provider", "must be a provider")
                        && refusal.check(
                                settlementTime > block.now(),
                                INVALID_SETTLEMENT,
                                "settlement_time",
                                "must be after the time of this block",
                                block.now(),
                                0))) {
            return null;
        }
        return new Proposal(
                () -> {
                    DerivativeMarket market =
                            derivatives.create(listing, MarginRatios.NONE, feeds.symbolOrNew(provider, symbol));
                    market.maturity.setTimes(expiry, settlementTime);
                    market.maturity.setAdmin(admin);
                    launch(market);
                },
                hash);
    }

    private boolean hasFund(MarketListing listing, OracleFeed feed, long expiry) {
        InsuranceFund fund = funds.forMarket(listing.hash());
        return fund != null
                && (!rules.has(RuleChange.FUND_MUST_MATCH_ITS_MARKET)
                        || fund.isFor(listing.ticker(), listing.quote(), feed, expiry));
    }

    private boolean checkInstantLaunch(Command command, String hash) {
        return refusal.check(
                        parameters.isOn(Parameter.IS_INSTANT_DERIVATIVE_MARKET_LAUNCH_ENABLED),
                        EXCHANGE_DISABLED,
                        "op",
                        "needs is_instant_derivative_market_launch_enabled to be on")
                && listings.checkNotReserved(hash)
                && listings.checkListingFee(command.sender(), DERIVATIVE_FEE);
    }

    private @Nullable MarketListing checkListing(
            MarketKind kind, String ticker, String hash, String quoteDenom, MarketParams params) {
        if (!(listings.checkFeeTest(params, quoteDenom) && denoms.checkRegistered(quoteDenom, "quote_denom"))) {
            return null;
        }
        MarketListing listing = new MarketListing(
                kind,
                ticker,
                hash,
                denoms.get(quoteDenom),
                MarketScales.derivativePriceDecimals(params.priceTick()),
                MarketScales.derivativeQuantityDecimals(params.quantityTick()),
                params);
        return listings.checkListing(listing) ? listing : null;
    }

    private void startFunding(FundingState funding) {
        funding.setRates(
                parameters.get(Parameter.DEFAULT_HOURLY_INTEREST_RATE),
                parameters.get(Parameter.DEFAULT_HOURLY_FUNDING_RATE_CAP));
        funding.start(block.now(), parameters.get(Parameter.DEFAULT_FUNDING_INTERVAL));
    }

    private void launch(DerivativeMarket market) {
        listings.launch(market);
        derivatives.publishMark(market);
        lifecycle.schedule(market);
    }
}
