package io.uncross.journal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Moves the segments that no start needs out of a data directory, in which a node may be running. Each is copied,
 * forced, compared and marked before it is removed, so a kill at any point loses nothing, and the next run goes on.
 */
public final class JournalArchiver {
    /** A segment takes this suffix before its files are deleted, since half a segment would be damage. */
    private static final String REMOVED = ".removed";

    private final DirectoryLayout source;
    private final Path archive;

    private JournalArchiver(DirectoryLayout source, Path archive) {
        this.source = source;
        this.archive = archive;
    }

    /**
     * Moves each segment that ends before the oldest intact snapshot, and that a member's {@link RetentionMark} allows.
     *
     * @param onMoved is told the new place of each
     * @return why the other segments stay, in words
     */
    public static String move(Path from, Path to, Consumer<Path> onMoved) throws IOException {
        DirectoryLayout source = new DirectoryLayout(from);
        source.checkFormat();
        source.createDestination(to);
        DirectoryLayout destination = new DirectoryLayout(to);
        if (Files.exists(destination.format())) {
            throw UncrossException.unusable(to + " is a data directory; an archive needs a directory of its own");
        }
        DirectoryLock lock = DirectoryLock.acquireDestination(destination);
        try (lock) {
            return new JournalArchiver(source, to.toRealPath()).run(onMoved);
        }
    }

    private String run(Consumer<Path> onMoved) throws IOException {
        long snapshot = oldestIntactSnapshot();
        List<Segment> segments = Segment.list(source);
        requireOnlyOwnSegments(segments);
        for (Segment segment : segments) {
            segment.withSuffix(REMOVED).delete();
        }
        for (int i = 0; i + 1 < segments.size(); i++) {
            long successor = segments.get(i + 1).first();
            if (successor > Math.min(snapshot, RetentionMark.read(source))) {
                break;
            }
            if (!segments.get(i).archived()) {
                onMoved.accept(moveSegment(segments.get(i), successor - 1));
            }
        }
        long needed = RetentionMark.read(source);
        if (snapshot == 0) {
            return "there is no snapshot, so a start needs the whole journal";
        }
        return needed < snapshot
                ? "the cluster needs the journal from sequence " + needed
                : "the oldest snapshot needs the journal from sequence " + snapshot;
    }

    private long oldestIntactSnapshot() throws IOException {
        List<Snapshot> snapshots = Snapshot.list(source);
        for (int i = snapshots.size() - 1; i >= 0; i--) {
            try {
                snapshots.get(i).checkIntact();
                return snapshots.get(i).sequence();
            } catch (DamageException | NoSuchFileException unusable) {
                // A start would pass over it too.
            }
        }
        return 0;
    }

    private void requireOnlyOwnSegments(List<Segment> segments) throws IOException {
        Set<Long> own = new HashSet<>();
        segments.forEach(segment -> own.add(segment.first()));
        for (Path entry : DurableFiles.list(archive)) {
            OptionalLong first = DirectoryLayout.sequenceOf(entry, "");
            if (first.isPresent() && !own.contains(first.getAsLong())) {
                throw ofAnotherJournal(entry);
            }
        }
    }

    private Path moveSegment(Segment segment, long last) throws IOException {
        Segment copy = segment.in(archive);
        SegmentCopier.check(segment, last);
        if (!Files.exists(copy.directory(), NOFOLLOW_LINKS)) {
            SegmentCopier.copy(segment, Files.size(segment.file()), copy);
            if (Files.mismatch(segment.file(), copy.file()) >= 0) {
                copy.delete();
                throw new DamageException(copy.file(), "the copy does not read back as it was written");
            }
        } else if (!Files.isRegularFile(copy.file()) || Files.mismatch(segment.file(), copy.file()) >= 0) {
            throw ofAnotherJournal(copy.directory());
        } else if (copy.file().toRealPath().startsWith(source.journal().toRealPath())) {
            throw UncrossException.unusable(copy.directory() + " is a link to the segment, and no copy of it");
        }
        DurableFiles.force(copy.file());
        copy.forceNames();
        segment.markArchived(copy);
        Segment removed = segment.withSuffix(REMOVED);
        Files.move(segment.directory(), removed.directory(), ATOMIC_MOVE);
        DurableFiles.force(source.journal());
        removed.delete();
        return copy.directory();
    }

    private UncrossException ofAnotherJournal(Path entry) {
        return UncrossException.unusable(entry + " is no copy of a segment of " + source.root()
                + "; each exchange, and each member of a cluster, needs an archive of its own");
    }
}
