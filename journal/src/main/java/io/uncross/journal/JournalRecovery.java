package io.uncross.journal;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Brings back the state of a locked directory. It only reads until it has the state, so a refusal changes nothing. */
final class JournalRecovery {
    record RecoveredState(
            Replica replica,
            long snapshotSequence,
            long bytesSinceSnapshot,
            int firstRulesVersion,
            int damagedSegments) {}

    private record FilePosition(Path file, long position) {}

    private static final int REWRITE_BYTES = 1 << 20;

    private final DirectoryLayout layout;
    private final RecoveryListener listener;
    private final int rulesIfNew;
    private final long markSequence;
    private final boolean stoppedCleanly;
    private final List<Snapshot> damaged = new ArrayList<>();

    JournalRecovery(DirectoryLayout layout, int rulesIfNew, RecoveryListener listener) throws IOException {
        this.layout = layout;
        this.rulesIfNew = rulesIfNew;
        this.listener = listener;
        DurableMark.Value mark = DurableMark.read(layout.mark());
        markSequence = mark.sequence();
        stoppedCleanly = mark.closed();
    }

    RecoveredState run() throws IOException {
        for (Snapshot snapshot : Snapshot.list(layout)) {
            Replica replica;
            try {
                replica = snapshot.restore();
            } catch (DamageException | IOException e) {
                skipDamaged(snapshot, e instanceof DamageException ? e.getMessage() : snapshot.file() + ": " + e);
                continue;
            }
            try {
                return replayOnto(replica);
            } catch (DamageException.Divergence e) {
                skipDamaged(snapshot, snapshot.file() + " does not fit " + e.getMessage());
            }
        }
        RecoveredState result =
                replayOnto(new Replica(JournalScan.rulesAtStart(layout).orElse(rulesIfNew)));
        // With no command the exchange is still new, and the segment that an earlier start began has been dropped.
        return result.replica().sequence() == 0
                ? new RecoveredState(new Replica(rulesIfNew), 0, 0, rulesIfNew, 0)
                : result;
    }

    private void skipDamaged(Snapshot snapshot, @Nullable String why) {
        damaged.add(snapshot);
        listener.onWarning("damaged snapshot: " + why + "; falling back to an older snapshot or the journal");
    }

    /** Records before the snapshot are checked too: an operator should hear of damage while backups still have it. */
    private RecoveredState replayOnto(Replica replica) throws IOException {
        long snapshotSequence = replica.sequence();
        long required = Math.max(markSequence, snapshotSequence);
        JournalScan scan = new JournalScan(layout, 1, snapshotSequence, required);
        List<String> damage = new ArrayList<>();
        if (snapshotSequence > 0) {
            scan.passOverNeedlessDamage(stoppedCleanly && markSequence == snapshotSequence, damage::add);
        }
        try (Replay replay = new Replay(scan, replica, Long.MAX_VALUE)) {
            // The first record that the durable mark does not cover, if there is one.
            AtomicReference<@Nullable FilePosition> firstUnmarked = new AtomicReference<>();
            replay.onRecord(() -> {
                listener.onProgress(scan.sequence(), required);
                if (firstUnmarked.get() == null && scan.sequence() > markSequence) {
                    firstUnmarked.set(
                            new FilePosition(scan.file(), scan.record().position()));
                }
            });
            while (replay.next()) {
                replay.apply();
            }
            JournalScan.End end = Objects.requireNonNull(scan.end());
            int firstRulesVersion = firstRulesVersion(scan, replica);
            dropTail(end, replica.sequence());
            forceLastSegment();
            FilePosition unmarked = firstUnmarked.get();
            if (unmarked != null) {
                rewriteFrom(unmarked.file(), unmarked.position());
            }
            if (unmarked != null || end.fault() != null) {
                writeMark(replica.sequence());
            }
            cleanUpSnapshots();
            for (String fault : damage) {
                listener.onWarning("damaged segment: " + fault + "; the snapshot at sequence " + snapshotSequence
                        + " covers it, but the audit needs it: copy it from a backup");
            }
            listener.onRecovered(snapshotSequence, replica.sequence());
            return new RecoveredState(replica, snapshotSequence, replay.bytes(), firstRulesVersion, damage.size());
        }
    }

    /** The next segment must repeat them. Once the rules may have been raised, the state no longer tells them. */
    private int firstRulesVersion(JournalScan scan, Replica replica) {
        if (scan.firstRulesVersion().isEmpty() && replica.sequence() > 0 && replica.rulesVersion() > 1) {
            throw UncrossException.unusable("no segment in " + layout.journal()
                    + " says under which rules the journal began; put back the last one that was archived");
        }
        return scan.firstRulesVersion().orElse(replica.rulesVersion());
    }

    /** Newest first, so that a crash in here leaves a torn tail again. */
    private void dropTail(JournalScan.End end, long sequence) throws IOException {
        if (end.fault() != null) {
            listener.onWarning("dropped a torn tail after sequence " + sequence + ", which had not been made durable ("
                    + end.fault() + ")");
        }
        for (int i = end.beyond().size() - 1; i >= 0; i--) {
            end.beyond().get(i).delete();
        }
        Segment last = end.last();
        if (last != null && last.first() > sequence) {
            last.delete();
        } else if (last != null) {
            DurableFiles.truncate(last.file(), end.position());
        }
    }

    /** A digest may follow the last command that was forced. Once later commands count, a tear in it would be damage. */
    private void forceLastSegment() throws IOException {
        List<Segment> segments = Segment.list(layout);
        if (!segments.isEmpty()
                && Files.exists(segments.get(segments.size() - 1).file())) {
            DurableFiles.force(segments.get(segments.size() - 1).file());
        }
    }

    /**
     * Whole records past the mark are kept, since the mark may lag. They have to be on disk before anything is built on
     * them. After a failed force the kernel counts their pages as written, so they are written again first.
     */
    private void rewriteFrom(Path file, long position) throws IOException {
        for (Segment segment : Segment.list(layout)) {
            int order = segment.file().compareTo(file);
            if (order >= 0 && Files.exists(segment.file())) {
                rewrite(segment.file(), order == 0 ? position : 0);
                segment.forceNames();
            }
        }
    }

    private void writeMark(long sequence) throws IOException {
        try (DurableMark mark = new DurableMark(layout.mark())) {
            mark.write(sequence, false);
            mark.force();
        }
    }

    private static void rewrite(Path file, long from) throws IOException {
        try (FileChannel channel = FileChannel.open(file, READ, WRITE)) {
            ByteBuffer part = ByteBuffer.allocate(REWRITE_BYTES);
            long position = from;
            while (DurableFiles.read(channel, part.clear(), position) > 0) {
                position += DurableFiles.write(channel, part.flip(), position);
            }
            channel.force(true);
        }
    }

    private void cleanUpSnapshots() throws IOException {
        Files.createDirectories(layout.journal());
        Files.createDirectories(layout.snapshots());
        for (Snapshot snapshot : damaged) {
            snapshot.setAside();
        }
        for (Path file : DurableFiles.list(layout.snapshots())) {
            if (file.toString().endsWith(DurableFiles.PARTIAL)) {
                Files.delete(file);
            }
        }
    }
}
