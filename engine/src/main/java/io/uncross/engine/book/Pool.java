package io.uncross.engine.book;

import java.util.ArrayList;
import java.util.function.Supplier;

/** Keeps objects for reuse. The last one returned is the first one taken, so it is likely to be in the cache. */
public final class Pool<T> {
    private final Supplier<T> factory;
    private final ArrayList<T> spare = new ArrayList<>();

    public Pool(Supplier<T> factory) {
        this.factory = factory;
    }

    public T take() {
        return spare.isEmpty() ? factory.get() : spare.remove(spare.size() - 1);
    }

    public void give(T item) {
        spare.add(item);
    }
}
