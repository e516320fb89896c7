package io.uncross.engine.pipeline;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** How long something took, counted by powers of two. One thread records, and any may read. */
public final class LatencyHistogram {
    /** Bucket b counts the durations below 2^b nanoseconds that no earlier bucket does. */
    public static final int BUCKETS = Long.SIZE;

    private final AtomicLongArray buckets = new AtomicLongArray(BUCKETS);
    private final AtomicLong count = new AtomicLong();
    private final AtomicLong totalNanos = new AtomicLong();

    LatencyHistogram() {}

    void recordSince(long startNanos) {
        long nanos = Math.max(0, System.nanoTime() - startNanos);
        int bucket = Long.SIZE - Long.numberOfLeadingZeros(nanos);
        buckets.setRelease(bucket, buckets.getPlain(bucket) + 1);
        totalNanos.setRelease(totalNanos.getPlain() + nanos);
        count.setRelease(count.getPlain() + 1);
    }

    public long count() {
        return count.get();
    }

    public long totalNanos() {
        return totalNanos.get();
    }

    public long countIn(int bucket) {
        return buckets.get(bucket);
    }
}
