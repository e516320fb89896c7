package io.uncross.replay.history;

/**
 * Which rows of a table are wanted.
 *
 * @param cursor the {@link HistoryPage#next()} of the page before, or 0 for the first page
 * @param limit the most rows, from 1 to {@link #MAX_LIMIT}
 * @param from the earliest time, in Unix seconds
 * @param to the latest time, which is included
 */
public record PageQuery(long cursor, int limit, boolean newestFirst, long from, long to) {
    public static final int MAX_LIMIT = 1000;

    public PageQuery {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new IllegalArgumentException("the limit must be from 1 to " + MAX_LIMIT);
        }
        if (cursor < 0) {
            throw new IllegalArgumentException("the cursor must not be negative");
        }
    }

    /** Of all times, newest first. */
    public PageQuery(long cursor, int limit) {
        this(cursor, limit, true, 0, Long.MAX_VALUE);
    }
}
