package io.uncross.engine.derivatives;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Walk;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.orders.Desk;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides the fills of one round in a derivative market: a market phase, an auction, an atomic order or a liquidation.
 *
 * <p>Each order that the walk reaches is tested against its owner's trial position, into which each slice is netted at
 * the order's own price. Deciding changes nothing that {@link #reset} does not undo.
 */
public final class Round implements Walk.Referee {
    /** A market phase has two passes, sells and then buys. Any other round has only one of them. */
    final Walk sellsPass = new Walk();

    final Walk buysPass = new Walk();

    /** The seats whose orders the round has reached. */
    final List<DerivativeSeat> seats = new ArrayList<>();

    final DerivativeMarket market;

    /** The price of an auction that traded, else {@link Book#NO_PRICE}. */
    long clearingPrice;

    boolean isAuction;
    private boolean isLiquidation;

    private final Desk desk;
    private final MarginTests tests = new MarginTests();
    private final Netting netting = new Netting();
    private final Exact notional = new Exact();

    /** What the slices so far could add to the open interest, and an upper bound of their notional. */
    private long opened;

    private long traded;

    Round(DerivativeMarket market, Desk desk) {
        this.market = market;
        this.desk = desk;
    }

    /** Matches market orders of one side with the book. */
    public void matchMarketOrders(Ladder marketOrders, boolean buys) {
        Order first = marketOrders.first();
        isLiquidation = first != null && DerivativeOrder.of(first).isLiquidation;
        if (buys) {
            buysPass.run(marketOrders, market.book.asks, this);
        } else {
            sellsPass.run(market.book.bids, marketOrders, this);
        }
    }

    /** Matches the new orders with each other and with the book, and finds the one price of their fills. */
    void matchAuction(boolean fallsBackToMid) {
        Book book = market.book;
        long reference = book.referencePrice();
        isAuction = true;
        book.mergeArrivals();
        buysPass.run(book.bids, book.asks, this);
        if (buysPass.quantity() > 0) {
            clearingPrice = buysPass.priceBoundBy(reference);
            if (clearingPrice == Book.NO_PRICE) {
                clearingPrice = priceByMark(reference, fallsBackToMid);
            }
        }
    }

    public long quantity() {
        return sellsPass.quantity() + buysPass.quantity();
    }

    /** The rate that an order pays in this round. A liquidation charges its position nothing, and pays no rebate. */
    long feeRate(DerivativeOrder order) {
        long rate = order.isLiquidation ? 0 : desk.feeRate(order);
        return isLiquidation ? Math.max(0, rate) : rate;
    }

    @Override
    public boolean isValid(Order reached) {
        DerivativeOrder order = DerivativeOrder.of(reached);
        Position trial = enter(order.owner());
        boolean against = trial.isAgainst(order.isBuy);
        if (order.isReduceOnly() && (!against || order.unmatched() > trial.quantity)) {
            return false;
        }
        if (!against && (trial.margin > Limits.EXPOSURE || trial.cost.floor() > Limits.EXPOSURE) && trial.isOpen()) {
            return false;
        }
        if (market.isBinary() || order.isLiquidation) {
            return true;
        }
        return (!against
                        || tests.passesCloseTest(
                                order, trial, Math.min(order.unmatched(), trial.quantity), feeRate(order)))
                && (order.isReduceOnly() || tests.passesMarkTest(order, market.mark));
    }

    @Override
    public boolean admits(Order buy, Order sell, long slice) {
        // No fill is above the buy's price, and a market buy's is that of the resting sell.
        long highest = market.notional(notional, buy.stage == OrderStage.MARKET ? sell.price : buy.price, slice)
                .ceil();
        long opening = DerivativeOrder.of(buy).isReduceOnly()
                        || DerivativeOrder.of(sell).isReduceOnly()
                ? 0
                : slice;
        if (traded + highest > Limits.EXPOSURE + 1
                || quantity() + slice > Limits.GROWN_EXPOSURE
                || (opening > 0 && !market.isWithinLimits(market.openInterest + opened + opening))) {
            return false;
        }
        traded += highest;
        opened += opening;
        tryOut(DerivativeOrder.of(buy), slice);
        tryOut(DerivativeOrder.of(sell), slice);
        return true;
    }

    /** A pass that traded touches the owners of all its market orders, though it applies no funding to the unreached. */
    void touchOwners(Walk pass, Ladder marketOrders) {
        for (Order order = pass.quantity() > 0 ? marketOrders.first() : null;
                order != null;
                order = Ladder.after(order)) {
            DerivativeSeat seat = DerivativeOrder.of(order).owner();
            if (!seat.inRound) {
                enter(seat).copy(seat.position);
            }
        }
    }

    /** Forgets the round. */
    public void reset() {
        sellsPass.reset();
        buysPass.reset();
        for (int i = 0; i < seats.size(); i++) {
            seats.get(i).inRound = false;
        }
        seats.clear();
        clearingPrice = Book.NO_PRICE;
        isAuction = false;
        isLiquidation = false;
        opened = 0;
        traded = 0;
    }

    private long priceByMark(long reference, boolean fallsBackToMid) {
        boolean markClears = buysPass.nearestTo(market.mark) == market.mark;
        return market.mark == Book.NO_PRICE || (fallsBackToMid && !markClears)
                ? buysPass.priceByBook(reference)
                : buysPass.nearestTo(market.mark);
    }

    private Position enter(DerivativeSeat seat) {
        if (!seat.inRound) {
            seat.inRound = true;
            seats.add(seat);
            market.applyFunding(seat.trial.copy(seat.position));
        }
        return seat.trial;
    }

    private void tryOut(DerivativeOrder order, long slice) {
        market.notional(notional, order.price, slice);
        netting.net(
                order.owner().trial,
                order.isBuy,
                slice,
                notional,
                tests.fillMargin(order, order.unmatched(), slice, notional));
    }
}
