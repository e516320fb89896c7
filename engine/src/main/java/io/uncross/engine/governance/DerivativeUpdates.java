package io.uncross.engine.governance;

import static io.uncross.engine.governance.MarketParamsChange.rateOrElse;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FUNDING_PARAMS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.ORACLE_PRICE_JUMP;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.derivatives.DerivativeOrder;
import io.uncross.engine.derivatives.FundingState;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.derivatives.RiskSettings;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.risk.MarketLifecycle;
import io.uncross.engine.risk.PerpetualFunding;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.UpdateDerivativeMarketV1Decoder;
import java.util.Comparator;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks updates of perpetuals and expiry futures at once, and applies them when the block has traded. */
public final class DerivativeUpdates {
    private static final long MOST_FEED_GAP = Rates.of(9, 1);

    /** Market orders before limit orders, buys before sells, and then by arrival. */
    private static final Comparator<DerivativeOrder> CONDITIONAL_ORDER = Comparator.<DerivativeOrder, Boolean>comparing(
                    order -> !order.isMarket())
            .thenComparing(order -> !order.isBuy())
            .thenComparingLong(DerivativeOrder::id);

    /**
     * All that an update can change.
     *
     * @param setsStatus whether the status was asked for, and not only copied from the market
     */
    private record DerivativeSettings(
            MarketParams params,
            boolean setsStatus,
            MarginRatios ratios,
            RiskSettings risk,
            OracleFeed feed,
            long maxPriceAge,
            long interestRate,
            long fundingCap,
            Decimal impactNotional) {
        static DerivativeSettings of(DerivativeMarket market) {
            FundingState funding = market.funding;
            return new DerivativeSettings(
                    market.params(),
                    false,
                    market.ratios(),
                    market.riskSettings(),
                    market.feed(),
                    market.maxPriceAge(),
                    funding.interestRate(),
                    funding.cap(),
                    funding.impactNotional());
        }

        DerivativeSettings with(
                UpdateDerivativeMarketV1Decoder update, MarketParamsChange change, OracleFeed nextFeed) {
            Decimal age = Decimal.of(update.maxPriceAge());
            return new DerivativeSettings(
                    change.appliedTo(params),
                    setsStatus || change.status() != MarketStatus.NONE,
                    ratiosWith(update),
                    RiskSettingsChange.of(update).appliedTo(risk),
                    nextFeed,
                    age == null ? maxPriceAge : age.scaled(0),
                    rateOrElse(Decimal.of(update.hourlyInterestRate()), interestRate),
                    rateOrElse(Decimal.of(update.hourlyFundingRateCap()), fundingCap),
                    Objects.requireNonNullElse(Decimal.of(update.fundingImpactNotional()), impactNotional));
        }

        MarginRatios ratiosWith(UpdateDerivativeMarketV1Decoder update) {
            return new MarginRatios(
                    rateOrElse(Decimal.of(update.initialMarginRatio()), ratios.initial()),
                    rateOrElse(Decimal.of(update.maintenanceMarginRatio()), ratios.maintenance()),
                    rateOrElse(Decimal.of(update.reduceMarginRatio()), ratios.reduce()));
        }
    }

    private final ListingRules listings;
    private final MarketParamsValidator validator;
    private final MarketRegistry markets;
    private final DerivativeMarkets derivatives;
    private final MarketLifecycle lifecycle;
    private final OracleFeeds feeds;
    private final OrderManager orders;
    private final Ledger ledger;
    private final CurrentBlock block;
    private final Refusal refusal;
    private final TickChanges ticks;
    private final PerpetualFunding funding;
    private final Rules rules;

    /** By market id. */
    private final TreeMap<Integer, DerivativeSettings> pending = new TreeMap<>();

    public DerivativeUpdates(
            ListingRules listings,
            MarketParamsValidator validator,
            MarketRegistry markets,
            DerivativeMarkets derivatives,
            MarketLifecycle lifecycle,
            OracleFeeds feeds,
            OrderManager orders,
            Ledger ledger,
            CurrentBlock block,
            Refusal refusal,
            TickChanges ticks,
            PerpetualFunding funding,
            Rules rules) {
        this.listings = listings;
        this.validator = validator;
        this.markets = markets;
        this.derivatives = derivatives;
        this.lifecycle = lifecycle;
        this.feeds = feeds;
        this.orders = orders;
        this.ledger = ledger;
        this.block = block;
        this.refusal = refusal;
        this.ticks = ticks;
        this.funding = funding;
        this.rules = rules;
    }

    void endBlock() {
        if (!pending.isEmpty()) {
            pending.forEach(
                    (id, next) -> apply(DerivativeMarket.of(markets.all().get(id)), next));
            pending.clear();
        }
    }

    @Nullable
    Proposal plan(Command command) {
        UpdateDerivativeMarketV1Decoder update = command.as(new UpdateDerivativeMarketV1Decoder());
        MarketParamsChange change = MarketParamsChange.of(update.update());
        if (!(checkForm(update, change)
                && refusal.checkOperator(command)
                && markets.checkFamily(update.update().market(), MarketFamily.DERIVATIVE)
                        instanceof DerivativeMarket market)) {
            return null;
        }
        DerivativeSettings now = startingPoint(market);
        if (!validator.checkMarginRatioOrder(now.ratiosWith(update))) {
            return null;
        }
        OracleFeed feed = namesFeed(update)
                ? checkNewFeed(market, now.feed, update.oracleBase(), update.oracleQuote())
                : now.feed;
        if (feed == null) {
            return null;
        }
        DerivativeSettings next = now.with(update, change, feed);
        TickChanges.Scale scale = ticks.checkScale(market, change, next.params);
        if (scale == null
                || !(listings.checkFeeTest(next.params, market.quote.name)
                        && (market.kind == MarketKind.PERPETUAL || checkNoFunding(update))
                        && (change.status() != MarketStatus.ACTIVE || market.isActive() || checkCanReopen(market)))) {
            return null;
        }
        return new Proposal(() -> {
            ticks.rescaleIfNeeded(market, scale, next.params);
            pending.put(market.id, next);
        });
    }

    MarketParams upcomingParams(DerivativeMarket market) {
        return startingPoint(market).params;
    }

    /** What an update is checked against and adds to. In version 1 of the rules it replaces an earlier one of its block. */
    private DerivativeSettings startingPoint(DerivativeMarket market) {
        return rules.has(RuleChange.UPDATES_ADD_UP)
                ? pending.getOrDefault(market.id, DerivativeSettings.of(market))
                : DerivativeSettings.of(market);
    }

    private boolean checkNoFunding(UpdateDerivativeMarketV1Decoder update) {
        String rule = "may be given only for a perpetual";
        return refusal.check(
                        Decimal.of(update.hourlyInterestRate()) == null,
                        INVALID_FUNDING_PARAMS,
                        "hourly_interest_rate",
                        rule)
                && refusal.check(
                        Decimal.of(update.hourlyFundingRateCap()) == null,
                        INVALID_FUNDING_PARAMS,
                        "hourly_funding_rate_cap",
                        rule)
                && refusal.check(
                        Decimal.of(update.fundingImpactNotional()) == null,
                        INVALID_FUNDING_PARAMS,
                        "funding_impact_notional",
                        rule);
    }

    private boolean checkForm(UpdateDerivativeMarketV1Decoder update, MarketParamsChange change) {
        Decimal initial = Decimal.of(update.initialMarginRatio());
        Decimal maintenance = Decimal.of(update.maintenanceMarginRatio());
        Decimal reduce = Decimal.of(update.reduceMarginRatio());
        Decimal interest = Decimal.of(update.hourlyInterestRate());
        Decimal cap = Decimal.of(update.hourlyFundingRateCap());
        Decimal impactNotional = Decimal.of(update.fundingImpactNotional());
        Decimal maxPriceAge = Decimal.of(update.maxPriceAge());
        RiskSettingsChange risk = RiskSettingsChange.of(update);
        boolean givesSomething = !change.isEmpty()
                || !risk.isEmpty()
                || namesFeed(update)
                || Stream.of(initial, maintenance, reduce, interest, cap, impactNotional, maxPriceAge)
                        .anyMatch(Objects::nonNull);
        return refusal.check(givesSomething, INVALID_COMMAND, "op", MarketParamsChange.NOTHING_GIVEN)
                && change.checkRates(validator)
                && validator.checkMarginRatios(initial, maintenance, reduce)
                && change.checkSizes(validator)
                && validator.checkFundingRates(interest, cap)
                && validator.checkImpactNotional(impactNotional)
                && validator.checkMaxPriceAge(maxPriceAge)
                && risk.check(validator, refusal)
                && validator.checkStatus(change.status())
                && (!namesFeed(update) || validator.checkFeedNames(update.oracleBase(), update.oracleQuote()));
    }

    private static boolean namesFeed(UpdateDerivativeMarketV1Decoder update) {
        return !update.oracleBase().isEmpty() || !update.oracleQuote().isEmpty();
    }

    private @Nullable OracleFeed checkNewFeed(DerivativeMarket market, OracleFeed present, String base, String quote) {
        OracleFeed feed = feeds.checkPriced(base, quote);
        if (feed == null) {
            return null;
        }
        FixedPoint gap = new FixedPoint().set(feed.price()).subtract(present.price());
        FixedPoint most = new FixedPoint().set(present.price()).times(MOST_FEED_GAP);
        return refusal.check(
                                !most.isBelow(gap.isNegative() ? gap.negate() : gap),
                                ORACLE_PRICE_JUMP,
                                "oracle_base",
                                "must name a feed whose price is within 90% of the mark price")
                        && refusal.check(
                                market.markLimits.canValuePositionsAt(feed.price()),
                                LIMIT_EXCEEDED,
                                "oracle_base",
                                "must name a feed whose price keeps the open positions within the market's numbers")
                ? feed
                : null;
    }

    private boolean checkCanReopen(DerivativeMarket market) {
        return refusal.check(
                        market.openInterest() == 0 || market.balance.total() + market.fundBalance() > 0,
                        INSUFFICIENT_MARKET_BALANCE,
                        "status",
                        "may become active only while the market and its insurance fund have money for its positions")
                && refusal.check(
                        !market.maturity.isSettled(),
                        INVALID_MARKET_STATUS,
                        "status",
                        "of an expiry future that has been settled cannot become active");
    }

    private void apply(DerivativeMarket market, DerivativeSettings next) {
        boolean wasActive = market.isActive();
        // A halt may have paused the market since the update came.
        MarketParams params = next.setsStatus || !rules.has(RuleChange.UPDATES_ADD_UP)
                ? next.params
                : next.params.withStatus(market.params().status());
        if (params.status() == MarketStatus.DEMOLISHED || params.status() == MarketStatus.EXPIRED) {
            orders.cancelAll(market);
        }
        orders.cancelCallOrdersIfRateChanges(market, params);
        adjustHolds(market, params);
        market.setRatios(next.ratios);
        market.setRiskSettings(next.risk);
        market.funding.setRates(next.interestRate, next.fundingCap);
        funding.setImpactNotional(market, next.impactNotional);
        market.setMaxPriceAge(next.maxPriceAge);
        // The feed was checked when the update came, but may have moved since.
        boolean newFeed = next.feed != market.feed()
                && (rules.has(RuleChange.NO_MARKET_BLOCKS_A_PRICE)
                        || market.markLimits.canValuePositionsAt(next.feed.price()));
        if (newFeed) {
            derivatives.setFeed(market, next.feed);
            lifecycle.noteNewFeed(market);
        }
        markets.update(market, params);
        if (newFeed) {
            derivatives.publishMark(market);
        }
        if (market.isActive() && !wasActive) {
            reopen(market);
        }
    }

    /** Resting orders hold the maker's fee, and conditional ones the taker's. */
    private void adjustHolds(DerivativeMarket market, MarketParams params) {
        if (params.makerRate() != market.makerRate()) {
            ordersIn(market.book.bids, market.book.asks)
                    .forEach(order -> orders.adjustHold(order, market.makerRate(), params.makerRate()));
        }
        if (params.takerRate() != market.takerRate()) {
            ordersIn(market.waitingForRise, market.waitingForFall)
                    .sorted(CONDITIONAL_ORDER)
                    .forEach(order -> orders.adjustHold(order, market.takerRate(), params.takerRate()));
        }
    }

    private void reopen(DerivativeMarket market) {
        if (market.kind == MarketKind.PERPETUAL) {
            market.funding.resume(block.now());
        }
        lifecycle.schedule(market);
        market.collectRemainder(ledger);
    }

    private static Stream<DerivativeOrder> ordersIn(BookSide first, BookSide second) {
        return Stream.concat(first.toList().stream(), second.toList().stream()).map(DerivativeOrder::of);
    }
}
