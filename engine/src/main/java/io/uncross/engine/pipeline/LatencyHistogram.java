package io.uncross.engine.pipeline;

import org.agrona.concurrent.status.AtomicCounter;

/** Counts durations in buckets whose bounds are the powers of two from 1 microsecond to 17 seconds. One thread records. */
public final class LatencyHistogram {
    /** The last bucket, which has no upper bound. */
    public static final int OVERFLOW_BUCKET = 25;

    private static final int FIRST_BOUND_EXPONENT = 10;

    private final AtomicCounter[] buckets = LocalCounters.allocate(OVERFLOW_BUCKET + 1);
    private final AtomicCounter count = LocalCounters.startingAt(0);
    private final AtomicCounter totalNanos = LocalCounters.startingAt(0);

    LatencyHistogram() {}

    /** A bucket counts the durations below its bound that no earlier bucket does. */
    public static long upperBoundNanos(int bucket) {
        return 1L << (FIRST_BOUND_EXPONENT + bucket);
    }

    void recordSince(long startNanos) {
        record(Math.max(0, System.nanoTime() - startNanos));
    }

    void record(long nanos) {
        int bucket = Long.SIZE - Long.numberOfLeadingZeros(nanos >>> FIRST_BOUND_EXPONENT);
        buckets[Math.min(bucket, OVERFLOW_BUCKET)].incrementRelease();
        totalNanos.getAndAddRelease(nanos);
        count.incrementRelease();
    }

    public long count() {
        return count.get();
    }

    public long totalNanos() {
        return totalNanos.get();
    }

    public long countIn(int bucket) {
        return buckets[bucket].get();
    }
}
