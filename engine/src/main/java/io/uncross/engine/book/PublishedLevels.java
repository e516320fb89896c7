package io.uncross.engine.book;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the levels of one side that the public last saw, best first. One that the open block has emptied is no
 * longer found in the side, and is merged in from the changes.
 */
final class PublishedLevels {
    private final boolean buys;
    private final long afterRank;
    private final Queue<PriceLevel> emptied = new PriorityQueue<>(Comparator.comparingLong(this::rank));
    private @Nullable PriceLevel occupied;

    PublishedLevels(BookSide side, ChangedLevels changed, boolean buys, long afterRank) {
        this.buys = buys;
        this.afterRank = Math.max(afterRank, OrderBook.BEFORE_FIRST_RANK);
        occupied = side.levelFrom(Math.max(0, buys ? -this.afterRank : this.afterRank));
        for (int i = 0; i < changed.count(); i++) {
            if (changed.get(i).first == null && isWanted(changed.get(i))) {
                emptied.add(changed.get(i));
            }
        }
    }

    @Nullable
    PriceLevel next() {
        while (occupied != null && !isWanted(occupied)) {
            occupied = PriceTree.after(occupied);
        }
        PriceLevel level = occupied;
        PriceLevel empty = emptied.peek();
        if (level == null || (empty != null && rank(empty) < rank(level))) {
            return emptied.poll();
        }
        occupied = PriceTree.after(level);
        return level;
    }

    private boolean isWanted(PriceLevel level) {
        return level.published != 0 && rank(level) > afterRank;
    }

    private long rank(PriceLevel level) {
        return buys ? -level.price : level.price;
    }
}
