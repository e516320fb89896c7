package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Seat;
import io.uncross.protocol.sbe.OrderStage;

/** One subaccount in one derivative market: its position, and counts of its orders that spare most checks a search. */
public final class DerivativeSeat extends Seat {
    /** The counts of one side. */
    static final class SideCounts {
        /** Resting, new and conditional orders. */
        int orders;

        /** Reduce-only orders that are resting or new. */
        int reduceOnly;

        int reduceOnlyConditionals;

        /** Whether this block has changed an order here while there was a reduce-only conditional one. */
        boolean stirred;
    }

    public final Position position = new Position();

    /** The position as the current round would leave it. */
    public final Position trial = new Position();

    final SideCounts buys = new SideCounts();
    final SideCounts sells = new SideCounts();

    /** Vanilla orders that are resting, new or conditional. */
    int vanillaOrders;

    int conditionalOrders;
    boolean hasMarketOrder;

    /** Whether it is on its market's lists: of the round, of those to prune, and of changed positions. */
    boolean inRound;

    boolean toPrune;
    boolean positionChanged;

    DerivativeSeat(DerivativeMarket market, Subaccount subaccount) {
        super(market, subaccount, market.quote);
    }

    public static DerivativeSeat of(Seat seat) {
        return (DerivativeSeat) seat;
    }

    public DerivativeMarket contract() {
        return (DerivativeMarket) market;
    }

    SideCounts side(boolean buy) {
        return buy ? buys : sells;
    }

    /** Whether something stands behind its reduce-only conditional orders. */
    boolean isBacked() {
        return position.isOpen() || vanillaOrders > 0;
    }

    /** Notes that an order of this side was placed, filled, triggered or cancelled. */
    void stir(boolean buy) {
        if (side(buy).reduceOnlyConditionals > 0 && !side(buy).stirred) {
            side(buy).stirred = true;
            contract().stirredSeats.add(this);
        }
    }

    @Override
    protected void add(Order order) {
        super.add(order);
        count(DerivativeOrder.of(order), 1);
    }

    @Override
    protected void remove(Order order) {
        super.remove(order);
        count(DerivativeOrder.of(order), -1);
    }

    private void count(DerivativeOrder order, int change) {
        if (order.stage == OrderStage.MARKET) {
            hasMarketOrder = change > 0;
            return;
        }
        SideCounts side = side(order.isBuy);
        boolean conditional = order.stage == OrderStage.CONDITIONAL;
        side.orders += change;
        conditionalOrders += conditional ? change : 0;
        if (!order.isReduceOnly()) {
            vanillaOrders += change;
        } else if (conditional) {
            side.reduceOnlyConditionals += change;
        } else {
            side.reduceOnly += change;
        }
        stir(order.isBuy);
    }
}
