package io.uncross.engine.book;

import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes the orders that a {@link BookSide} had at one moment, best first and a few at a time, while trading goes on.
 *
 * <p>A cursor goes through the side as it is now, and passes over orders that came later. An order is copied just before
 * it first changes or leaves (copy-on-write). The copy waits in front of the order, or once that has left in front of the
 * next one, and is written when the cursor arrives there. A copy that is made behind the cursor is never written.
 */
public final class SideSnapshot {
    /** Where the orders go. */
    public interface Target {
        void write(BookOrder order);

        /** Returns what will write the order as it is now. */
        Runnable copy(BookOrder order);

        /** Follows each copy. It may write more of any side. */
        void onCopied();
    }

    private final BookSide side;
    private final long lastOrderId;
    private final Target target;

    /** By the id of the order that they wait in front of. */
    private final LongObjectHashMap<WaitingCopies> waiting = new LongObjectHashMap<>(0);

    private final WaitingCopies afterLastOrder = new WaitingCopies();
    private @Nullable BookOrder cursor;

    /** Between blocks, given the id of the order that was opened last. It has no effect until it is started. */
    public SideSnapshot(BookSide side, long lastOrderId, Target target) {
        this.side = side;
        this.lastOrderId = lastOrderId;
        this.target = target;
        cursor = side.first();
    }

    /** From now on the side tells of its changes, until its last order has been written. */
    public void start() {
        side.snapshot = this;
    }

    /** Writes the next order, or returns false if all have been written. */
    public boolean writeNext() {
        for (BookOrder order = cursor; order != null; order = cursor) {
            WaitingCopies copies = waiting.isEmpty() ? null : waiting.get(order.id);
            if (copies != null && copies.writeFirst()) {
                return true;
            }
            boolean isDue = isUnchanged(order, copies);
            if (copies != null) {
                waiting.remove(order.id);
            }
            cursor = after(order);
            if (isDue) {
                target.write(order);
                return true;
            }
        }
        side.snapshot = null;
        waiting.clear();
        return afterLastOrder.writeFirst();
    }

    /** Leaves out an order that is about to join the side, and that waited in another at the start. */
    void passOver(BookOrder order) {
        if (order.id <= lastOrderId) {
            waitingBefore(order).endWithOwn(() -> {});
        }
    }

    void beforeChange(BookOrder order) {
        if (isUnchanged(order, waiting.get(order.id))) {
            waitingBefore(order).endWithOwn(target.copy(order));
            target.onCopied();
        }
    }

    void beforeRemove(BookOrder order) {
        beforeChange(order);
        WaitingCopies copies = waiting.remove(order.id);
        BookOrder next = after(order);
        if (copies != null && next != cursor) {
            (next == null ? afterLastOrder : waitingBefore(next)).prepend(copies);
        }
        if (order == cursor) {
            cursor = next;
        }
    }

    /** Whether the order was there at the start, and has no copy. */
    private boolean isUnchanged(BookOrder order, @Nullable WaitingCopies copies) {
        return order.id <= lastOrderId && (copies == null || !copies.endsWithOwn());
    }

    private WaitingCopies waitingBefore(BookOrder order) {
        return waiting.getIfAbsentPut(order.id, WaitingCopies::new);
    }

    /** A liquidation queues a draft for a moment, which has no id to wait under yet. */
    private static @Nullable BookOrder after(BookOrder order) {
        BookOrder next = BookSide.after(order);
        return next != null && next.isDraft() ? after(next) : next;
    }
}
