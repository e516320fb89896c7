package io.uncross.engine.book;

import org.jspecify.annotations.Nullable;

/**
 * Reads what the book will need for an order, so that it is in the processor's cache by then. It changes nothing. Each
 * method returns a sum of what it read, which means nothing: the caller keeps it only so that the reads are not dropped.
 */
public final class BookReads {
    private BookReads() {}

    public static long order(BookOrder order) {
        return order.id + order.newOrderSlot + (order.hasCid() ? 1 : 0) + (order.level == null ? 0 : 1);
    }

    /** What taking an order out of its level changes. */
    public static long neighbours(BookOrder order) {
        PriceLevel level = order.level;
        return level == null ? 0 : level(level) + links(order.ahead) + links(order.behind);
    }

    /** The lists in which a block notes its work on one side. */
    public static long lists(OrderBook book, boolean buys) {
        return book.newOrders(buys).peek() + book.changedLevels(buys).peek() + book.bestPrice(!buys);
    }

    /** The level that an order of this price would join, if there is one. */
    public static @Nullable PriceLevel levelAt(OrderBook book, boolean buys, long price) {
        return book.resting(buys).levelAt(price);
    }

    public static long level(@Nullable PriceLevel level) {
        return level == null ? 0 : level.slot + (level.first == null ? 0 : 1);
    }

    /** The order behind which a level queues the next. */
    public static long lastOrder(@Nullable PriceLevel level) {
        return level == null ? 0 : links(level.last);
    }

    private static long links(@Nullable BookOrder order) {
        return order == null || order.behind == null ? 0 : 1;
    }
}
