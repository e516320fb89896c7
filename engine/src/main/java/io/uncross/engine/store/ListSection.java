package io.uncross.engine.store;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A section that has an entry for each of some things, such as the markets that use a feature. */
public record ListSection<T>(
        String name, Supplier<List<T>> inUse, BiConsumer<T, StateWriter> writeEntry, Consumer<StateReader> readEntry)
        implements SnapshotSection {
    @Override
    public boolean isEmpty() {
        return inUse.get().isEmpty();
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(inUse.get(), entry -> writeEntry.accept(entry, out));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> readEntry.accept(in));
    }
}
