package io.uncross.engine.incentives;

import io.uncross.engine.math.Exact;

/** The fee of one fill, in units of the quote denom. It is a reusable result that {@link Incentives} fills in. */
public final class Fee {
    /** The notional that it was charged on. */
    public final Exact notional = new Exact();

    /** What the trader pays, or if negative, gains. */
    public final Exact trader = new Exact();

    /** What the fee recipient gets, rounded down. */
    public long recipient;

    /** The whole fee or rebate after any discount, with no sign. */
    final Exact size = new Exact();

    boolean isRebate;
}
