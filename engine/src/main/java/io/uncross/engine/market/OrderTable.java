package io.uncross.engine.market;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.store.HeapCost;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash table whose chains are the orders themselves.
 *
 * <p>It grows by linear hashing, so that no order waits for all others to be moved. When it has doubled, a slot of the
 * upper half is still part of its twin in the lower half, and each new order splits a few such pairs.
 */
abstract class OrderTable {
    private static final int FIRST_SIZE = 4096;
    private static final int SPLITS_PER_ORDER = 8;

    private final int slotsPerOrder;

    private @Nullable WorkingOrder[] chains = new WorkingOrder[FIRST_SIZE];
    private int count;

    /** The slots from this one on have yet to be split off. */
    private int slotsInUse = FIRST_SIZE;

    OrderTable(int slotsPerOrder) {
        this.slotsPerOrder = slotsPerOrder;
    }

    abstract int hashOf(WorkingOrder order);

    abstract @Nullable WorkingOrder next(WorkingOrder order);

    abstract void setNext(WorkingOrder order, @Nullable WorkingOrder next);

    final int count() {
        return count;
    }

    final @Nullable WorkingOrder chainOf(int hash) {
        return chains[slotOf(hash)];
    }

    final void add(WorkingOrder order) {
        if (++count * slotsPerOrder > chains.length || slotsInUse < chains.length) {
            grow();
        }
        link(order);
    }

    final void remove(WorkingOrder order) {
        count--;
        unlink(order);
    }

    final void link(WorkingOrder order) {
        int slot = slotOf(hashOf(order));
        setNext(order, chains[slot]);
        chains[slot] = order;
    }

    final void unlink(WorkingOrder order) {
        int slot = slotOf(hashOf(order));
        WorkingOrder before = chains[slot];
        if (before == order) {
            chains[slot] = next(order);
            return;
        }
        while (next(requireNonNull(before)) != order) {
            before = next(before);
        }
        setNext(before, next(order));
    }

    final long heapBytes() {
        return (long) chains.length * HeapCost.ARRAY_SLOT;
    }

    private void grow() {
        if (slotsInUse == chains.length) {
            chains = Arrays.copyOf(chains, 2 * slotsInUse);
        }
        for (int i = 0; i < SPLITS_PER_ORDER; i++) {
            int twin = slotsInUse++ - chains.length / 2;
            split(twin);
        }
    }

    private void split(int slot) {
        WorkingOrder order = chains[slot];
        chains[slot] = null;
        while (order != null) {
            WorkingOrder next = next(order);
            link(order);
            order = next;
        }
    }

    private int slotOf(int hash) {
        int slot = hash & (chains.length - 1);
        return slot < slotsInUse ? slot : slot - chains.length / 2;
    }
}
