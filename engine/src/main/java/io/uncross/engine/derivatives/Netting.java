package io.uncross.engine.derivatives;

import io.uncross.engine.math.Exact;

/** Nets a fill into a position, and keeps what that locked and paid out until the next fill. */
final class Netting {
    /** The part of the fill's margin that went into the position. */
    long locked;

    /** The margin and profit of the part that was closed. It may be negative. */
    long payout;

    private final Exact closedCost = new Exact();
    private final Exact closedNotional = new Exact();
    private final Exact scratch = new Exact();

    /** The position has had its funding applied. The fill brings this notional and this margin. */
    void net(Position position, boolean buy, long quantity, Exact notional, long margin) {
        long closed = position.isAgainst(buy) ? Math.min(quantity, position.quantity) : 0;
        payout = 0;
        locked = margin;
        closedNotional.set(0);
        if (closed > 0) {
            long released = scratch.set(position.margin)
                    .timesRatio(closed, position.quantity)
                    .floor();
            closedCost.set(position.cost).timesRatio(closed, position.quantity);
            closedNotional.set(notional).timesRatio(closed, quantity);
            scratch.set(closedNotional).subtract(closedCost);
            payout = released + (position.isLong ? scratch : scratch.negate()).floor();
            locked = scratch.set(margin).timesRatio(quantity - closed, quantity).ceil();
            position.margin -= released;
            position.cost.subtract(closedCost);
            position.quantity -= closed;
        }
        if (closed < quantity) {
            position.isLong = buy;
            position.quantity += quantity - closed;
            position.addMargin(locked);
            position.cost.add(notional).subtract(closedNotional);
        }
    }
}
