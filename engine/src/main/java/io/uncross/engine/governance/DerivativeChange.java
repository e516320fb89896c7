package io.uncross.engine.governance;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Terms;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeOrder;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.oracle.Feed;
import io.uncross.engine.risk.Risk;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.Comparator;
import java.util.stream.Stream;

/** All the values that a perpetual or an expiry future will have after an update. */
record DerivativeChange(Terms terms, MarginRatios ratios, Feed feed, long interestRate, long fundingCap) {
    /** Market orders before limit orders, buys before sells, and then by arrival. */
    private static final Comparator<Order> CONDITIONAL_ORDER = Comparator.<Order, Boolean>comparing(
                    order -> !DerivativeOrder.of(order).isMarket)
            .thenComparing(order -> !order.isBuy)
            .thenComparingLong(order -> order.id);

    void applyTo(DerivativeMarket market, Core core, Contracts contracts, Risk risk) {
        boolean wasActive = market.isActive();
        if (terms.status() == MarketStatus.DEMOLISHED || terms.status() == MarketStatus.EXPIRED) {
            core.orders.cancelAll(market);
        }
        if (terms.makerRate() != market.makerRate) {
            orders(market.book.bids, market.book.asks)
                    .forEach(order -> core.orders.rehold(order, market.makerRate, terms.makerRate()));
        }
        if (terms.takerRate() != market.takerRate) {
            orders(market.waitingForRise, market.waitingForFall)
                    .sorted(CONDITIONAL_ORDER)
                    .forEach(order -> core.orders.rehold(order, market.takerRate, terms.takerRate()));
        }
        market.setTerms(terms);
        market.ratios = ratios;
        market.funding.interestRate = interestRate;
        market.funding.cap = fundingCap;
        market.touch();
        // The feed was checked when the update came, but may have moved since.
        boolean newFeed = feed != market.feed && market.canBeMarkedAt(feed.price());
        if (newFeed) {
            contracts.follow(market, feed);
            risk.noteNewFeed(market);
        }
        core.marketEvents.updated(market);
        if (newFeed) {
            contracts.publishMark(market);
        }
        if (market.isActive() && !wasActive) {
            resume(market, core, risk);
        }
    }

    private static void resume(DerivativeMarket market, Core core, Risk risk) {
        if (market.kind == MarketKind.PERPETUAL) {
            market.funding.scheduleAfter(core.block.now());
        }
        risk.schedule(market);
        market.collectRemainder(core.ledger);
    }

    private static Stream<Order> orders(Ladder first, Ladder second) {
        return Stream.concat(first.toList().stream(), second.toList().stream());
    }
}
