package io.uncross.engine.book;

import java.util.Arrays;

/** The levels of one side of a book that wait to be published, each once. */
final class ChangedLevels {
    private static final int FIRST_SIZE = 16;

    private final BookPools pools;

    private PriceLevel[] levels = new PriceLevel[FIRST_SIZE];
    private int count;

    ChangedLevels(BookPools pools) {
        this.pools = pools;
    }

    /** Whether the level is here already is a toss-up, which costs less as a sum than as a branch. */
    void add(PriceLevel level) {
        if (count == levels.length) {
            pools.onArrayResized(count);
            levels = Arrays.copyOf(levels, 2 * count);
        }
        levels[count] = level;
        count += level.changed ? 0 : 1;
        level.changed = true;
    }

    int count() {
        return count;
    }

    PriceLevel get(int index) {
        return levels[index];
    }

    /** Gets a level for the last time. */
    @SuppressWarnings("NullAway") // No slot is read again before it is filled.
    PriceLevel take(int index) {
        PriceLevel level = levels[index];
        levels[index] = null;
        return level;
    }

    /** Follows the taking of each level. The slot behind them may hold one of them again. */
    @SuppressWarnings("NullAway")
    void clear() {
        if (levels.length > BookPools.MAX_KEPT_ARRAY_LENGTH) {
            pools.onArrayResized((long) FIRST_SIZE - levels.length);
            levels = new PriceLevel[FIRST_SIZE];
        } else if (count < levels.length) {
            levels[count] = null;
        }
        count = 0;
    }

    /** Reads where the next level will go. */
    int peek() {
        return levels[Math.min(count, levels.length - 1)] == null ? 0 : 1;
    }
}
