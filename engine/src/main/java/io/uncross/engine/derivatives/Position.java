package io.uncross.engine.derivatives;

import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** A subaccount's position in one market. Quantity 0 is no position. Money is in units of the quote denom. */
public final class Position {
    public boolean isLong;
    public long quantity;
    public long margin;

    /** The quantity times the entry price. Keeping the product, not the mean price, keeps profits exact. */
    public final Exact cost = new Exact();

    /** The market's cumulative funding when the margin last took account of it. */
    final Exact fundingSeen = new Exact();

    public boolean isOpen() {
        return quantity > 0;
    }

    /** Whether an order on this side would reduce it. */
    boolean isAgainst(boolean buy) {
        return quantity > 0 && isLong != buy;
    }

    public Position copy(Position other) {
        isLong = other.isLong;
        quantity = other.quantity;
        margin = other.margin;
        cost.set(other.cost);
        fundingSeen.set(other.fundingSeen);
        return this;
    }

    /** Turns the notional of the whole quantity at some price into the profit at that price. */
    public Exact profitFrom(Exact notional) {
        return isLong ? notional.subtract(cost) : notional.negate().add(cost);
    }

    /** Changes the margin, which funding or fees could otherwise take out of range over time. */
    public void addMargin(long change) {
        margin = Math.max(-Limits.GROWN_EXPOSURE, Math.min(Limits.GROWN_EXPOSURE, margin + change));
    }

    /** Whether there is nothing to store or to publish. Two closed positions are the same. */
    boolean isSameAs(Position other) {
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
        out.putBoolean(isLong).putLong(quantity).putLong(margin).putExact(cost).putExact(fundingSeen);
    }

    void read(StateReader in) {
        isLong = in.getBoolean();
        quantity = in.getLong();
        margin = in.getLong();
        cost.set(in.getExact());
        fundingSeen.set(in.getExact());
    }
}
