package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Positions by a rank, lowest first, and at one rank by account and subaccount. It is a heap whose entries know their slots, so
 * that any of them can be moved or removed in logarithmic time, with no allocation.
 *
 * <p>A slot has four children, and their ranks lie side by side in an array of their own. So a walk from the top of a large
 * queue to its bottom waits for memory only a few times.
 */
final class PositionQueue {
    /** A position's place in at most one queue. It is made once, and outlives the position. */
    static final class Entry {
        final DerivativeAccount account;
        private @Nullable PositionQueue queue;
        private int slot;

        Entry(DerivativeAccount account) {
            this.account = account;
        }

        /** Of an entry that is in a queue. */
        FixedPoint rank(FixedPoint target) {
            long[] keys = Objects.requireNonNull(queue).keys;
            return target.set(keys[KEY_LENGTH * slot + UNITS], keys[KEY_LENGTH * slot + FRACTION]);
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
    }

    private static final int CHILDREN = 4;

    // The key of a slot, in the order that it is compared in.
    private static final int UNITS = 0;
    private static final int FRACTION = 1;
    private static final int SUBACCOUNT = 2;
    private static final int KEY_LENGTH = 3;

    /** The slot after the last is spare. It holds an entry while that is being moved. */
    private Entry[] entries = {};

    private long[] keys = {};
    private int size;

    int size() {
        return size;
    }

    @Nullable
    Entry first() {
        return size == 0 ? null : entries[0];
    }

    /** In no useful order. */
    Stream<Entry> entries() {
        return Arrays.stream(entries, 0, size);
    }

    /** Queues an entry here at this rank, wherever it was before. */
    void put(Entry entry, FixedPoint rank) {
        if (entry.queue != this) {
            entry.leave();
            entry.queue = this;
            entry.slot = size++;
            if (size >= entries.length) {
                entries = Arrays.copyOf(entries, size + size / 2 + 1);
                keys = Arrays.copyOf(keys, KEY_LENGTH * entries.length);
            }
        }
        entries[size] = entry;
        keys[KEY_LENGTH * size + UNITS] = rank.floor();
        keys[KEY_LENGTH * size + FRACTION] = rank.fraction();
        keys[KEY_LENGTH * size + SUBACCOUNT] = entry.account.subaccountKey;
        fillFromSpare(entry.slot);
    }

    /** The last slot becomes the spare one, and its entry fills the gap. */
    private void remove(Entry entry) {
        entry.queue = null;
        if (entry.slot != --size) {
            fillFromSpare(entry.slot);
        }
    }

    /** Moves a gap up or down to where the spare slot's entry belongs, and puts that there. */
    private void fillFromSpare(int firstGap) {
        int gap = firstGap;
        while (gap > 0 && isBefore(size, (gap - 1) / CHILDREN)) {
            gap = move((gap - 1) / CHILDREN, gap);
        }
        for (int child = firstChildOf(gap); child < size && isBefore(child, size); child = firstChildOf(gap)) {
            gap = move(child, gap);
        }
        move(size, gap);
    }

    /** The one that comes first in the queue's order; or with no child, a slot beyond the last. */
    private int firstChildOf(int slot) {
        int first = CHILDREN * slot + 1;
        int end = Math.min(size, first + CHILDREN);
        for (int child = first + 1; child < end; child++) {
            first = isBefore(child, first) ? child : first;
        }
        return first;
    }

    private boolean isBefore(int slot, int other) {
        for (int part = 0; part < KEY_LENGTH; part++) {
            if (keys[KEY_LENGTH * slot + part] != keys[KEY_LENGTH * other + part]) {
                return keys[KEY_LENGTH * slot + part] < keys[KEY_LENGTH * other + part];
            }
        }
        return false;
    }

    /** Returns the slot that it has emptied. */
    private int move(int from, int to) {
        entries[to] = entries[from];
        entries[to].slot = to;
        System.arraycopy(keys, KEY_LENGTH * from, keys, KEY_LENGTH * to, KEY_LENGTH);
        return from;
    }
}
