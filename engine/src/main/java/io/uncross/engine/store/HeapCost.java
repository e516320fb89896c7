package io.uncross.engine.store;

/**
 * What each thing in the state takes of the heap, in bytes, with its share of the tables that find it. The figures are
 * a little high for a JVM with compressed references, which is one with a heap below 32 GB. No rule may depend on them. The book counts its levels and nodes itself.
 */
public final class HeapCost {
    /** The parts of an exchange in which nothing has happened. */
    public static final int EMPTY_EXCHANGE = 256 * 1024;

    public static final int SPOT_ORDER = 192;
    public static final int DERIVATIVE_ORDER = 224;

    /** What an order with a trigger price or an expiry takes besides. */
    public static final int ORDER_EXTRAS = 64;

    /** What an auction needs for each derivative order that it fills. Any live one may be, so each counts with it. */
    public static final int PLANNED_FILL = 256;

    /** One element of an array of objects. */
    public static final int ARRAY_SLOT = 4;

    public static final int DENOM = 512;

    /** With its name, its portfolio and what the incentives remember of it. */
    public static final int ACCOUNT = 560;

    public static final int SUBACCOUNT = 160;
    public static final int BALANCE = 64;
    public static final int SPOT_MARKET_ACCOUNT = 128;

    /** With its position. */
    public static final int DERIVATIVE_MARKET_ACCOUNT = 512;

    public static final int CROSS_SUBACCOUNT = 160;
    public static final int CROSS_POOL = 224;
    /** What a cross pool keeps for each market that it has traded in. */
    public static final int POOL_MEMBER = 432;

    /** A position's place in a liquidation index or in a deleveraging queue. */
    public static final int POSITION_QUEUE_ENTRY = 72;

    public static final int SPOT_MARKET = 1536;
    public static final int DERIVATIVE_MARKET = 5312;
    public static final int KEY = 320;
    public static final int STREAM = 104;
    public static final int REFERENCE = 208;
    public static final int CANCEL_TIMER = 112;
    public static final int FEED = 1280;
    public static final int FUND = 1152;
    public static final int REDEMPTION = 192;

    /** An account's shares of a fund, its grant to another, or its activity or points in one period. */
    public static final int AMOUNT_OF_ACCOUNT = 88;

    /** Without its message and its texts. */
    public static final int PROPOSAL = 512;

    private HeapCost() {}
}
