package io.uncross.engine.incentives;

import io.uncross.engine.math.FixedPoint;

/** The fee of one fill, in units of the quote denom. It is a reusable result, which {@link Fees#assess} fills in. */
public final class FillFee {
    final FixedPoint notional = new FixedPoint();
    final FixedPoint ofTrader = new FixedPoint();

    /** The whole fee or rebate after any discount, with no sign. */
    final FixedPoint size = new FixedPoint();

    long ofRecipient;
    boolean isRebate;

    /** The notional that it was charged on. */
    public FixedPoint notional() {
        return notional;
    }

    /** What the trader pays, or if negative, gains. */
    public FixedPoint ofTrader() {
        return ofTrader;
    }

    /** What the fee recipient gets, rounded down. */
    public long ofRecipient() {
        return ofRecipient;
    }
}
