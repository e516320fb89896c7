package io.uncross.engine.derivatives;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.math.FixedPoint;

/** The tests that an order takes when it is placed, and again when matching reaches it. Equality passes. */
final class MarginCalculator {
    private final FixedPoint left = new FixedPoint();
    private final FixedPoint right = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    /** Opened at its price and valued at this mark, the whole order would still meet the initial ratio. */
    boolean passesMarkTest(DerivativeOrder order, long mark) {
        DerivativeMarket market = order.market();
        market.notional(left, order.isBuy() ? mark - order.price() : order.price() - mark, order.quantity())
                .add(order.margin);
        market.notional(right, mark, order.quantity());
        return mark != OrderBook.NO_PRICE
                && !right.isSaturated()
                && !left.isBelow(right.times(market.ratios.initial()));
    }

    /** Closing all of the position at the order's price, with the margin of this much of it, leaves nothing owing. */
    boolean passesCloseTest(DerivativeOrder order, DerivativePosition position, long closingQuantity, long feeRate) {
        order.market().notional(left, order.price(), position.quantity);
        right.set(left).times(feeRate);
        scratch.set(order.margin).timesRatio(closingQuantity, order.quantity());
        return !position.profitFrom(left).add(position.margin).add(scratch).isBelow(right);
    }

    /** Closing all of the position at the order's price, and paying the fee, costs no more than its worth at the mark price. */
    boolean closesWithin(DerivativeOrder order, long worth, long feeRate) {
        DerivativeMarket market = order.market();
        long quantity = order.account().position.quantity;
        market.notional(left, order.isBuy() ? market.mark - order.price() : order.price() - market.mark, quantity);
        return !left.add(worth)
                .isBelow(market.notional(right, order.price(), quantity).times(feeRate));
    }

    /** A position's margin is below 0, and no profit at the mark price makes up for that. */
    boolean hasNothingLeft(DerivativeMarket market, DerivativePosition position) {
        return position.margin < 0
                && position.profitFrom(market.notional(left, market.mark, position.quantity))
                        .add(position.margin)
                        .isNegative();
    }

    /** The least margin of a vanilla order at its own price. */
    long initialMargin(DerivativeOrder order, FixedPoint notional) {
        DerivativeMarket market = order.market();
        left.set(notional);
        return market.isBinary()
                ? binaryMargin(order, order.quantity(), left)
                : left.times(market.ratios.initial()).ceil();
    }

    /** The margin that a fill brings, after this much of the order was left before it. */
    long fillMargin(DerivativeOrder order, long unfilledBefore, long quantity, FixedPoint notional) {
        if (order.isReduceOnly()) {
            return 0;
        }
        return order.market().isBinary()
                ? binaryMargin(order, quantity, notional)
                : order.marginFor(unfilledBefore, scratch) - order.marginFor(unfilledBefore - quantity, scratch);
    }

    /** A binary option is paid for in full: the long pays the price, and the short the rest of 1. */
    private long binaryMargin(DerivativeOrder order, long quantity, FixedPoint notional) {
        DerivativeMarket market = order.market();
        return (order.isBuy()
                        ? notional
                        : market.notional(scratch, market.one(), quantity).subtract(notional))
                .ceil();
    }
}
