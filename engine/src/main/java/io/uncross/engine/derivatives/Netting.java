package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;

/** Nets a fill into a position. */
final class Netting {
    /** What one fill did with money. */
    static final class Result {
        /** The part of the fill's margin that went into the position. */
        long locked;

        /** The margin and profit of the part that was closed. It may be negative. */
        long payout;
    }

    private final FixedPoint closedCost = new FixedPoint();
    private final FixedPoint closedNotional = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    /** The position has had its funding applied. The fill brings this notional and this margin. */
    void net(DerivativePosition position, boolean buy, long quantity, FixedPoint notional, long margin, Result result) {
        long closed = position.isAgainst(buy) ? Math.min(quantity, position.quantity) : 0;
        result.payout = 0;
        result.locked = margin;
        closedNotional.set(0);
        if (closed > 0) {
            long released = scratch.set(position.margin)
                    .timesRatio(closed, position.quantity)
                    .floor();
            closedCost.set(position.cost).timesRatio(closed, position.quantity);
            closedNotional.set(notional).timesRatio(closed, quantity);
            scratch.set(closedNotional).subtract(closedCost);
            result.payout = released + (position.isLong ? scratch : scratch.negate()).floor();
            result.locked =
                    scratch.set(margin).timesRatio(quantity - closed, quantity).ceil();
            position.margin -= released;
            position.cost.subtract(closedCost);
            position.quantity -= closed;
        }
        if (closed < quantity) {
            position.isLong = buy;
            position.quantity += quantity - closed;
            position.addMargin(result.locked);
            position.cost.add(notional).subtract(closedNotional);
        }
    }
}
