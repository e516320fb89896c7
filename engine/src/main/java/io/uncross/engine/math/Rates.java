package io.uncross.engine.math;

import io.uncross.protocol.Decimals;

/** Fee rates, shares and ratios are longs with 18 places. */
public final class Rates {
    public static final int PLACES = 18;
    public static final long ONE = 1_000_000_000_000_000_000L;

    /** Multipliers go past 9, so they have fewer places. */
    public static final int MULTIPLIER_PLACES = 9;

    public static final long MULTIPLIER_ONE = 1_000_000_000L;

    private Rates() {}

    /** The rate that is {@code digits * 10^-places}. */
    public static long of(long digits, int places) {
        return digits * Decimals.powerOfTen(PLACES - places);
    }
}
