package io.uncross.journal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes one snapshot at a time. The engine's thread only copies the state to memory outside the heap, in slices between
 * commands. A thread of its own stores the copy, and not before the journal is durable that far, so that no snapshot is
 * ever ahead of the journal.
 *
 * <p>The journal has all that a snapshot has, so a snapshot that finds no room is only reported.
 */
final class SnapshotWriter {
    private static final long REQUEST_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A snapshot leaves the journal as much of the disk as it takes itself, within these bounds. */
    private static final long MIN_BYTES_LEFT = 1 << 20;

    private static final long MAX_BYTES_LEFT = 64 << 20;

    /** About a tenth of a millisecond of work. */
    private static final int ORDERS_PER_SLICE = 256;

    private final DirectoryLayout layout;
    private final FormatGuard format;
    private final StorageCounters counters;
    private final File request;

    private long polledNanos = System.nanoTime();

    /** When the last request that was seen was made. One that failed stays, and counts again only if it is made again. */
    private long requestMillis;

    private CompletableFuture<Void> storing = CompletableFuture.allOf();
    private boolean copyAnswersRequest;
    private @Nullable StateCopy copying;
    private volatile @Nullable StateCopy copied;
    private volatile boolean busy;
    private volatile boolean requested;
    private volatile boolean requestStands;
    private volatile boolean logging;
    private volatile boolean awaited;
    private volatile @Nullable UncrossException failure;
    private volatile long storedSequence;

    SnapshotWriter(DirectoryLayout layout, FormatGuard format, StorageCounters counters, long storedSequence) {
        this.layout = layout;
        this.format = format;
        this.counters = counters;
        this.storedSequence = storedSequence;
        request = layout.snapshotRequest().toFile();
    }

    static void warn(String failure) {
        NodeLog.warn("no snapshot was taken, but the journal keeps every command: " + failure);
    }

    boolean isBusy() {
        return busy;
    }

    /** Whether the operator has asked for a snapshot, by creating a file that goes when it has been stored. */
    boolean isRequested() {
        return requested;
    }

    long storedSequence() {
        return storedSequence;
    }

    /** Why the last snapshot was not stored, or null if it was. */
    @Nullable
    UncrossException failure() {
        return failure;
    }

    /** From now on each stored snapshot has a line in the log. */
    void startLogging() {
        logging = true;
    }

    /**
     * On the engine's thread, when not busy.
     *
     * @param awaited whether the caller reports the {@link #failure()}, which is otherwise logged
     */
    void begin(Replica replica, boolean awaited) throws IOException {
        busy = true;
        this.awaited = awaited;
        copyAnswersRequest = requested;
        copying = new StateCopy(replica);
    }

    /** On the engine's thread. Tells whether the copy is complete, as it is when none has begun. */
    boolean copySlice() {
        if (copying != null && copying.copySlice(ORDERS_PER_SLICE)) {
            copied = copying;
            copying = null;
        }
        return copying == null;
    }

    void completeCopy() {
        while (!copySlice()) { // No command waits, so one slice follows the other.
        }
    }

    /** On the thread that forces the journal. Throws if storing an earlier snapshot met a bug. */
    void onDurable(long sequence) {
        if (storing.isCompletedExceptionally()) {
            await();
        }
        StateCopy copy = copied;
        if (copy != null && copy.sequence <= sequence) {
            copied = null;
            storing = CompletableFuture.runAsync(
                    () -> storeAndReport(copy), task -> new Thread(task, "uncross-snapshot").start());
        }
        if (!busy && !requested && System.nanoTime() - polledNanos >= REQUEST_POLL_NANOS) {
            polledNanos = System.nanoTime();
            long madeMillis = request.lastModified();
            requested = request.exists() && !(requestStands && madeMillis == requestMillis);
            requestMillis = madeMillis;
        }
    }

    /** Waits for the snapshot that is being stored, if any. */
    void await() {
        storing.join();
    }

    /** Gives up a copy that is not complete, and waits for one that is being stored. */
    void close() {
        if (copying != null) {
            copying.free();
        }
        await();
    }

    private void storeAndReport(StateCopy copy) {
        try {
            Snapshot snapshot = Snapshot.at(layout, copy.sequence);
            failure = store(copy, snapshot);
            report(snapshot);
        } catch (OutOfMemoryError e) {
            OutOfMemory.exitIfCauseOf(e);
            throw e;
        }
        if (copyAnswersRequest) {
            requested = false;
        }
        busy = false;
    }

    /** Returns the failure, if any. */
    private @Nullable UncrossException store(StateCopy copy, Snapshot snapshot) {
        String what = "cannot write " + snapshot.file();
        try {
            List<ByteBuffer> content = copy.content();
            // An exchange with no command is still new, and its next start may give it other rules.
            if (snapshot.sequence() > 0) {
                long bytes = copy.size() + Integer.BYTES;
                requireRoom(bytes);
                format.beforeSnapshot(snapshot.sequence(), copy.stateVersion);
                snapshot.store(content);
                long nanos = copy.nanosSinceStart();
                counters.onSnapshot(nanos);
                if (logging) {
                    NodeLog.info("stored the snapshot " + snapshot.file() + " of " + bytes + " bytes in "
                            + TimeUnit.NANOSECONDS.toMillis(nanos) + " ms; the engine paused for at most "
                            + TimeUnit.NANOSECONDS.toMillis(copy.longestPauseNanos()) + " ms");
                }
            }
            storedSequence = snapshot.sequence();
            return null;
        } catch (IOException e) {
            return UncrossException.failed(what, e);
        } finally {
            copy.free();
        }
    }

    /** A snapshot that filled the disk, even for a moment, could fail an append to the journal. */
    private void requireRoom(long bytes) throws IOException {
        long left = Math.min(Math.max(bytes, MIN_BYTES_LEFT), MAX_BYTES_LEFT);
        long free = Files.getFileStore(layout.snapshots()).getUsableSpace();
        if (free < bytes + left) {
            throw new IOException("the disk has " + free + " bytes free, but the snapshot takes " + bytes
                    + " and must leave " + left + " for the journal");
        }
    }

    private void report(Snapshot snapshot) {
        UncrossException failed = failure;
        if (copyAnswersRequest) {
            requestStands = true;
        }
        try {
            if (failed == null) {
                tidyUp();
            } else {
                reportFailure(String.valueOf(failed.getMessage()));
            }
        } catch (IOException e) {
            NodeLog.warn(String.valueOf(UncrossException.failed("cannot update the files beside " + snapshot.file(), e)
                    .getMessage()));
        }
    }

    private void tidyUp() throws IOException {
        try {
            Snapshot.prune(layout);
        } finally {
            Files.deleteIfExists(layout.snapshotFailure());
            if (copyAnswersRequest) {
                Files.deleteIfExists(layout.snapshotRequest());
                requestStands = false;
            }
        }
    }

    /** The request stays, since an earlier release's {@code uncross snapshot} takes its going for success. */
    private void reportFailure(String why) throws IOException {
        counters.onSnapshotFailure();
        if (!awaited) {
            warn(why);
        }
        if (copyAnswersRequest) {
            DurableFiles.writeNote(layout.snapshotFailure(), why);
        }
    }
}
