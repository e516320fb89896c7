package io.uncross.engine.market;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The orders that expire, earliest first: a binary heap in which each order knows its place. */
abstract class ExpiryQueue {
    static final class ByBlock extends ExpiryQueue {
        @Override
        long expiryOf(WorkingOrder order) {
            return order.expirationBlock();
        }

        @Override
        int slotOf(WorkingOrder order) {
            return Objects.requireNonNull(order.extras).blockSlot;
        }

        @Override
        void setSlot(WorkingOrder order, int slot) {
            Objects.requireNonNull(order.extras).blockSlot = slot;
        }
    }

    static final class ByTime extends ExpiryQueue {
        @Override
        long expiryOf(WorkingOrder order) {
            return order.expiresAt();
        }

        @Override
        int slotOf(WorkingOrder order) {
            return Objects.requireNonNull(order.extras).timeSlot;
        }

        @Override
        void setSlot(WorkingOrder order, int slot) {
            Objects.requireNonNull(order.extras).timeSlot = slot;
        }
    }

    private final List<WorkingOrder> heap = new ArrayList<>();

    abstract long expiryOf(WorkingOrder order);

    abstract int slotOf(WorkingOrder order);

    abstract void setSlot(WorkingOrder order, int slot);

    /** The next order that has expired by this block or time. */
    @Nullable
    WorkingOrder due(long now) {
        return !heap.isEmpty() && expiryOf(heap.get(0)) <= now ? heap.get(0) : null;
    }

    void add(WorkingOrder order) {
        heap.add(order);
        sift(order, heap.size() - 1);
    }

    void remove(WorkingOrder order) {
        WorkingOrder last = heap.remove(heap.size() - 1);
        if (last != order) {
            sift(last, slotOf(order));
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
        setSlot(order, slot);
    }

    private boolean isBefore(WorkingOrder one, WorkingOrder other) {
        return expiryOf(one) != expiryOf(other) ? expiryOf(one) < expiryOf(other) : one.id() < other.id();
    }
}
