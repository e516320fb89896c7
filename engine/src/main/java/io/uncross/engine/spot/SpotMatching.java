package io.uncross.engine.spot;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookPools;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.incentives.FillFee;
import io.uncross.engine.market.FillOrKillOrders;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.OrderEvents;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.SelfTradePrevention;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.TradeKind;
import java.util.List;

/** Trades spot orders: the market phase, an atomic order and the auction, and how their fills settle. */
public final class SpotMatching {
    private static final Matcher.RiskCheck EVERY_ORDER_IS_GOOD = new Matcher.RiskCheck() {};

    private final OrderManager orders;
    private final Ledger ledger;
    private final Fees fees;
    private final FeeDiscounts discounts;
    private final OrderEvents orderEvents;
    private final MarketEvents marketEvents;

    private final Matcher matcher;
    private final FillOrKillOrders fillOrKill;

    /** Holds an atomic order while it trades. */
    private final BookSide atomicOrder;

    private final FillFee fee = new FillFee();
    private final FixedPoint makersNotional = new FixedPoint();
    private final FixedPoint fillNotional = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    public SpotMatching(
            OrderManager orders,
            Ledger ledger,
            Fees fees,
            FeeDiscounts discounts,
            OrderEvents orderEvents,
            MarketEvents marketEvents,
            BookPools pools) {
        matcher = new Matcher(pools);
        fillOrKill = new FillOrKillOrders(orders);
        this.orders = orders;
        this.ledger = ledger;
        this.fees = fees;
        this.discounts = discounts;
        this.orderEvents = orderEvents;
        this.marketEvents = marketEvents;
        atomicOrder = new BookSide(false, pools);
    }

    /** Trades the block's market orders with the book. The two sides never meet each other. */
    public void runMarketPhase(ListedMarket market) {
        tradeMarketOrders(market, market.book.marketBuys, true);
        tradeMarketOrders(market, market.book.marketSells, false);
    }

    /** Trades the block's new orders with each other and with the book, all at one price. */
    public void runAuction(ListedMarket market) {
        long reference = market.book.referencePrice();
        market.book.mergeNewOrders();
        fillOrKill.admit(market);
        if (market.book.isCrossed()) {
            uncross(market, reference);
        }
        orders.restNewOrders(market);
    }

    void tradeAtOnce(WorkingOrder order) {
        atomicOrder.add(order, order.price());
        tradeMarketOrders(order.market(), atomicOrder, order.isBuy());
        discounts.addActivity();
    }

    private void uncross(ListedMarket market, long reference) {
        walk(market);
        if (fillOrKill.isAnyPartlyFilled(market, matcher)) {
            matcher.reset();
            fillOrKill.cancelAll(market);
            walk(market);
        }
        if (matcher.quantity() > 0) {
            long price = matcher.priceByBook(reference);
            marketEvents.traded(market, TradeKind.AUCTION, price, matcher.quantity());
            if (market.hasPriceBand()) {
                market.addToMeanPrice(market.notional(scratch, price, matcher.quantity()), matcher.quantity());
            }
            settleAll(matcher.visited(true), price);
            settleAll(matcher.visited(false), price);
        }
        endWalk();
    }

    private void walk(ListedMarket market) {
        matcher.match(
                market.book.bids, market.book.asks, EVERY_ORDER_IS_GOOD, SelfTradePrevention.forAuctionIn(market));
    }

    /** Cancels what is left of the orders that would have traded with their own account, and forgets the walk. */
    private void endWalk() {
        if (matcher.hasSkippedSelfTrade()) {
            cancelSkipped(matcher.visited(true));
            cancelSkipped(matcher.visited(false));
        }
        matcher.reset();
    }

    private void cancelSkipped(List<BookOrder> visited) {
        for (int i = 0; i < visited.size(); i++) {
            BookOrder order = visited.get(i);
            if (order.isSkipped()) {
                orders.cancel(WorkingOrder.of(order), order.skipReason());
            }
        }
    }

    /** Resting orders settle at their own prices, and the market orders all at the mean of those. */
    private void tradeMarketOrders(ListedMarket market, BookSide marketOrders, boolean buys) {
        BookSide resting = market.book.resting(!buys);
        matcher.match(
                buys ? marketOrders : resting,
                buys ? resting : marketOrders,
                EVERY_ORDER_IS_GOOD,
                SelfTradePrevention.BY_PAIR);
        if (matcher.quantity() > 0) {
            List<BookOrder> takers = matcher.visited(buys);
            List<BookOrder> makers = matcher.visited(!buys);
            FixedPoint total = market.matchedNotional(makersNotional, makers);
            long meanPrice = market.priceOf(scratch, total, matcher.quantity()).round();
            // A later command of the block may yet set a price band, which then follows an atomic order's trades too.
            if (market.hasPriceBand() || !atomicOrder.isEmpty()) {
                market.addToMeanPrice(total, matcher.quantity());
            }
            for (int i = 0; i < takers.size(); i++) {
                WorkingOrder taker = WorkingOrder.of(takers.get(i));
                if (taker.matched() > 0) {
                    settle(taker, meanPrice, fillNotional.set(total).timesRatio(taker.matched(), matcher.quantity()));
                }
            }
            for (int i = 0; i < makers.size(); i++) {
                WorkingOrder maker = WorkingOrder.of(makers.get(i));
                if (maker.matched() > 0) {
                    marketEvents.taken(maker);
                    settleAt(maker, maker.price());
                }
            }
        }
        endWalk();
        orders.cancelAll(marketOrders, CancelReason.UNFILLED);
    }

    private void settleAll(List<BookOrder> visited, long price) {
        for (int i = 0; i < visited.size(); i++) {
            if (visited.get(i).matched() > 0) {
                settleAt(WorkingOrder.of(visited.get(i)), price);
            }
        }
    }

    private void settleAt(WorkingOrder order, long price) {
        settle(order, price, order.market().notional(fillNotional, price, order.matched()));
    }

    /**
     * Settles what an order matched. The quote passes through the fee pool, which so keeps what rounding leaves between
     * buyers and sellers.
     */
    private void settle(WorkingOrder order, long price, FixedPoint notional) {
        MarketAccount account = order.account();
        long rate = fees.rateOf(order);
        fees.assess(fee, order, notional, rate);
        long quoteChange;
        if (order.isBuy()) {
            // Rounding each fill up could in the end pass what was held, and a buyer never pays more than that.
            long paid = Math.min(
                    order.hold(), scratch.set(notional).add(fee.ofTrader()).ceil());
            orders.setHold(
                    order, Math.min(order.hold() - paid, order.market().holdFor(order, order.unmatched(), rate)));
            ledger.credit(account.base, order.matched());
            quoteChange = -paid;
        } else {
            orders.setHold(order, order.unmatched());
            ledger.credit(account.base, -order.matched());
            quoteChange = scratch.set(notional).subtract(fee.ofTrader()).floor();
        }
        ledger.credit(account.quote, quoteChange);
        fees.collect(fee, order, -quoteChange);
        orderEvents.filled(
                order,
                order.isMaker() ? FillRole.MAKER : FillRole.TAKER,
                price,
                fee.ofTrader().ceil(),
                fee.ofRecipient(),
                quoteChange);
        BookSide.fill(order);
        if (order.unfilled() == 0) {
            orders.retire(order);
        }
    }
}
