package io.uncross.journal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.engine.pipeline.Journal;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * An exchange that is kept on disk, locked and recovered. Lend {@link #replica()} and {@link #journal()} to a pipeline,
 * or, while no pipeline runs, call {@link #apply} and {@link #sync()}. Every failure is an {@link UncrossException}.
 */
public final class DataDirectory implements AutoCloseable {
    private static final int BATCH_BYTES = 32 * 1024;

    private final DirectoryLayout layout;
    private final DirectoryLock lock;
    private final FormatGuard format;
    private final int firstRulesVersion;
    private final Replica replica;
    private final StorageCounters counters;
    private final ChronicleJournal journal;
    private final UnsafeBuffer batch = new UnsafeBuffer(new byte[RecordLayout.MAX_LENGTH - RecordLayout.BODY]);
    private int batchCount;
    private int batchLength;
    private long failedSnapshotSequence = -1;
    private boolean closed;

    private DataDirectory(
            DirectoryLayout layout, DirectoryLock lock, StorageSettings settings, RecoveryListener listener)
            throws IOException {
        this.layout = layout;
        this.lock = lock;
        if (layout.isBlank()) {
            layout.create();
        }
        format = new FormatGuard(layout, layout.checkFormat());
        JournalRecovery.RecoveredState recovered = new JournalRecovery(layout, settings.rulesVersion(), listener).run();
        replica = recovered.replica();
        firstRulesVersion = recovered.firstRulesVersion();
        File snapshot = Snapshot.at(layout, recovered.snapshotSequence()).file().toFile();
        counters = new StorageCounters(recovered.damagedSegments(), MILLISECONDS.toSeconds(snapshot.lastModified()));
        journal = new ChronicleJournal(layout, settings, format, counters, recovered);
    }

    public static DataDirectory open(Path directory, RecoveryListener listener) {
        return open(directory, StorageSettings.DEFAULT, listener);
    }

    /** Creates the directory, or recovers it. If that is refused, nothing in it has changed. */
    public static DataDirectory open(Path directory, StorageSettings settings, RecoveryListener listener) {
        if (Files.exists(new DirectoryLayout(directory).membership())) {
            throw UncrossException.unusable(
                    directory + " belongs to a member of a cluster, and alone it would leave the"
                            + " cluster's history: serve it with --cluster, or see docs/cluster.md for making it a single node");
        }
        return openEvenIfMember(directory, settings, listener);
    }

    /** The same for a caller that applies no command but those of the cluster's log. */
    public static DataDirectory openEvenIfMember(Path directory, StorageSettings settings, RecoveryListener listener) {
        DirectoryLayout layout = new DirectoryLayout(directory);
        try {
            if (!Files.exists(directory)) {
                Files.createDirectories(directory);
            } else if (!Files.isDirectory(directory) || Files.exists(layout.format())) {
                // A newer format may lock in another way, so not even the lock is touched.
                layout.checkFormat();
            }
            DirectoryLock lock = DirectoryLock.acquire(layout);
            try {
                return new DataDirectory(layout, lock, settings, listener);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw UncrossException.ofFile("cannot open the data directory " + directory, e);
        }
    }

    public Path path() {
        return layout.root();
    }

    /** As of now. It rises before anything is stored that the format cannot hold. Any thread may ask. */
    public int formatVersion() {
        return format.format().version;
    }

    /** The rules that the journal began with. The replica has those in force. */
    public int firstRulesVersion() {
        return firstRulesVersion;
    }

    /**
     * Makes this the directory of a member, for good, and returns the place for the cluster's own files.
     *
     * @param member says which member of which cluster; a later start that says otherwise is refused
     */
    public Path join(String member) {
        Path file = layout.membership();
        Path cluster = file.resolveSibling("");
        try {
            if (!Files.exists(file)) {
                Files.createDirectories(cluster);
                DurableFiles.writeAtomically(file, List.of(StandardCharsets.UTF_8.encode(member + "\n")));
                DurableFiles.force(layout.root());
            }
            String stored = Files.readString(file).strip();
            if (!stored.equals(member)) {
                throw UncrossException.unusable(layout.root() + " belongs to " + stored + ", not to " + member);
            }
            return cluster;
        } catch (IOException e) {
            throw UncrossException.ofFile("cannot use " + file, e);
        }
    }

    public StorageCounters counters() {
        return counters;
    }

    public Replica replica() {
        return replica;
    }

    /** The journal, with all that has been applied on disk, and ready to append without delay. */
    public Journal journal() {
        sync();
        journal.prepare();
        return journal;
    }

    /**
     * Applies a validated command or query, delivers its events, and tells whether it was accepted. A command is
     * journaled, but is durable, and its events fit to show, only after {@link #sync()}.
     */
    public boolean apply(DirectBuffer buffer, int offset, int length) {
        if (batchLength + length > BATCH_BYTES) {
            appendBatch();
        }
        boolean accepted = replica.apply(buffer, offset);
        if (Templates.isCommand(Templates.templateId(buffer, offset))) {
            batch.putInt(batchLength, length, ByteOrder.LITTLE_ENDIAN);
            batch.putBytes(batchLength + RecordLayout.COMMAND_PREFIX, buffer, offset, length);
            batchLength += RecordLayout.COMMAND_PREFIX + length;
            batchCount++;
            if (replica.sequence() % Replica.DIGEST_INTERVAL == 0) {
                appendBatch();
                journal.appendDigest(replica.sequence(), replica.digest());
            }
            if (!replica.blockOpen() && journal.snapshotDue()) {
                snapshotOrWarn();
            }
        }
        replica.flush();
        return accepted;
    }

    /** Returns when every command so far is on disk. */
    public void sync() {
        appendBatch();
        journal.force(journal.appended());
    }

    /** Returns when a snapshot of the state is on disk. No block may be open. If it throws for lack of room, the directory is still fit for use. */
    public void snapshot() {
        if (replica.blockOpen()) {
            throw UncrossException.failed("cannot take a snapshot while block " + replica.height() + " is open");
        }
        Optional<UncrossException> failure = trySnapshot();
        if (failure.isPresent()) {
            throw failure.get();
        }
    }

    /**
     * A clean stop: forces the journal, ends it with a digest, and takes a snapshot unless a block is open or there is no room. After a
     * failure it only lets go of the directory, and the next start recovers it.
     */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (lock;
                journal) {
            if (journal.hasFailed()) {
                return;
            }
            sync();
            if (replica.isSound() && replica.sequence() == journal.appended()) {
                journal.appendFinalDigest(replica.digest());
                if (!replica.blockOpen() && failedSnapshotSequence != replica.sequence()) {
                    snapshotOrWarn();
                }
            }
        } catch (IOException e) {
            throw UncrossException.failed("cannot close the journal in " + layout.root(), e);
        }
    }

    private void snapshotOrWarn() {
        trySnapshot().ifPresent(failure -> {
            SnapshotWriter.warn(String.valueOf(failure.getMessage()));
            NodeLog.flush();
        });
    }

    private Optional<UncrossException> trySnapshot() {
        sync();
        try {
            Optional<UncrossException> failure = journal.snapshotNow(replica);
            failedSnapshotSequence = failure.isPresent() ? replica.sequence() : -1;
            return failure;
        } catch (IOException e) {
            throw UncrossException.failed("cannot take a snapshot in " + layout.root(), e);
        }
    }

    private void appendBatch() {
        if (batchCount > 0) {
            journal.append(journal.appended() + 1, batchCount, batch, batchLength);
            batchCount = 0;
            batchLength = 0;
        }
    }
}
