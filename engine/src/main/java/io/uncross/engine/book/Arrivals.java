package io.uncross.engine.book;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One side's new limit orders of the block, by arrival, with a gap for each that has left. */
final class Arrivals {
    private @Nullable Order[] orders = new Order[16];
    private int count;

    int count() {
        return count;
    }

    /** A new order, or null if it has left. */
    @Nullable
    Order get(int index) {
        return orders[index];
    }

    void add(Order order) {
        if (count == orders.length) {
            orders = Arrays.copyOf(orders, 2 * count);
        }
        order.arrivalSlot = count;
        orders[count++] = order;
    }

    void remove(Order order) {
        orders[order.arrivalSlot] = null;
    }

    /** Files each order behind those that rest at its price, and closes the gaps here. */
    void mergeInto(Ladder resting) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            Order order = orders[i];
            if (order != null) {
                order.arrivalSlot = kept;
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
