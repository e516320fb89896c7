package io.uncross.replay.history;

import java.util.List;

/**
 * Some rows of a table. A filter may leave a page short or empty before the last, since only so many rows are tested.
 *
 * @param next the cursor of the following page, or 0 if this is the last
 */
public record HistoryPage<R>(List<R> rows, long next) {}
