package io.uncross.engine.book;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One side's new limit orders of the block, by arrival, with a gap for each that has left. */
public final class NewOrders {
    private static final int FIRST_SIZE = 16;

    private final BookPools pools;

    private @Nullable BookOrder[] orders = new BookOrder[FIRST_SIZE];
    private int count;

    NewOrders(BookPools pools) {
        this.pools = pools;
    }

    public int count() {
        return count;
    }

    /** A new order, or null if it has left. */
    public @Nullable BookOrder get(int index) {
        return orders[index];
    }

    /** The same, and it leaves a gap. */
    public @Nullable BookOrder take(int index) {
        BookOrder order = orders[index];
        orders[index] = null;
        return order;
    }

    void add(BookOrder order) {
        if (count == orders.length) {
            pools.onArrayResized(count);
            orders = Arrays.copyOf(orders, 2 * count);
        }
        order.newOrderSlot = count;
        orders[count++] = order;
    }

    void remove(BookOrder order) {
        orders[order.newOrderSlot] = null;
    }

    /** Queues each order behind those that rest at its price, and closes the gaps here. */
    void mergeInto(BookSide resting) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            BookOrder order = orders[i];
            if (order != null) {
                orders[i] = null;
                order.newOrderSlot = kept;
                orders[kept++] = order;
                resting.add(order, order.price);
            }
        }
        count = kept;
    }

    /** Undoes {@link #mergeInto}. */
    void unmerge() {
        for (int i = 0; i < count; i++) {
            BookOrder order = orders[i];
            if (order != null) {
                BookSide.remove(order);
            }
        }
    }

    /** Follows the taking or the removal of each order. */
    void clear() {
        if (orders.length > BookPools.MAX_KEPT_ARRAY_LENGTH) {
            pools.onArrayResized((long) FIRST_SIZE - orders.length);
            orders = new BookOrder[FIRST_SIZE];
        }
        count = 0;
    }

    /** Reads where the next order will go. */
    int peek() {
        return orders[Math.min(count, orders.length - 1)] == null ? 0 : 1;
    }
}
