package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;

/** A range around a market's mark price, which moves only when the mark leaves it. A {@link FreeMarginBound} holds within it. */
final class MarkRange {
    /** It reaches one part in so many to either side. */
    private static final long PARTS = 64;

    long lowest = Long.MAX_VALUE;
    long highest;
    /** The initial margin and the taker's fee of one contract at the highest price, as a price. */
    long perContract;

    private long marketRevision;
    private long generation;

    /** Follows the market, and returns a count that rises whenever the range or the market's terms have changed. */
    long follow(DerivativeMarket market, FixedPoint scratch) {
        if (market.mark < lowest || market.mark > highest || market.revision() != marketRevision) {
            lowest = market.mark - market.mark / PARTS;
            highest = market.mark + market.mark / PARTS;
            perContract = scratch.set(highest)
                            .times(market.ratios.initial() + market.takerRate())
                            .ceil()
                    + 1;
            marketRevision = market.revision();
            generation++;
        }
        return generation;
    }
}
