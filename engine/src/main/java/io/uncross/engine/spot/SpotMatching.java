package io.uncross.engine.spot;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Walk;
import io.uncross.engine.incentives.Fee;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Exact;
import io.uncross.engine.orders.Desk;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.TradeKind;
import java.util.List;

/** Trades spot orders: the market phase, an atomic order and the auction, and how their fills settle. */
public final class SpotMatching {
    private static final Walk.Referee EVERY_ORDER_IS_GOOD = new Walk.Referee() {};

    private final Core core;
    private final Incentives incentives;
    private final Desk desk;
    private final Walk walk = new Walk();
    private final Ladder alone;
    private final Fee fee = new Fee();
    private final Exact amount = new Exact();

    SpotMatching(Core core, Incentives incentives, Desk desk) {
        this.core = core;
        this.incentives = incentives;
        this.desk = desk;
        alone = new Ladder(false, core.markets.spares);
    }

    /** Trades the block's market orders with the book. The two sides never meet each other. */
    public void runMarketPhase(Market market) {
        trade(market, market.book.marketBuys, true);
        trade(market, market.book.marketSells, false);
    }

    /** Trades the block's new orders with each other and with the book, all at one price. */
    public void runAuction(Market market) {
        Book book = market.book;
        long reference = book.referencePrice();
        book.mergeArrivals();
        walk.run(book.bids, book.asks, EVERY_ORDER_IS_GOOD);
        if (walk.quantity() > 0) {
            long price = walk.priceByBook(reference);
            core.marketEvents.traded(market, TradeKind.AUCTION, price, walk.quantity());
            settleAll(walk.buys, price);
            settleAll(walk.sells, price);
        }
        walk.reset();
        core.orders.restArrivals(market);
    }

    void tradeAtOnce(Order order) {
        alone.add(order, order.price);
        trade(order.market(), alone, order.isBuy);
        incentives.discounts.addActivity();
    }

    /** Resting orders settle at their own prices, and the market orders all at the mean of those. */
    private void trade(Market market, Ladder marketOrders, boolean buys) {
        Ladder resting = market.book.resting(!buys);
        walk.run(buys ? marketOrders : resting, buys ? resting : marketOrders, EVERY_ORDER_IS_GOOD);
        if (walk.quantity() > 0) {
            Exact total = walk.notionalOf(!buys, market);
            long meanPrice = market.priceOf(total, walk.quantity()).round();
            List<Order> takers = walk.reached(buys);
            for (int i = 0; i < takers.size() && takers.get(i).matched > 0; i++) {
                fee.notional.set(total).timesRatio(takers.get(i).matched, walk.quantity());
                settle(takers.get(i), meanPrice);
            }
            List<Order> makers = walk.reached(!buys);
            for (int i = 0; i < makers.size() && makers.get(i).matched > 0; i++) {
                core.marketEvents.taken(makers.get(i));
                settleAt(makers.get(i), makers.get(i).price);
            }
        }
        walk.reset();
        core.orders.cancelAll(marketOrders, CancelReason.UNFILLED);
    }

    private void settleAll(List<Order> orders, long price) {
        for (int i = 0; i < orders.size() && orders.get(i).matched > 0; i++) {
            settleAt(orders.get(i), price);
        }
    }

    private void settleAt(Order order, long price) {
        order.market().notional(fee.notional, price, order.matched);
        settle(order, price);
    }

    /**
     * Settles what an order matched, for the notional that the fee holds. The quote passes through the fee pool, which
     * so keeps what rounding leaves between buyers and sellers.
     */
    private void settle(Order order, long price) {
        Market market = order.market();
        long rate = desk.feeRate(order);
        incentives.assess(fee, order, rate);
        long quoteChange;
        if (order.isBuy) {
            // Rounding each fill up could in the end pass what was held, and a buyer never pays more than that.
            long paid = Math.min(
                    order.hold, amount.set(fee.notional).add(fee.trader).ceil());
            core.orders.setHold(order, Math.min(order.hold - paid, market.holdFor(order, order.unmatched(), rate)));
            core.ledger.credit(order.seat.base, order.matched);
            quoteChange = -paid;
        } else {
            core.orders.setHold(order, order.unmatched());
            core.ledger.credit(order.seat.base, -order.matched);
            quoteChange = amount.set(fee.notional).subtract(fee.trader).floor();
        }
        core.ledger.credit(order.seat.quote, quoteChange);
        incentives.book(fee, order, -quoteChange);
        core.orderEvents.filled(
                order,
                order.isMaker() ? FillRole.MAKER : FillRole.TAKER,
                price,
                fee.trader.ceil(),
                fee.recipient,
                quoteChange);
        Ladder.fill(order);
        if (order.unfilled == 0) {
            core.orders.retire(order);
        }
    }
}
