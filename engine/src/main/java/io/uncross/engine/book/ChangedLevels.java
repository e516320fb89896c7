package io.uncross.engine.book;

import java.util.Arrays;

/** The levels of one side of a book that wait to be published, each once. */
final class ChangedLevels {
    private static final int FIRST_SIZE = 16;

    /** An array that one block made longer than this is not kept. */
    private static final int MAX_KEPT_SIZE = 8192;

    private PriceLevel[] levels = new PriceLevel[FIRST_SIZE];
    private int count;

    /** Whether the level is here already is a toss-up, which costs less as a sum than as a branch. */
    void add(PriceLevel level) {
        if (count == levels.length) {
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

    void clear() {
        if (levels.length > MAX_KEPT_SIZE) {
            levels = new PriceLevel[FIRST_SIZE];
        } else {
            Arrays.fill(levels, 0, count, null);
        }
        count = 0;
    }
}
