package io.uncross.journal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes one snapshot at a time. The engine's thread only copies the state to memory. A thread of its own stores the
 * copy, and not before the journal is durable that far, so that no snapshot is ever ahead of the journal.
 */
final class SnapshotWriter {
    private static final int KEPT = 3;
    private static final long REQUEST_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final DirectoryLayout layout;
    private final FormatGuard format;
    private final File request;
    private final ChunkedBytes copy = new ChunkedBytes();
    private long polledNanos = System.nanoTime();
    private CompletableFuture<Void> storing = CompletableFuture.allOf();
    private boolean copyAnswersRequest;
    private int copyStateVersion;
    private volatile @Nullable Snapshot copied;
    private volatile boolean busy;
    private volatile boolean requested;
    private volatile long storedSequence;

    SnapshotWriter(DirectoryLayout layout, FormatGuard format, long storedSequence) {
        this.layout = layout;
        this.format = format;
        this.storedSequence = storedSequence;
        request = layout.snapshotRequest().toFile();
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

    /** On the engine's thread, when not busy. */
    void copy(Replica replica) throws IOException {
        busy = true;
        copyAnswersRequest = requested;
        copyStateVersion = replica.stateVersion();
        copy.reset();
        Snapshot.write(replica, copy);
        copied = Snapshot.at(layout, replica.sequence());
    }

    /** On the thread that forces the journal. Throws if an earlier snapshot could not be stored. */
    void onDurable(long sequence) {
        if (storing.isCompletedExceptionally()) {
            await();
        }
        Snapshot snapshot = copied;
        if (snapshot != null && snapshot.sequence() <= sequence) {
            copied = null;
            storing = CompletableFuture.runAsync(
                    () -> store(snapshot), task -> new Thread(task, "uncross-snapshot").start());
        }
        if (!busy && !requested && System.nanoTime() - polledNanos >= REQUEST_POLL_NANOS) {
            polledNanos = System.nanoTime();
            requested = request.exists();
        }
    }

    /** Waits for the snapshot that is being stored, if any. */
    void await() {
        try {
            storing.join();
        } catch (CompletionException e) {
            // A new one each time, since an exception cannot suppress itself.
            throw e.getCause() instanceof UncrossException named
                    ? UncrossException.failed(String.valueOf(named.getMessage()))
                    : e;
        }
    }

    private void store(Snapshot snapshot) {
        try {
            // An exchange with no command is still new, and its next start may give it other rules.
            if (snapshot.sequence() > 0) {
                format.beforeSnapshot(snapshot.sequence(), copyStateVersion);
                snapshot.store(copy.content());
            }
            storedSequence = snapshot.sequence();
            List<Snapshot> all = Snapshot.list(layout);
            for (Snapshot old : all.subList(Math.min(KEPT, all.size()), all.size())) {
                Files.delete(old.file());
            }
            if (copyAnswersRequest) {
                Files.deleteIfExists(layout.snapshotRequest());
                requested = false;
            }
            busy = false;
        } catch (IOException e) {
            throw UncrossException.failed("cannot write " + snapshot.file(), e);
        }
    }
}
