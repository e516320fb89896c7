package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import java.util.ArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Positions by a rank, lowest first, and at one rank by account and subaccount. It is a binary heap whose entries know their
 * slots, so that any of them can be moved or removed in logarithmic time, with no allocation.
 */
final class PositionQueue {
    /** A position's place in at most one queue. It is made once, and outlives the position. */
    static final class Entry {
        final DerivativeAccount account;
        private final long subaccountKey;
        private long rankUnits;
        private long rankFraction;
        private @Nullable PositionQueue queue;
        private int slot;

        Entry(DerivativeAccount account) {
            this.account = account;
            subaccountKey = account.subaccountKey;
        }

        FixedPoint rank(FixedPoint target) {
            return target.set(rankUnits, rankFraction);
        }

        boolean isRankedAtMost(FixedPoint limit) {
            return !limit.isBelow(rankUnits, rankFraction);
        }

        boolean isIn(PositionQueue wanted) {
            return queue == wanted;
        }

        /** Leaves its queue, if it is in one. */
        void leave() {
            if (queue != null) {
                queue.remove(this);
            }
        }

        private boolean isBefore(Entry other) {
            if (rankUnits != other.rankUnits) {
                return rankUnits < other.rankUnits;
            }
            return rankFraction != other.rankFraction
                    ? rankFraction < other.rankFraction
                    : subaccountKey < other.subaccountKey;
        }
    }

    private final ArrayList<Entry> heap = new ArrayList<>();

    int size() {
        return heap.size();
    }

    @Nullable
    Entry first() {
        return heap.isEmpty() ? null : heap.get(0);
    }

    /** In no useful order. */
    Stream<Entry> entries() {
        return heap.stream();
    }

    /** Queues an entry here at this rank, wherever it was before. */
    void put(Entry entry, FixedPoint rank) {
        entry.rankUnits = rank.floor();
        entry.rankFraction = rank.fraction();
        put(entry);
    }

    /** The same, at the rank that it has. */
    void put(Entry entry) {
        if (entry.queue != this) {
            entry.leave();
            entry.queue = this;
            entry.slot = heap.size();
            heap.add(entry);
        }
        sift(entry, entry.slot);
    }

    private void remove(Entry entry) {
        entry.queue = null;
        Entry last = heap.remove(heap.size() - 1);
        if (last != entry) {
            sift(last, entry.slot);
        }
    }

    /** Moves an entry from a slot up or down to where it belongs. */
    private void sift(Entry entry, int from) {
        int slot = from;
        while (slot > 0 && entry.isBefore(heap.get((slot - 1) / 2))) {
            place(heap.get((slot - 1) / 2), slot);
            slot = (slot - 1) / 2;
        }
        for (int child = 2 * slot + 1; child < heap.size(); child = 2 * slot + 1) {
            if (child + 1 < heap.size() && heap.get(child + 1).isBefore(heap.get(child))) {
                child++;
            }
            if (!heap.get(child).isBefore(entry)) {
                break;
            }
            place(heap.get(child), slot);
            slot = child;
        }
        place(entry, slot);
    }

    private void place(Entry entry, int slot) {
        heap.set(slot, entry);
        entry.slot = slot;
    }
}
