package io.uncross.replay;

import org.jspecify.annotations.Nullable;

/**
 * Which lines of a table are wanted.
 *
 * @param market a ticker, or null for all
 * @param from the earliest block time, in Unix seconds
 * @param to the latest block time, which is included
 */
public record Selection(@Nullable String market, long from, long to) {
    public static final Selection ALL = new Selection(null, 0, Long.MAX_VALUE);

    boolean takes(long time, String ticker) {
        return time >= from && time <= to && (market == null || market.equals(ticker));
    }

    void requireKnownTo(Scene scene) {
        if (market != null) {
            scene.requireMarket(market);
        }
    }
}
