package io.uncross.engine.pipeline;

import java.util.Arrays;
import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;
import org.agrona.concurrent.status.CountersReader;

/** Makes Agrona counters for use within this process. Their memory lasts for as long as one of them is reachable. */
public final class LocalCounters {
    private LocalCounters() {}

    /** Each starts at 0 and has cache lines of its own, so that the writers of two do not slow each other down. */
    public static AtomicCounter[] allocate(int count) {
        UnsafeBuffer values = new UnsafeBuffer(
                BufferUtil.allocateDirectAligned(count * CountersReader.COUNTER_LENGTH, BitUtil.CACHE_LINE_LENGTH));
        AtomicCounter[] counters = new AtomicCounter[count];
        Arrays.setAll(counters, id -> new AtomicCounter(values, id));
        return counters;
    }

    public static AtomicCounter startingAt(long value) {
        AtomicCounter counter = allocate(1)[0];
        counter.set(value);
        return counter;
    }
}
