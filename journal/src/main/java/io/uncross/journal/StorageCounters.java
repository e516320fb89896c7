package io.uncross.journal;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;

/** What has happened to a data directory since it was opened. Any thread may read it. */
public final class StorageCounters {
    private final AtomicLong snapshots = new AtomicLong();
    private final AtomicLong snapshotFailures = new AtomicLong();
    private final int damagedSegments;
    private volatile long snapshotTimestampSeconds;
    private volatile long snapshotNanos;

    StorageCounters(int damagedSegments, long snapshotTimestampSeconds) {
        this.damagedSegments = damagedSegments;
        this.snapshotTimestampSeconds = snapshotTimestampSeconds;
    }

    /** How many snapshots have been stored. */
    public long snapshots() {
        return snapshots.get();
    }

    /** How many snapshots could not be stored, as for lack of disk or memory. */
    public long snapshotFailures() {
        return snapshotFailures.get();
    }

    /** The Unix time at which the newest snapshot was stored, also by an earlier process; 0 if there is none. */
    public long snapshotTimestampSeconds() {
        return snapshotTimestampSeconds;
    }

    /** How long the newest snapshot of this process took, from its start until it was on disk; 0 if there is none. */
    public long snapshotNanos() {
        return snapshotNanos;
    }

    /** At how many places the start passed over a damaged or missing segment that its snapshot covers. */
    public long damagedSegments() {
        return damagedSegments;
    }

    void onSnapshot(long nanos) {
        snapshotNanos = nanos;
        snapshotTimestampSeconds = Instant.now().getEpochSecond();
        snapshots.incrementAndGet();
    }

    void onSnapshotFailure() {
        snapshotFailures.incrementAndGet();
    }
}
