package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/**
 * A subaccount's position in one market. Quantity 0 is no position. Money is in units of the quote denom. Only the {@link
 * PositionKeeper} changes an account's own position; the rest of this package works on copies.
 */
public final class DerivativePosition {
    boolean isLong;
    long quantity;
    long margin;

    /** The quantity times the entry price. Keeping the product, not the mean price, keeps profits exact. */
    final FixedPoint cost = new FixedPoint();

    /** The market's cumulative funding when the margin last took account of it. */
    final FixedPoint fundingSeen = new FixedPoint();

    public boolean isLong() {
        return isLong;
    }

    public long quantity() {
        return quantity;
    }

    public long margin() {
        return margin;
    }

    /** Sets the target to the quantity times the entry price. */
    public FixedPoint cost(FixedPoint target) {
        return target.set(cost);
    }

    public boolean isOpen() {
        return quantity > 0;
    }

    /** Whether an order on this side would reduce it. */
    boolean isAgainst(boolean buy) {
        return quantity > 0 && isLong != buy;
    }

    DerivativePosition copy(DerivativePosition other) {
        isLong = other.isLong;
        quantity = other.quantity;
        margin = other.margin;
        cost.set(other.cost);
        fundingSeen.set(other.fundingSeen);
        return this;
    }

    /** Turns the notional of the whole quantity at some price into the profit at that price. */
    public FixedPoint profitFrom(FixedPoint notional) {
        return isLong ? notional.subtract(cost) : notional.negate().add(cost);
    }

    /** Changes the margin, which funding or fees could otherwise take out of range over time. */
    void addMargin(long change) {
        margin = marginPlus(change);
    }

    long marginPlus(long change) {
        return Math.max(-NumericLimits.GROWN_EXPOSURE, Math.min(NumericLimits.GROWN_EXPOSURE, margin + change));
    }

    /** Whether there is nothing to store or to publish. Two closed positions are the same. */
    boolean isSameAs(DerivativePosition other) {
        return quantity == other.quantity
                && (quantity == 0
                        || (isLong == other.isLong
                                && margin == other.margin
                                && cost.isSameAs(other.cost)
                                && fundingSeen.isSameAs(other.fundingSeen)));
    }

    long longQuantity() {
        return isLong ? quantity : 0;
    }

    void write(StateWriter out) {
        out.putBoolean(isLong)
                .putLong(quantity)
                .putLong(margin)
                .putFixedPoint(cost)
                .putFixedPoint(fundingSeen);
    }

    void read(StateReader in) {
        isLong = in.getBoolean();
        quantity = in.getLong();
        margin = in.getLong();
        cost.set(in.getFixedPoint());
        fundingSeen.set(in.getFixedPoint());
    }
}
