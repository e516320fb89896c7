package io.uncross.engine.book;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps objects for reuse. The last one returned is the first one taken, so it is likely to be in the cache. */
public final class ObjectPool<T> {
    /** The most that the free objects take between blocks. */
    static final int MAX_FREE_BYTES = 4 << 20;

    private static final int FIRST_SIZE = 16;

    private final Supplier<T> factory;
    private final Consumer<T> dropLinks;
    private final int bytesEach;
    private final int maxFree;
    private final BookPools pools;

    /** The free objects come first. Behind them may lie some that are in use. */
    private @Nullable Object[] slots = new Object[FIRST_SIZE];

    private int free;

    /** Those in use and those that are free. */
    private long existing;

    ObjectPool(BookPools pools, Supplier<T> factory, Consumer<T> dropLinks, int bytesEach) {
        this.pools = pools;
        this.factory = factory;
        this.dropLinks = dropLinks;
        this.bytesEach = bytesEach;
        maxFree = MAX_FREE_BYTES / bytesEach;
    }

    public T acquire() {
        return free == 0 ? create() : get(--free);
    }

    public void release(T item) {
        if (free == slots.length) {
            grow();
        }
        slots[free++] = item;
    }

    public long inUse() {
        return existing - free;
    }

    long bytesInUse() {
        return inUse() * bytesEach;
    }

    /** Leaves any surplus to the collector. */
    void dropSurplus() {
        if (slots.length <= maxFree) {
            return;
        }
        dropLinks();
        int kept = Math.min(free, maxFree / 2);
        existing -= free - kept;
        free = kept;
        slots = Arrays.copyOf(slots, maxFree);
        Arrays.fill(slots, free, maxFree, null);
    }

    /** Free objects still point at their old neighbours, which would keep those alive. */
    void dropLinks() {
        for (int i = 0; i < free; i++) {
            dropLinks.accept(get(i));
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Only release puts anything there.
    private T get(int slot) {
        return (T) slots[slot];
    }

    private void grow() {
        if (free >= maxFree) {
            pools.onSurplus();
        }
        slots = Arrays.copyOf(slots, free < maxFree ? Math.min(2 * free, maxFree) : 2 * free);
    }

    private T create() {
        existing++;
        return factory.get();
    }
}
