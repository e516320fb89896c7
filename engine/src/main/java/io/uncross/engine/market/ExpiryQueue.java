package io.uncross.engine.market;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The orders that have an expiration block, earliest first: a binary heap in which each order knows its place. */
final class ExpiryQueue {
    private final List<WorkingOrder> heap = new ArrayList<>();

    /** The next order that has expired by this block. */
    @Nullable
    WorkingOrder due(long height) {
        return !heap.isEmpty() && heap.get(0).expirationBlock() <= height ? heap.get(0) : null;
    }

    void add(WorkingOrder order) {
        heap.add(order);
        sift(order, heap.size() - 1);
    }

    void remove(WorkingOrder order) {
        WorkingOrder last = heap.remove(heap.size() - 1);
        if (last != order) {
            sift(last, order.expirySlot);
        }
    }

    private void sift(WorkingOrder order, int start) {
        int slot = start;
        while (slot > 0 && isBefore(order, heap.get((slot - 1) / 2))) {
            put(heap.get((slot - 1) / 2), slot);
            slot = (slot - 1) / 2;
        }
        for (int child = 2 * slot + 1; child < heap.size(); child = 2 * slot + 1) {
            if (child + 1 < heap.size() && isBefore(heap.get(child + 1), heap.get(child))) {
                child++;
            }
            if (!isBefore(heap.get(child), order)) {
                break;
            }
            put(heap.get(child), slot);
            slot = child;
        }
        put(order, slot);
    }

    private void put(WorkingOrder order, int slot) {
        heap.set(slot, order);
        order.expirySlot = slot;
    }

    private static boolean isBefore(WorkingOrder one, WorkingOrder other) {
        return one.expirationBlock() != other.expirationBlock()
                ? one.expirationBlock() < other.expirationBlock()
                : one.id() < other.id();
    }
}
