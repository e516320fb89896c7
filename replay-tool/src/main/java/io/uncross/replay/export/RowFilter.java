package io.uncross.replay.export;

import io.uncross.protocol.names.Directory;
import io.uncross.replay.EventContext;
import org.jspecify.annotations.Nullable;

/**
 * Which lines of a table are wanted.
 *
 * @param market a ticker, or null for all
 * @param from the earliest block time, in Unix seconds
 * @param to the latest block time, which is included
 */
public record RowFilter(@Nullable String market, long from, long to) {
    public static final RowFilter ALL = new RowFilter(null, 0, Long.MAX_VALUE);

    boolean matches(long time, String ticker) {
        return time >= from && time <= to && (market == null || market.equals(ticker));
    }

    /** Whether the period is over, and the rest of the journal is not needed to check the names either. */
    boolean isPast(EventContext context, @Nullable String account) {
        return context.time() > to
                && (market == null || context.names().marketId(market) != Directory.UNKNOWN)
                && (account == null || context.names().accountId(account) != Directory.UNKNOWN);
    }

    void requireKnownTo(EventContext context) {
        if (market != null) {
            context.requireMarket(market);
        }
    }
}
