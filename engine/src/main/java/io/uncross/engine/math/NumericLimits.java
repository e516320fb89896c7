package io.uncross.engine.math;

/** The bounds that keep every sum inside 64 bits. Amounts are in units of their denom. */
public final class NumericLimits {
    /** The supply of a denom, and the greatest price or spot quantity in a market's own scale. */
    public static final long SUPPLY = 1L << 62;

    /**
     * The notional and the margin of a derivative order, the notional of one round of fills, and the open interest of
     * a market at the mark price of the moment that it grows.
     */
    public static final long EXPOSURE = 1L << 59;

    /** What a price move may take a market's open interest to, and what funding may take a margin to. */
    public static final long GROWN_EXPOSURE = 1L << 61;

    /** What all the debts in a denom may grow to by a cross fill that borrows margin. Any other may take them to twice this. */
    public static final long POOL_DEBT = 1L << 60;

    /** What they may grow to when losses are collected. With the supply, that still fits a long. */
    public static final long COLLECTED_DEBT = 3 * POOL_DEBT;

    /** The greatest price that an oracle may relay, in whole quote. */
    public static final long ORACLE_PRICE = 10_000_000;

    /** The longest name of a denom, feed, provider or symbol, in bytes. */
    public static final int NAME_BYTES = 127;

    public static final int TICKER_BYTES = 40;
    public static final long NONCE = 0xFFFF_FFFFL;

    private NumericLimits() {}
}
