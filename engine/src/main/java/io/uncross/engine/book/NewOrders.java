package io.uncross.engine.book;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One side's new limit orders of the block, by arrival, with a gap for each that has left. */
public final class NewOrders {
    private @Nullable BookOrder[] orders = new BookOrder[16];
    private int count;

    public int count() {
        return count;
    }

    /** A new order, or null if it has left. */
    public @Nullable BookOrder get(int index) {
        return orders[index];
    }

    void add(BookOrder order) {
        if (count == orders.length) {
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
                order.newOrderSlot = kept;
                orders[kept++] = order;
                resting.add(order, order.price);
            }
        }
        count = kept;
    }

    void clear() {
        count = 0;
    }
}
