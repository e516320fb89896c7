package io.uncross.journal;

/** Hears how a data directory is being recovered. */
@FunctionalInterface
public interface RecoveryListener {
    /** Something was wrong, and recovery got past it with no acknowledged command lost. */
    void onWarning(String message);

    /** The journal has been read up to a sequence, out of at least so many. */
    default void onProgress(long sequence, long total) {}

    /** The state came from the snapshot at one sequence, 0 for none, and the journal up to the other. */
    default void onRecovered(long snapshotSequence, long sequence) {}
}
