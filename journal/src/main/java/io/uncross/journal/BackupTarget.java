package io.uncross.journal;

import io.uncross.protocol.UncrossException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The directory that a backup goes to, locked, with what it held at the start. */
final class BackupTarget implements Closeable {
    /** What a first backup that was cut short may have left, and what a new file system has. */
    private static final Pattern EXPECTED = Pattern.compile(
            "(lock|journal|snapshots|durable|format-version|(operator|node)\\.key.*|lost\\+found)(\\.partial)?");

    private final DirectoryLayout layout;
    private final DirectoryLock lock;
    private final JournalScan.End end;
    private final long sequence;

    private BackupTarget(DirectoryLayout layout, DirectoryLock lock) throws IOException {
        this.layout = layout;
        this.lock = lock;
        long marked = isComplete() ? DurableMark.read(layout.mark()).sequence() : 0;
        long from = marked;
        if (marked == 0) {
            // Segments appear whole and in order, so only the last can have been cut short.
            from = Segment.list(layout).stream()
                    .filter(segment -> !segment.archived())
                    .mapToLong(Segment::first)
                    .max()
                    .orElse(0);
        }
        if (from == 0) {
            end = new JournalScan.End(null, 0, List.of(), null);
            sequence = 0;
            return;
        }
        try (JournalScan scan = new JournalScan(layout, from, 0, marked)) {
            end = scan.skipToEnd();
            sequence = scan.sequence();
        }
    }

    /** Creates the directory if it is missing. It refuses one that holds anything but a plain data directory. */
    static BackupTarget open(DirectoryLayout source, Path directory) throws IOException {
        DirectoryLayout layout = new DirectoryLayout(directory);
        source.createDestination(directory);
        if (Files.exists(layout.membership())) {
            throw UncrossException.unusable(
                    directory + " belongs to a member of a cluster, so it cannot take a backup");
        }
        if (Files.exists(layout.format())) {
            layout.checkFormat();
        } else {
            for (Path entry : DurableFiles.list(directory)) {
                if (!EXPECTED.matcher(String.valueOf(entry.getFileName())).matches()) {
                    throw UncrossException.unusable(
                            directory + " is neither empty nor a backup: it holds " + entry.getFileName());
                }
            }
        }
        DirectoryLock lock = DirectoryLock.acquireDestination(layout);
        try {
            return new BackupTarget(layout, lock);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    DirectoryLayout layout() {
        return layout;
    }

    /** Of the last command that it held. */
    long sequence() {
        return sequence;
    }

    /** Whether a backup has ever been finished here. Until then it lacks its format, and no node starts on it. */
    boolean isComplete() {
        return Files.exists(layout.format());
    }

    /**
     * Refuses unless what it holds is the start of the source's journal. An event digest stands for all that came
     * before it, so the records are compared from the last segment back to one that has a digest.
     */
    void requireStartOf(DirectoryLayout source, long sourceSequence) throws IOException {
        if (sequence > sourceSequence) {
            throw anotherHistory(source, "it has " + sequence + " commands, and the source only " + sourceSequence);
        }
        Map<Long, Segment> originals = new HashMap<>();
        Segment.list(source).forEach(segment -> originals.put(segment.first(), segment));
        List<Segment> held = Segment.list(layout);
        boolean compared = false;
        for (int i = held.size() - 1; i >= 0; i--) {
            Segment copy = held.get(i);
            if (copy.first() > sequence || !Files.exists(copy.file())) {
                continue;
            }
            Segment original = originals.get(copy.first());
            if (original == null) {
                throw anotherHistory(
                        source, "the source has no segment " + copy.directory().getFileName());
            }
            if (compared && original.archived() && original.findInArchive().isEmpty()) {
                return;
            }
            if (compareRecords(source, readable(original), copy) >= copy.first() - 1) {
                return;
            }
            compared = true;
        }
    }

    /** The segment, or its copy in the archive if it has been moved there. */
    Segment readable(Segment original) throws IOException {
        if (!original.archived()) {
            return original;
        }
        return original.findInArchive()
                .orElseThrow(() -> UncrossException.unusable(original.directory() + " has been archived, but "
                        + layout.root() + " cannot go on without it; put it back, or back up to a new directory"));
    }

    /** Removes whatever follows the intact records that it held, newest first. */
    void dropTail() throws IOException {
        List<Segment> segments = Segment.list(layout);
        for (int i = segments.size() - 1; i >= 0 && segments.get(i).first() > sequence; i--) {
            segments.get(i).delete();
            Files.deleteIfExists(segments.get(i).marker());
        }
        Segment last = end.last();
        if (last != null && last.first() <= sequence) {
            DurableFiles.truncate(last.file(), end.position());
        }
        for (Path file : DurableFiles.list(layout.snapshots())) {
            if (file.toString().endsWith(DurableFiles.PARTIAL)) {
                Files.delete(file);
            }
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    /** Returns the sequence of the last digest among the copy's records, or -1. */
    private long compareRecords(DirectoryLayout source, Segment original, Segment copy) throws IOException {
        long digestSequence = -1;
        try (SegmentReader theirs = new SegmentReader();
                SegmentReader ours = new SegmentReader()) {
            theirs.open(original.file());
            ours.open(copy.file());
            while (ours.next()) {
                boolean present = theirs.next();
                if (!present && theirs.fault() != null) {
                    throw new DamageException(
                            original.file(), ours.sequence(), theirs.fault() + " at byte " + theirs.position());
                }
                if (!present || !ours.hasSameRecordAs(theirs)) {
                    throw anotherHistory(source, "the journals differ at sequence " + ours.sequence());
                }
                digestSequence = ours.kind() == RecordLayout.DIGEST ? ours.sequence() : digestSequence;
            }
        }
        return digestSequence;
    }

    private UncrossException anotherHistory(DirectoryLayout source, String difference) {
        return UncrossException.unusable(layout.root() + " holds another history than " + source.root()
                + ", or another member's files: " + difference + "; back up to a new directory");
    }
}
