package io.uncross.engine.book;

import org.jspecify.annotations.Nullable;

/** The orders at one price of a {@link BookSide}, first come first. */
@SuppressWarnings("NullAway.Init") // A pooled level is filled in before each use.
public final class PriceLevel {
    private static final int CARRY_BIT = 62;

    BookSide side;
    PriceTree.Node node;
    int slot;
    long price;

    @Nullable
    BookOrder first;

    @Nullable
    BookOrder last;

    /** The quantity that the public last saw here. */
    long published;

    boolean changed;

    /** Orders that each fit a long may together pass it, so the sum is {@code carries * 2^62 + quantity}. */
    private long quantity;

    private int carries;

    public long price() {
        return price;
    }

    /** The unfilled quantity at this price, or 2^62 if it is more. */
    public long quantity() {
        return carries == 0 ? quantity : 1L << CARRY_BIT;
    }

    boolean hasExactQuantity() {
        return carries == 0;
    }

    void addQuantity(long change) {
        long sum = quantity + change;
        carries += (int) (sum >> CARRY_BIT);
        quantity = sum & ((1L << CARRY_BIT) - 1);
    }

    void append(BookOrder order) {
        order.level = this;
        order.ahead = last;
        order.behind = null;
        if (last == null) {
            first = order;
        } else {
            last.behind = order;
        }
        last = order;
        addQuantity(order.unfilled);
    }

    void unlink(BookOrder order) {
        BookOrder ahead = order.ahead;
        BookOrder behind = order.behind;
        if (ahead == null) {
            first = behind;
        } else {
            ahead.behind = behind;
        }
        if (behind == null) {
            last = ahead;
        } else {
            behind.ahead = ahead;
        }
        order.level = null;
        addQuantity(-order.unfilled);
    }

    @SuppressWarnings("NullAway") // It is in its pool, and is given a node before its next use.
    void dropLinks() {
        node = null;
    }
}
