package io.uncross.gateway.metrics;

import io.uncross.engine.pipeline.LocalCounters;
import org.agrona.concurrent.status.AtomicCounter;

/** One counter for each constant of an enum. */
final class EnumCounters<E extends Enum<E>> {
    private final AtomicCounter[] counters;

    EnumCounters(Class<E> type) {
        counters = LocalCounters.allocate(type.getEnumConstants().length);
    }

    @SuppressWarnings("EnumOrdinal") // The index is never stored.
    AtomicCounter of(E key) {
        return counters[key.ordinal()];
    }
}
