package io.uncross.engine.book;

import java.util.ArrayList;
import java.util.function.Supplier;

/** Keeps objects for reuse. The last one returned is the first one taken, so it is likely to be in the cache. */
public final class ObjectPool<T> {
    private final Supplier<T> factory;
    private final ArrayList<T> free = new ArrayList<>();

    public ObjectPool(Supplier<T> factory) {
        this.factory = factory;
    }

    public T acquire() {
        return free.isEmpty() ? factory.get() : free.remove(free.size() - 1);
    }

    public void release(T item) {
        free.add(item);
    }
}
