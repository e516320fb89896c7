package io.uncross.engine.book;

import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Keeps objects for reuse. The last one returned is the first one taken, so it is likely to be in the cache. */
public final class ObjectPool<T> {
    /** The most that the free objects take between blocks. */
    static final int MAX_FREE_BYTES = 4 << 20;

    private final Supplier<T> factory;
    private final Consumer<T> dropLinks;
    private final int bytesEach;
    private final int maxFree;
    private final ArrayList<T> free = new ArrayList<>();

    /** Those in use and those that are free. */
    private long existing;

    ObjectPool(Supplier<T> factory, Consumer<T> dropLinks, int bytesEach) {
        this.factory = factory;
        this.dropLinks = dropLinks;
        this.bytesEach = bytesEach;
        maxFree = MAX_FREE_BYTES / bytesEach;
    }

    public T acquire() {
        return free.isEmpty() ? create() : free.remove(free.size() - 1);
    }

    public void release(T item) {
        free.add(item);
    }

    public long inUse() {
        return existing - free.size();
    }

    long bytesInUse() {
        return inUse() * bytesEach;
    }

    /** Returns whether it had a surplus, which it leaves to the collector. */
    boolean dropSurplus() {
        if (free.size() <= maxFree) {
            return false;
        }
        dropLinks();
        existing -= free.size() - maxFree / 2;
        free.subList(maxFree / 2, free.size()).clear();
        free.trimToSize();
        return true;
    }

    /** Free objects still point at their old neighbours, which would keep those alive. */
    void dropLinks() {
        free.forEach(dropLinks);
    }

    private T create() {
        existing++;
        return factory.get();
    }
}
