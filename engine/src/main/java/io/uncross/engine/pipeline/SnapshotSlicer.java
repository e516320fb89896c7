package io.uncross.engine.pipeline;

import java.io.IOException;

/** Has the journal copy a snapshot on the engine's thread, a slice in each duty cycle, and notes the longest pause. */
final class SnapshotSlicer {
    private final Replica replica;
    private final Journal journal;
    private final LatencyHistogram pauses;
    private boolean copying;
    private long longestNanos;

    SnapshotSlicer(Replica replica, Journal journal, LatencyHistogram pauses) {
        this.replica = replica;
        this.journal = journal;
        this.pauses = pauses;
    }

    /** Returns false if a block is open, and the snapshot has to wait. */
    boolean tryBegin() throws IOException {
        if (replica.blockOpen()) {
            return false;
        }
        long start = System.nanoTime();
        journal.snapshot(replica);
        longestNanos = 0;
        copySlice(start);
        return true;
    }

    /** Returns the amount of work done. */
    int doWork() {
        if (!copying) {
            return 0;
        }
        copySlice(System.nanoTime());
        return 1;
    }

    private void copySlice(long startNanos) {
        copying = !journal.continueSnapshot();
        longestNanos = Math.max(longestNanos, System.nanoTime() - startNanos);
        if (!copying) {
            pauses.record(longestNanos);
        }
    }
}
