package io.uncross.engine.orders;

import io.uncross.protocol.sbe.ItemList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One list of a batch: orders to cancel, or orders to create. Its items are reused from one batch to the next. */
final class BatchItems<T> {
    final OrderHandler handler;

    private final Supplier<T> factory;
    private final List<T> items = new ArrayList<>();
    private ItemList name = ItemList.NONE;
    private int size;

    BatchItems(OrderHandler handler, Supplier<T> factory) {
        this.handler = handler;
        this.factory = factory;
    }

    /** Empties it, for the list that has this name in the next command. */
    void start(ItemList listName) {
        name = listName;
        size = 0;
    }

    /** Adds an item, for the caller to read into. */
    T add() {
        if (size == items.size()) {
            items.add(factory.get());
        }
        return items.get(size++);
    }

    ItemList name() {
        return name;
    }

    int size() {
        return size;
    }

    T get(int index) {
        return items.get(index);
    }
}
