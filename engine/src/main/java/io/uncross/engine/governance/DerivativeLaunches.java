package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.EXCHANGE_DISABLED;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static io.uncross.protocol.sbe.ErrorCode.NO_INSURANCE_FUND;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Names;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Terms;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Funding;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.events.Command;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Limits;
import io.uncross.engine.oracle.Feed;
import io.uncross.engine.oracle.Feeds;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.risk.Risk;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BinaryListingFieldsDecoder;
import io.uncross.protocol.sbe.ContractFieldsDecoder;
import io.uncross.protocol.sbe.DerivativeListingFieldsDecoder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.Objects;

/** Launches perpetuals, expiry futures and binary options: by the operator's proposal, or by anyone for a fee. */
final class DerivativeLaunches {

    private final Core core;
    private final Listings listings;
    private final Contracts contracts;
    private final Risk risk;

    DerivativeLaunches(Core core, Listings listings, Contracts contracts, Risk risk) {
        this.core = core;
        this.listings = listings;
        this.contracts = contracts;
        this.risk = risk;
    }

    Proposal perpetual(Command command, DerivativeListingFieldsDecoder fields, boolean instant) {
        return contract(command, fields, MarketKind.PERPETUAL, Maturity.NEVER, instant);
    }

    Proposal future(Command command, DerivativeListingFieldsDecoder fields, long expiry, boolean instant) {
        return contract(command, fields, MarketKind.EXPIRY_FUTURE, expiry, instant);
    }

    Proposal binaryOption(Command command, BinaryListingFieldsDecoder fields, boolean instant) {
        int admin = fields.admin() == BinaryListingFieldsDecoder.adminNullValue()
                ? Templates.OPERATOR
                : core.accounts.openOrOperator(fields.admin(), "admin").id;
        String symbol = fields.oracleSymbol();
        String provider = fields.oracleProvider();
        long expiry = fields.expiry();
        long settlementTime = fields.settlementTime();
        Forms.ticker(fields.ticker());
        Feeds.requirePair(symbol, provider, "oracle_symbol", "oracle_provider");
        long maker = Forms.makerRate(Decimal.of(fields.makerFeeRate()));
        long taker = Forms.takerRate(Decimal.of(fields.takerFeeRate()));
        Forms.ratesInOrder(maker, taker);
        require(
                expiry >= 0 && expiry < settlementTime,
                INVALID_EXPIRY,
                "expiry",
                "must be from 0 up to, but not at, the settlement_time");
        require(settlementTime <= Templates.MAX_TIME, INVALID_EXPIRY, "settlement_time", "must be in Unix seconds");
        Terms terms = Forms.ticks(fields.ticks()).terms(maker, taker, listings.relayerShare(fields.quoteDenom()));
        String hash = MarketIds.binaryOption(fields.ticker(), fields.quoteDenom(), symbol, provider);
        Runnable payment =
                instant ? listings.listingFee(command, Parameter.BINARY_OPTIONS_MARKET_INSTANT_LISTING_FEE) : () -> {};
        if (instant) {
            listings.requireNotReserved(hash);
        } else {
            command.requireOperator();
        }
        Listing listing = listing(MarketKind.BINARY_OPTION, fields.ticker(), hash, fields.quoteDenom(), terms);
        require(contracts.feeds.hasProvider(provider), INVALID_ORACLE, "oracle_provider", "must be a provider");
        require(
                settlementTime > core.block.now(),
                INVALID_SETTLEMENT,
                "settlement_time",
                "must be after the time of this block",
                core.block.now(),
                0);
        return new Proposal(
                () -> {
                    payment.run();
                    DerivativeMarket market =
                            contracts.create(listing, MarginRatios.NONE, contracts.feeds.symbol(provider, symbol));
                    market.maturity.expiry = expiry;
                    market.maturity.settlementTime = settlementTime;
                    market.maturity.admin = admin;
                    add(market);
                },
                hash);
    }

    private Proposal contract(
            Command command, DerivativeListingFieldsDecoder fields, MarketKind kind, long expiry, boolean instant) {
        ContractFieldsDecoder contract = fields.contract();
        boolean perpetual = kind == MarketKind.PERPETUAL;
        Forms.ticker(contract.ticker());
        Names.requireLength(contract.quoteDenom(), Limits.NAME_BYTES, INVALID_DENOM, "quote_denom");
        Forms.feed(contract.oracleBase(), contract.oracleQuote());
        require(
                perpetual || (expiry > 0 && expiry <= Templates.MAX_TIME),
                INVALID_EXPIRY,
                "expiry",
                "must be a time in Unix seconds");
        long maker = Forms.makerRate(Decimal.of(fields.makerFeeRate()));
        long taker = Forms.takerRate(Decimal.of(fields.takerFeeRate()));
        MarginRatios ratios = ratios(fields);
        Forms.ratesInOrder(maker, taker);
        Forms.ratiosInOrder(ratios);
        Terms terms = Forms.ticks(fields.ticks()).terms(maker, taker, listings.relayerShare(contract.quoteDenom()));
        String hash = perpetual
                ? MarketIds.perpetual(
                        contract.ticker(), contract.quoteDenom(), contract.oracleBase(), contract.oracleQuote())
                : MarketIds.expiryFuture(
                        contract.ticker(),
                        contract.quoteDenom(),
                        contract.oracleBase(),
                        contract.oracleQuote(),
                        expiry);
        Runnable payment = instant ? instantPayment(command, hash) : () -> {};
        if (!instant) {
            command.requireOperator();
        }
        Listing listing = listing(kind, contract.ticker(), hash, contract.quoteDenom(), terms);
        require(
                perpetual || expiry > core.block.now(),
                INVALID_EXPIRY,
                "expiry",
                "must be after the time of this block",
                core.block.now(),
                0);
        Feed feed = contracts.feeds.priced(contract.oracleBase(), contract.oracleQuote());
        require(
                contracts.funds.forMarket(hash) != null,
                NO_INSURANCE_FUND,
                "ticker",
                "must have an insurance fund, made with the same ticker, quote_denom, feed and expiry");
        return new Proposal(
                () -> {
                    payment.run();
                    DerivativeMarket market = contracts.create(listing, ratios, feed);
                    market.maturity.expiry = expiry;
                    if (perpetual) {
                        startFunding(market.funding);
                    }
                    add(market);
                },
                hash);
    }

    private static MarginRatios ratios(DerivativeListingFieldsDecoder fields) {
        Decimal initial = Decimal.of(fields.initialMarginRatio());
        return new MarginRatios(
                Forms.marginRatio(initial, "initial_margin_ratio"),
                Forms.marginRatio(Decimal.of(fields.maintenanceMarginRatio()), "maintenance_margin_ratio"),
                Forms.marginRatio(
                        Objects.requireNonNullElse(Decimal.of(fields.reduceMarginRatio()), initial),
                        "reduce_margin_ratio"));
    }

    private Runnable instantPayment(Command command, String hash) {
        require(
                core.parameters.isOn(Parameter.IS_INSTANT_DERIVATIVE_MARKET_LAUNCH_ENABLED),
                EXCHANGE_DISABLED,
                "op",
                "needs is_instant_derivative_market_launch_enabled to be on");
        listings.requireNotReserved(hash);
        return listings.listingFee(command, Parameter.DERIVATIVE_MARKET_INSTANT_LISTING_FEE);
    }

    private Listing listing(MarketKind kind, String ticker, String hash, String quoteDenom, Terms terms) {
        listings.requireFeeTest(terms, quoteDenom);
        Denom quote = core.denoms.registered(quoteDenom, "quote_denom");
        Listing listing = new Listing(
                kind,
                ticker,
                hash,
                quote,
                Listings.contractPriceDecimals(terms.priceTick()),
                Listings.contractQuantityDecimals(terms.quantityTick()),
                terms);
        Forms.ticksFit(terms, listing.priceDecimals(), listing.quantityDecimals());
        core.markets.requireNew(hash, ticker);
        return listing;
    }

    private void startFunding(Funding funding) {
        funding.interval = core.parameters.get(Parameter.DEFAULT_FUNDING_INTERVAL);
        funding.cap = core.parameters.get(Parameter.DEFAULT_HOURLY_FUNDING_RATE_CAP);
        funding.interestRate = core.parameters.get(Parameter.DEFAULT_HOURLY_INTEREST_RATE);
        funding.last = core.block.now();
        funding.scheduleAfter(core.block.now());
    }

    private void add(DerivativeMarket market) {
        listings.add(market);
        contracts.publishMark(market);
        risk.schedule(market);
    }
}
