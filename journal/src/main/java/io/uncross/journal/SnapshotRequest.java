package io.uncross.journal;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Gets a snapshot taken, by the node that runs in a directory or else here. */
public final class SnapshotRequest {
    private static final long POLL_MILLIS = 20;

    private SnapshotRequest() {}

    /** Returns the snapshot once it is on disk. */
    public static Snapshot take(Path directory, Duration timeout, RecoveryListener listener)
            throws IOException, InterruptedException {
        History history = History.open(directory);
        try (DataDirectory stopped = DataDirectory.openEvenIfMember(directory, StorageSettings.DEFAULT, listener)) {
            stopped.snapshot();
        } catch (DirectoryInUseException running) {
            askNode(new DirectoryLayout(directory), timeout);
        }
        List<Snapshot> snapshots = history.snapshots();
        if (snapshots.isEmpty()) {
            throw UncrossException.failed(directory + " has no snapshot, since no command has been applied");
        }
        return snapshots.get(0);
    }

    private static void askNode(DirectoryLayout layout, Duration timeout) throws IOException, InterruptedException {
        Path request = layout.snapshotRequest();
        Files.deleteIfExists(layout.snapshotFailure());
        // The node tells a new request from one that failed by the time of the file.
        long earlierMillis = request.toFile().lastModified();
        while (Files.write(request, new byte[0]).toFile().lastModified() == earlierMillis && Files.exists(request)) {
            Thread.sleep(POLL_MILLIS);
        }
        long start = System.nanoTime();
        while (Files.exists(request)) {
            if (Files.exists(layout.snapshotFailure())) {
                String why = DurableFiles.readNote(layout.snapshotFailure());
                Files.deleteIfExists(request);
                throw UncrossException.failed(
                        "the node took no snapshot: " + (why.isEmpty() ? "its log says why" : why));
            }
            if (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
                throw UncrossException.failed("the node took no snapshot within " + timeout.toSeconds()
                        + " s; it takes one only between blocks, and the request stands in " + request);
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
