package io.uncross.engine.book;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders by price and then by arrival: a side of a book, a side's waiting market orders, or conditional orders by
 * their trigger.
 */
public final class BookSide {
    private final boolean highestFirst;
    private final BookPools pools;
    private final PriceTree tree;

    /** A book notes its changed levels here until they are published. Other sides let an emptied level go at once. */
    private final @Nullable ChangedLevels changes;

    /** Low bits of a price that no two prices on the tick differ by alone. Dropping them keeps the tree dense. */
    private int keyShift;

    /** The best level that has an order. Most blocks ask only for its price, which is kept here to spare a cache miss. */
    private @Nullable PriceLevel best;

    private long bestPrice = OrderBook.NO_PRICE;
    private long bestKey;

    /** Whether a leaf has lost its last order since the changes were published. */
    private boolean hasEmptiedLeaf;

    /** While a snapshot has yet to write some of the orders here. */
    @Nullable
    SideSnapshot snapshot;

    public BookSide(boolean highestFirst, BookPools pools) {
        this(highestFirst, pools, null);
    }

    BookSide(boolean highestFirst, BookPools pools, @Nullable ChangedLevels changes) {
        this.highestFirst = highestFirst;
        this.pools = pools;
        this.changes = changes;
        tree = new PriceTree(pools);
    }

    public boolean isEmpty() {
        return best == null;
    }

    public @Nullable PriceLevel best() {
        return best;
    }

    /** The best price, or {@link OrderBook#NO_PRICE}. */
    long bestPrice() {
        return bestPrice;
    }

    public @Nullable BookOrder first() {
        return best == null ? null : best.first;
    }

    /** The best level with an order that is not better than a price by a tick or more. */
    @Nullable
    PriceLevel levelFrom(long price) {
        return tree.firstFrom(key(price));
    }

    /** The level of a price, even an empty one. */
    @Nullable
    PriceLevel levelAt(long price) {
        return tree.find(key(price));
    }

    /** The order that comes next in the side of this one. */
    public static @Nullable BookOrder after(BookOrder order) {
        if (order.behind != null) {
            return order.behind;
        }
        PriceLevel next = PriceTree.after(requireNonNull(order.level));
        return next == null ? null : next.first;
    }

    /** The next level that has an order. */
    public static @Nullable PriceLevel after(PriceLevel level) {
        return PriceTree.after(level);
    }

    /** The price that an order is sorted by: its own, or its trigger. */
    public static long sortPrice(BookOrder order) {
        return requireNonNull(order.level).price;
    }

    /** A copy of the orders, best first, for rare work that cancels as it goes. */
    public List<BookOrder> toList() {
        List<BookOrder> orders = new ArrayList<>();
        for (BookOrder order = first(); order != null; order = after(order)) {
            orders.add(order);
        }
        return orders;
    }

    public void add(BookOrder order, long price) {
        long key = key(price);
        PriceLevel level = tree.find(key);
        if (level == null) {
            level = newLevel(price, key);
        }
        PriceTree.markOccupied(level);
        if (key < bestKey || best == null) {
            setBest(level);
        }
        level.append(order);
        noteChange(level);
    }

    /** Must come before a change of anything that a snapshot stores of an order. */
    public static void beforeChange(BookOrder order) {
        PriceLevel level = order.level;
        if (level != null && level.side.snapshot != null) {
            level.side.snapshot.beforeChange(order);
        }
    }

    /** Takes an order out of its side, if it is in one. */
    public static void remove(BookOrder order) {
        PriceLevel level = order.level;
        if (level != null) {
            if (level.side.snapshot != null) {
                level.side.snapshot.beforeRemove(order);
            }
            level.unlink(order);
            if (level.first == null) {
                level.side.onEmptied(level);
            }
            level.side.noteChange(level);
        }
    }

    /** Takes a part of what is unfilled off an order, which keeps its turn. A new order is in no side yet. */
    public static void reduce(BookOrder order, long quantity) {
        beforeChange(order);
        PriceLevel level = order.level;
        if (level != null) {
            level.addQuantity(-quantity);
            level.side.noteChange(level);
        }
        order.unfilled -= quantity;
    }

    /** Counts what the round matched of an order as filled. */
    public static void fill(BookOrder order) {
        beforeChange(order);
        PriceLevel level = requireNonNull(order.level);
        level.addQuantity(-order.matched);
        level.side.noteChange(level);
        order.unfilled -= order.matched;
        order.matched = 0;
    }

    /** Tells the listener each level whose quantity has changed since the last call. */
    <M> void publishChanges(M market, OrderBook.LevelListener<M> listener) {
        ChangedLevels levels = requireNonNull(changes);
        for (int i = 0; i < levels.count(); i++) {
            PriceLevel level = levels.take(i);
            level.changed = false;
            if (level.published != level.quantity()) {
                level.published = level.quantity();
                listener.onLevel(market, highestFirst, level.price, level.published);
            }
            if (hasEmptiedLeaf && level.node.occupied == 0) {
                pools.emptyLeaves.add(level.node);
            }
        }
        levels.clear();
        hasEmptiedLeaf = false;
    }

    /**
     * A book's empty levels stay while an order is near them, and a little longer. This lets go of those in a leaf with no order, unless they are yet to be published.
     */
    void discardEmptyLevels(PriceTree.Node leaf) {
        for (long slots = leaf.occupied == 0 ? leaf.present : 0; slots != 0; slots &= slots - 1) {
            PriceLevel level = leaf.levels[Long.numberOfTrailingZeros(slots)];
            if (!level.changed) {
                discard(level);
            }
        }
    }

    private PriceLevel newLevel(long price, long key) {
        PriceLevel level = pools.levels.acquire();
        level.side = this;
        level.price = price;
        PriceTree.attach(level, tree.leafFor(key), key);
        return level;
    }

    private void discard(PriceLevel emptyLevel) {
        tree.detach(emptyLevel);
        pools.levels.release(emptyLevel);
    }

    /** Queues the levels again for prices that are multiples of this tick. None may wait to be published. */
    void rekey(long tick) {
        pools.emptyLeaves.discardAll();
        List<PriceLevel> levels = new ArrayList<>();
        for (PriceLevel level = tree.first(); level != null; level = tree.first()) {
            PriceTree.markEmpty(level);
            tree.detach(level);
            discardEmptyLevels(level.node);
            levels.add(level);
        }
        keyShift = Long.SIZE - 1 - Long.numberOfLeadingZeros(tick);
        for (PriceLevel level : levels) {
            PriceTree.attach(level, tree.leafFor(key(level.price)), key(level.price));
            PriceTree.markOccupied(level);
        }
        setBest(tree.first());
    }

    private void onEmptied(PriceLevel level) {
        hasEmptiedLeaf |= PriceTree.markEmpty(level);
        if (level == best) {
            setBest(PriceTree.after(level));
        }
    }

    private void setBest(@Nullable PriceLevel level) {
        best = level;
        bestPrice = level == null ? OrderBook.NO_PRICE : level.price;
        bestKey = key(bestPrice);
    }

    private long key(long price) {
        return highestFirst ? Long.MAX_VALUE - (price >>> keyShift) : price >>> keyShift;
    }

    private void noteChange(PriceLevel level) {
        if (changes != null) {
            changes.add(level);
        } else if (level.first == null) {
            discard(level);
        }
    }
}
