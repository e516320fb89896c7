package io.uncross.perf.flow;

/**
 * What a {@link MarketMakerFlow} does.
 *
 * @param orders how many orders rest, over all markets
 * @param priceSlots how many prices those of a market are spread over, on both sides together
 * @param accounts each of them trades in one market
 */
public record Workload(Style style, int markets, int accounts, int orders, int priceSlots) {
    /** The mix that exchange-core publishes. Spread at random over 1,650 prices, 1,000 orders use about 750. */
    public static final Workload SPOT = new Workload(Style.SPOT, 1, 1000, 1000, 1650);

    /** The kinds of flow. Each differs from the first in one way. */
    public enum Style {
        /** Of 100 commands, 9 are limit orders, 3 immediate orders, 6 cancels and 82 moves; 6 trade. */
        SPOT,
        /** Orders carry a cid, and are moved and cancelled by it. */
        CIDS,
        /** No moves: about 45 limit orders that rest, 45 cancels and 10 orders that trade. */
        PLAIN,
        /** In a perpetual, whose mark price is relayed in every block. */
        PERPETUAL,
        /** The same from cross pools, each with a position in that market and in four more. Every block moves all five prices. */
        CROSS,
        /** Every account has a fee discount, and earns reward points. */
        INCENTIVES,
        /** Spot under a price band. Every order has self-trade prevention, and those that take in an auction are IOC. */
        CONTROLS
    }

    public Workload {
        if (markets < 1 || accounts < markets || orders < 1 || priceSlots < 2) {
            throw new IllegalArgumentException("a workload needs a market, an account for each, an order and 2 prices");
        }
        if ((style == Style.PERPETUAL || style == Style.CROSS) && markets != 1) {
            throw new IllegalArgumentException("the perpetual workload has one market, not " + markets);
        }
    }

    public Workload in(Style other) {
        return new Workload(other, markets, accounts, orders, priceSlots);
    }
}
