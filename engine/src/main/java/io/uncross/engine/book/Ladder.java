package io.uncross.engine.book;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders by price and then by arrival: a side of a book, a side's waiting market orders, or conditional orders by
 * their trigger.
 */
public final class Ladder {
    private final boolean highestFirst;
    private final Spares spares;
    private final PriceTree tree;

    /** A book notes its changed levels here until they are published. Other ladders let an emptied level go at once. */
    private final @Nullable ChangedLevels changes;

    /** Low bits of a price that no two prices on the tick differ by alone. Dropping them keeps the tree dense. */
    private int grain;

    public Ladder(boolean highestFirst, Spares spares) {
        this(highestFirst, spares, null);
    }

    Ladder(boolean highestFirst, Spares spares, @Nullable ChangedLevels changes) {
        this.highestFirst = highestFirst;
        this.spares = spares;
        this.changes = changes;
        tree = new PriceTree(spares);
    }

    public boolean isEmpty() {
        return tree.isEmpty();
    }

    public @Nullable Level best() {
        return tree.first();
    }

    public @Nullable Order first() {
        Level best = tree.first();
        return best == null ? null : best.first;
    }

    /** The order that comes next in the ladder of this one. */
    public static @Nullable Order after(Order order) {
        if (order.behind != null) {
            return order.behind;
        }
        Level next = PriceTree.after(requireNonNull(order.level));
        return next == null ? null : next.first;
    }

    /** The price that an order is filed under: its own, or its trigger. */
    public static long filedPrice(Order order) {
        return requireNonNull(order.level).price;
    }

    /** A copy of the orders, best first, for rare work that cancels as it goes. */
    public List<Order> toList() {
        List<Order> orders = new ArrayList<>();
        for (Order order = first(); order != null; order = after(order)) {
            orders.add(order);
        }
        return orders;
    }

    public void add(Order order, long price) {
        long key = key(price);
        PriceTree.Node leaf = tree.leafFor(key);
        Level level = PriceTree.levelIn(leaf, key);
        if (level == null) {
            level = spares.levels.take();
            level.ladder = this;
            level.price = price;
            PriceTree.attach(level, leaf, key);
        }
        PriceTree.markOccupied(level);
        level.append(order);
        noteChange(level);
    }

    /** Takes an order out of its ladder, if it is in one. */
    public static void remove(Order order) {
        Level level = order.level;
        if (level != null) {
            level.unlink(order);
            if (level.first == null) {
                PriceTree.markEmpty(level);
            }
            level.ladder.noteChange(level);
        }
    }

    /** Counts what the round matched of an order as filled. */
    public static void fill(Order order) {
        Level level = requireNonNull(order.level);
        level.addQuantity(-order.matched);
        level.ladder.noteChange(level);
        order.unfilled -= order.matched;
        order.matched = 0;
    }

    /**
     * Quotes come back to the prices that they left, so a book's empty levels stay until no order is near them. This
     * lets go of those in a leaf with no order, unless they are yet to be published.
     */
    void tidy(PriceTree.Node leaf) {
        for (long slots = leaf.occupied == 0 ? leaf.present : 0; slots != 0; slots &= slots - 1) {
            Level level = leaf.levels[Long.numberOfTrailingZeros(slots)];
            if (!level.changed) {
                discard(level);
            }
        }
    }

    private void discard(Level emptyLevel) {
        tree.detach(emptyLevel);
        spares.levels.give(emptyLevel);
    }

    /** Files the levels again for prices that are multiples of this tick. None may wait to be published. */
    void regrade(long tick) {
        List<Level> levels = new ArrayList<>();
        for (Level level = tree.first(); level != null; level = tree.first()) {
            PriceTree.markEmpty(level);
            tree.detach(level);
            tidy(level.node);
            levels.add(level);
        }
        grain = Long.SIZE - 1 - Long.numberOfLeadingZeros(tick);
        for (Level level : levels) {
            PriceTree.attach(level, tree.leafFor(key(level.price)), key(level.price));
            PriceTree.markOccupied(level);
        }
    }

    private long key(long price) {
        return highestFirst ? Long.MAX_VALUE - (price >>> grain) : price >>> grain;
    }

    private void noteChange(Level level) {
        if (changes != null) {
            changes.add(level);
        } else if (level.first == null) {
            discard(level);
        }
    }
}
