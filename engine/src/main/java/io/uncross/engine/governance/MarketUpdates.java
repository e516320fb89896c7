package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FUNDING_PARAMS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.ORACLE_PRICE_JUMP;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Terms;
import io.uncross.engine.derivatives.Closings;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.oracle.Feed;
import io.uncross.engine.risk.Risk;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.ForceSettleMarketDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateFieldsDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Checks updates of markets at once, and applies them when the block has traded under the old values. */
public final class MarketUpdates {
    private static final long MOST_INTEREST = Rates.of(1, 2);
    private static final long MOST_CAP = Rates.of(3, 2);
    private static final long MOST_FEED_GAP = Rates.of(9, 1);
    private static final String NOTHING_GIVEN = "must be given at least one value to change";

    private final Core core;
    private final Listings listings;
    private final Contracts contracts;
    private final Risk risk;
    private final Closings closings;

    /** By market. A later update replaces an earlier one entirely. */
    private final TreeMap<Integer, Runnable> spot = new TreeMap<>();

    private final TreeMap<Integer, Runnable> derivatives = new TreeMap<>();
    private final TreeMap<Integer, Runnable> binaryOptions = new TreeMap<>();

    MarketUpdates(Core core, Listings listings, Contracts contracts, Risk risk, Closings closings) {
        this.core = core;
        this.listings = listings;
        this.contracts = contracts;
        this.risk = risk;
        this.closings = closings;
    }

    public void endBlock() {
        applyAll(spot);
        applyAll(derivatives);
        applyAll(binaryOptions);
    }

    Proposal proposeSpot(Command command) {
        MarketUpdateFieldsDecoder update =
                command.as(new UpdateSpotMarketDecoder()).update();
        TermsChange change = new TermsChange(update);
        require(!change.isEmpty(), INVALID_COMMAND, "op", NOTHING_GIVEN);
        change.checkRates();
        change.checkSizes();
        change.checkStatus();
        command.requireOperator();
        Market market = market(update.market(), EnumSet.of(MarketKind.SPOT));
        Terms terms = change.filledIn(market);
        listings.requireFeeTest(terms, market.quote.name);
        return new Proposal(() -> spot.put(market.id, () -> applySpot(market, terms)));
    }

    Proposal proposeDerivative(Command command) {
        UpdateDerivativeMarketDecoder update = command.as(new UpdateDerivativeMarketDecoder());
        TermsChange change = new TermsChange(update.update());
        Decimal interest = Decimal.of(update.hourlyInterestRate());
        Decimal cap = Decimal.of(update.hourlyFundingRateCap());
        boolean newFeed =
                !update.oracleBase().isEmpty() || !update.oracleQuote().isEmpty();
        boolean newRatio = Stream.of(
                        update.initialMarginRatio(), update.maintenanceMarginRatio(), update.reduceMarginRatio())
                .anyMatch(Decimals::isPresent);
        require(
                !change.isEmpty() || newFeed || newRatio || interest != null || cap != null,
                INVALID_COMMAND,
                "op",
                NOTHING_GIVEN);
        change.checkRates();
        ratios(update, MarginRatios.NONE);
        change.checkSizes();
        TermsChange.orElse(interest, MarketUpdates::interestRate, 0);
        TermsChange.orElse(cap, MarketUpdates::fundingCap, 0);
        change.checkStatus();
        if (newFeed) {
            Forms.feed(update.oracleBase(), update.oracleQuote());
        }
        command.requireOperator();

        DerivativeMarket market = DerivativeMarket.of(
                market(update.update().market(), EnumSet.of(MarketKind.PERPETUAL, MarketKind.EXPIRY_FUTURE)));
        MarginRatios ratios = Forms.ratiosInOrder(ratios(update, market.ratios));
        Feed feed = newFeed ? nearbyFeed(market, update.oracleBase(), update.oracleQuote()) : market.feed;
        Terms terms = change.filledIn(market);
        listings.requireFeeTest(terms, market.quote.name);
        require(
                market.kind == MarketKind.PERPETUAL || (interest == null && cap == null),
                INVALID_FUNDING_PARAMS,
                interest == null ? "hourly_funding_rate_cap" : "hourly_interest_rate",
                "may be given only for a perpetual");
        if (terms.status() == MarketStatus.ACTIVE && !market.isActive()) {
            require(
                    market.openInterest == 0 || market.balance.total() + market.fundBalance() > 0,
                    INSUFFICIENT_MARKET_BALANCE,
                    "status",
                    "may become active only while the market and its insurance fund have money for its positions");
            require(
                    !market.maturity.settled,
                    INVALID_MARKET_STATUS,
                    "status",
                    "of an expiry future that has been settled cannot become active");
        }
        DerivativeChange next = new DerivativeChange(
                terms,
                ratios,
                feed,
                TermsChange.orElse(interest, MarketUpdates::interestRate, market.funding.interestRate),
                TermsChange.orElse(cap, MarketUpdates::fundingCap, market.funding.cap));
        return new Proposal(() -> derivatives.put(market.id, () -> next.applyTo(market, core, contracts, risk)));
    }

    Proposal proposeForcedSettlement(Command command) {
        ForceSettleMarketDecoder force = command.as(new ForceSettleMarketDecoder());
        Decimal price = Decimal.of(force.price());
        require(
                price == null || (price.isPositive() && !price.toExact(0).isSaturated()),
                INVALID_SETTLEMENT,
                "price",
                "must be above 0, with at most 18 digits");
        command.requireOperator();
        Market market =
                market(force.market(), EnumSet.of(MarketKind.SPOT, MarketKind.PERPETUAL, MarketKind.EXPIRY_FUTURE));
        require(
                price == null || market.kind != MarketKind.SPOT,
                INVALID_SETTLEMENT,
                "price",
                "must be left out for a spot market");
        require(
                !closings.isScheduled(market),
                INVALID_MARKET_STATUS,
                "market",
                "must not be due for settlement already");
        return new Proposal(() -> closings.schedule(market, price == null ? null : price.toExact(0)));
    }

    /** The update of a binary option, which its admin or the operator sends. */
    Proposal proposeBinaryOption(Command command) {
        BinaryOptionChange change = new BinaryOptionChange(command.as(new AdminUpdateBinaryOptionsMarketDecoder()));
        DerivativeMarket market = DerivativeMarket.of(market(change.marketId, EnumSet.of(MarketKind.BINARY_OPTION)));
        change.checkAgainst(market, command.sender(), core.block.now());
        return new Proposal(() -> binaryOptions.put(market.id, () -> change.applyTo(market, core, risk, closings)));
    }

    private void applySpot(Market market, Terms terms) {
        if (terms.status() == MarketStatus.DEMOLISHED) {
            core.orders.cancelAll(market);
        }
        if (Math.max(0, terms.makerRate()) != Math.max(0, market.makerRate)) {
            market.book.bids.toList().forEach(order -> core.orders.rehold(order, market.makerRate, terms.makerRate()));
        }
        market.setTerms(terms);
        market.touch();
        core.marketEvents.updated(market);
    }

    private Market market(int id, Set<MarketKind> kinds) {
        Market market = core.markets.find(id);
        return RefusedException.found(
                market != null && kinds.contains(market.kind) ? market : null,
                UNKNOWN_MARKET,
                "market",
                "must be a market of the kind that this op is for");
    }

    private Feed nearbyFeed(DerivativeMarket market, String base, String quote) {
        Feed feed = contracts.feeds.priced(base, quote);
        Exact gap = new Exact().set(feed.price()).subtract(market.feed.price());
        Exact most = new Exact().set(market.feed.price()).times(MOST_FEED_GAP);
        require(
                !most.isBelow(gap.isNegative() ? gap.negate() : gap),
                ORACLE_PRICE_JUMP,
                "oracle_base",
                "must name a feed whose price is within 90% of the mark price");
        require(
                market.canBeMarkedAt(feed.price()),
                LIMIT_EXCEEDED,
                "oracle_base",
                "must name a feed whose price keeps the open positions within the market's numbers");
        return feed;
    }

    private static MarginRatios ratios(UpdateDerivativeMarketDecoder update, MarginRatios present) {
        return new MarginRatios(
                ratio(update.initialMarginRatio(), "initial_margin_ratio", present.initial()),
                ratio(update.maintenanceMarginRatio(), "maintenance_margin_ratio", present.maintenance()),
                ratio(update.reduceMarginRatio(), "reduce_margin_ratio", present.reduce()));
    }

    private static long ratio(OptionalDecimalDecoder given, String field, long present) {
        return TermsChange.orElse(Decimal.of(given), ratio -> Forms.marginRatio(ratio, field), present);
    }

    private static long interestRate(Decimal rate) {
        return Forms.within(
                rate, 0, MOST_INTEREST, INVALID_FUNDING_PARAMS, "hourly_interest_rate", "must be from 0 to 0.01");
    }

    private static long fundingCap(Decimal cap) {
        return Forms.within(
                cap,
                1,
                MOST_CAP,
                INVALID_FUNDING_PARAMS,
                "hourly_funding_rate_cap",
                "must be above 0 and at most 0.03");
    }

    private static void applyAll(Map<Integer, Runnable> updates) {
        if (!updates.isEmpty()) {
            updates.values().forEach(Runnable::run);
            updates.clear();
        }
    }
}
