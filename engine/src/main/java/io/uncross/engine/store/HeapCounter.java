package io.uncross.engine.store;

/** Adds up the {@link HeapCost} of things that are spread over many owners. */
public final class HeapCounter {
    private long bytes;

    public void add(long change) {
        bytes += change;
    }

    public long bytes() {
        return bytes;
    }
}
