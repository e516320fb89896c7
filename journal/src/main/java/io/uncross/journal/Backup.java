package io.uncross.journal;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies a data directory, in which a node may be running, to a plain one. A later run adds only what is new.
 *
 * <p>The journal is copied first. The copy is then replayed, from the newest snapshot that it already had, against each
 * digest and each new snapshot. Only then do the snapshots get their names and the durable mark its value. So a kill at
 * any point leaves the earlier backup with a longer or torn tail, or a first one that no node accepts.
 */
public final class Backup {
    /**
     * What a backup holds.
     *
     * @param sequence of its last command
     * @param snapshotSequence of its newest snapshot, or 0
     * @param bytesCopied by this run, of the journal and the snapshots
     * @param archivedSegments how many segments it has only a marker for
     */
    public record Summary(long sequence, long snapshotSequence, long bytesCopied, long archivedSegments) {}

    private static final int ATTEMPTS = 5;

    private final DirectoryLayout source;
    private final BackupTarget target;
    private final DirectoryLayout layout;
    private final RecoveryListener listener;
    private final List<Segment> added = new ArrayList<>();

    /** Copied under temporary names, oldest first. */
    private final List<Snapshot> staged = new ArrayList<>();

    private long bytesCopied;

    private Backup(DirectoryLayout source, BackupTarget target, RecoveryListener listener) {
        this.source = source;
        this.target = target;
        this.listener = listener;
        layout = target.layout();
    }

    /**
     * Returns when every command that was durable at the call is on disk in the copy, and has been verified there.
     *
     * @param to missing, empty, or an earlier backup of the same directory
     */
    public static Summary copy(Path from, Path to, RecoveryListener listener) throws IOException {
        DirectoryLayout source = new DirectoryLayout(from);
        source.checkFormat();
        for (int attempt = 1; ; attempt++) {
            try (BackupTarget target = BackupTarget.open(source, to)) {
                return new Backup(source, target, listener).run();
            } catch (NoSuchFileException gone) {
                // A segment was archived after it was listed, or was empty and went when the node stopped.
                if (attempt == ATTEMPTS) {
                    throw UncrossException.failed("cannot copy " + gone.getFile(), gone);
                }
            }
        }
    }

    private Summary run() throws IOException {
        // In this order, so that no snapshot is ahead of the end, and the format is not behind either.
        List<Snapshot> snapshots = Snapshot.list(source);
        History.Extent extent = History.open(source.root()).extent();
        StorageFormat format = source.checkFormat();
        target.requireStartOf(source, extent.sequence());
        List<Path> keys = keysToCopy();

        Files.createDirectories(layout.journal());
        Files.createDirectories(layout.snapshots());
        target.dropTail();
        if (target.isComplete() && layout.checkFormat().version < format.version) {
            layout.writeFormat(format);
        }
        try {
            Replica base = restoreNewest();
            stage(snapshots, base == null ? 0 : base.sequence());
            copyJournal(extent);
            verify(base, extent.sequence());
        } catch (IOException | RuntimeException e) {
            undo(e);
            throw e;
        }
        commit(extent, format, keys);
        List<Snapshot> held = Snapshot.list(layout);
        return new Summary(
                extent.sequence(),
                held.isEmpty() ? 0 : held.get(0).sequence(),
                bytesCopied,
                Segment.list(layout).stream().filter(Segment::archived).count());
    }

    /** A key is replaced only in a backup that is known to be of this exchange. */
    private List<Path> keysToCopy() throws IOException {
        List<Path> keys = new ArrayList<>();
        for (Path key : source.keys()) {
            Path copy = layout.root().resolve(key.getFileName());
            if (!Files.exists(copy)) {
                keys.add(key);
            } else if (Files.mismatch(key, copy) >= 0) {
                if (target.sequence() == 0) {
                    throw UncrossException.unusable(
                            copy + " is another key than " + key + "; back up to a new directory");
                }
                keys.add(key);
            }
        }
        return keys;
    }

    private @Nullable Replica restoreNewest() throws IOException {
        for (Snapshot snapshot : Snapshot.list(layout)) {
            try {
                return snapshot.restore();
            } catch (DamageException e) {
                listener.onWarning("the backup had a damaged snapshot: " + e.getMessage());
                snapshot.setAside();
            }
        }
        return null;
    }

    private void stage(List<Snapshot> newestFirst, long after) throws IOException {
        for (Snapshot snapshot : newestFirst) {
            if (snapshot.sequence() > after) {
                try {
                    snapshot.checkIntact();
                    Path file = DurableFiles.partialOf(
                            Snapshot.at(layout, snapshot.sequence()).file());
                    long length = Files.size(snapshot.file());
                    DurableFiles.copyRange(snapshot.file(), file, 0, length);
                    bytesCopied += length;
                    staged.add(0, new Snapshot(snapshot.sequence(), file));
                } catch (DamageException e) {
                    listener.onWarning("left out a damaged snapshot: " + e.getMessage());
                } catch (NoSuchFileException pruned) {
                    // The node has replaced it by a newer one, which the next run copies.
                }
            }
        }
    }

    private void copyJournal(History.Extent extent) throws IOException {
        List<Segment> segments = Segment.list(source).stream()
                .filter(segment -> segment.first() <= extent.sequence())
                .toList();
        for (int i = 0; i < segments.size(); i++) {
            Segment segment = segments.get(i);
            Segment copy = Segment.at(layout, segment.first());
            boolean isLast = i == segments.size() - 1;
            long upTo = isLast ? extent.sequence() : segments.get(i + 1).first() - 1;
            if (upTo < target.sequence() && (Files.exists(copy.file()) || Files.exists(copy.marker()))) {
                continue;
            }
            if (segment.archived() && !isLast && isLeftInArchive(segment, upTo)) {
                copy.markArchived(segment.findInArchive().orElse(null));
                continue;
            }
            // A digest may follow the last durable command, and the source must not lose what the copy has.
            boolean mayBeUnforced = isLast && !extent.stoppedCleanly();
            try {
                copySegment(target.readable(segment), upTo, mayBeUnforced);
            } catch (NoSuchFileException gone) {
                if (!Files.exists(segment.marker())) {
                    throw gone;
                }
                copySegment(target.readable(new Segment(segment.first(), segment.directory(), true)), upTo, false);
            }
            listener.onProgress(upTo, extent.sequence());
        }
        DurableFiles.force(layout.journal());
    }

    /** A first backup leaves out what has been archived. A later one fetches it, so that its journal has no gap. */
    private boolean isLeftInArchive(Segment segment, long upTo) throws IOException {
        if (target.sequence() == 0) {
            return staged.stream().anyMatch(snapshot -> snapshot.sequence() >= upTo);
        }
        return upTo < target.sequence() && segment.findInArchive().isEmpty();
    }

    private void copySegment(Segment original, long upTo, boolean mayBeUnforced) throws IOException {
        Segment copy = Segment.at(layout, original.first());
        long length = SegmentCopier.check(original, upTo);
        if (mayBeUnforced) {
            DurableFiles.force(original.file());
        }
        if (Files.exists(copy.file())) {
            bytesCopied += SegmentCopier.extend(original, length, copy);
        } else {
            copy.delete();
            added.add(copy);
            bytesCopied += SegmentCopier.copy(original, length, copy);
        }
    }

    private void verify(@Nullable Replica base, long end) throws IOException {
        Replica replica = base == null ? earliestState() : base;
        long start = replica.sequence();
        long from = base == null
                ? 1
                : Math.min(start, added.isEmpty() ? start : added.get(0).first());
        Deque<Snapshot> unchecked = new ArrayDeque<>(staged);
        unchecked.removeIf(snapshot -> snapshot.sequence() <= start);
        try (Replay replay = new Replay(new JournalScan(layout, from, start, end), replica, end)) {
            while (replay.next()) {
                replay.apply();
                if (!unchecked.isEmpty() && unchecked.getFirst().sequence() == replica.sequence()) {
                    unchecked.removeFirst().compareWith(replica);
                }
                listener.onProgress(replica.sequence(), end);
            }
        }
        if (!unchecked.isEmpty()) {
            Snapshot ahead = Snapshot.at(source, unchecked.getFirst().sequence());
            throw new DamageException(
                    ahead.file(), ahead.sequence(), "the journal ends before this snapshot, at " + end);
        }
    }

    /** The state before the first command, or else the oldest snapshot that needs no archived segment. */
    private Replica earliestState() throws IOException {
        long archivedTo = ArchivedSegments.firstKept(Segment.list(layout)) - 1;
        for (Snapshot snapshot : staged) {
            if (archivedTo > 0 && snapshot.sequence() >= archivedTo) {
                return snapshot.restore();
            }
        }
        return new Replica(JournalScan.rulesAtStart(layout).orElse(Engine.RULES_VERSION));
    }

    /** A node would keep whole records past the mark, so those that failed their check must not stay. */
    private void undo(Exception cause) {
        try {
            target.dropTail();
            for (Segment segment : added) {
                segment.delete();
            }
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    private void commit(History.Extent extent, StorageFormat format, List<Path> keys) throws IOException {
        for (Path key : keys) {
            Path copy = layout.root().resolve(key.getFileName());
            // This copy has the key's permissions from its first byte.
            Path partial = Files.copy(key, DurableFiles.partialOf(copy), REPLACE_EXISTING);
            DurableFiles.force(partial);
            Files.move(partial, copy, ATOMIC_MOVE);
        }
        for (Snapshot snapshot : staged) {
            Files.move(snapshot.file(), Snapshot.at(layout, snapshot.sequence()).file(), ATOMIC_MOVE);
        }
        DurableFiles.force(layout.snapshots());
        DurableMark.create(layout.mark(), extent.sequence(), extent.stoppedCleanly());
        if (!target.isComplete()) {
            layout.writeFormat(format);
        }
        Snapshot.prune(layout);
    }
}
