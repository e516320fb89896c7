package io.uncross.journal;

import io.uncross.engine.Engine;
import io.uncross.protocol.UncrossException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of all segments in order, and checks that no command is left out. Whatever stops it is damage if a
 * command that is known to have been durable is still to come, and otherwise the end.
 */
final class JournalScan implements Closeable {
    /**
     * Where the intact records end.
     *
     * @param last the last segment that was read, if any
     * @param position the end of its intact records
     * @param beyond the segments after it
     * @param fault what lies there, or null if nothing does
     */
    record End(
            @Nullable Segment last,
            long position,
            List<Segment> beyond,
            @Nullable String fault) {}

    private final DirectoryLayout layout;

    private final SegmentReader reader = new SegmentReader();
    private final long notNeededTo;
    private List<Segment> segments;
    private long required;
    private int index;
    private @Nullable Segment segment;
    private boolean started;
    private long sequence;
    private OptionalInt firstRulesVersion = OptionalInt.empty();
    private @Nullable End end;
    private @Nullable Consumer<String> onNeedlessDamage;
    private boolean endsWhereNotNeeded;

    /**
     * @param from the scan begins with the segment that holds this sequence
     * @param notNeededTo segments that end by this sequence may have been archived
     * @param required the journal must reach this sequence
     */
    JournalScan(DirectoryLayout layout, long from, long notNeededTo, long required) throws IOException {
        this.layout = layout;
        this.notNeededTo = notNeededTo;
        this.required = required;
        segments = layout.segments();
        for (int i = 0; i < segments.size() && segments.get(i).first() <= from; i++) {
            index = i;
            sequence = segments.get(i).first() - 1;
        }
    }

    /**
     * The rules under which a replay from the first command must begin. Empty if the first segment does not say: then
     * either the journal has no command, or a scan from the start fails and names the cause.
     */
    static OptionalInt rulesAtStart(DirectoryLayout layout) throws IOException {
        Path file = layout.segments().stream()
                .filter(segment -> segment.first() == 1)
                .findFirst()
                .orElse(Segment.at(layout, 1))
                .file();
        if (!Files.isRegularFile(file)) {
            return OptionalInt.empty();
        }
        try (SegmentReader reader = new SegmentReader()) {
            reader.open(file);
            return reader.next() && reader.kind() == RecordLayout.START
                    ? OptionalInt.of(knownRules(file, reader.value()))
                    : OptionalInt.empty();
        } catch (NoSuchFileException deleted) {
            // A node that stops deletes a segment that has no command.
            return OptionalInt.empty();
        }
    }

    /**
     * From now on the scan reports a damaged or missing segment that holds no needed command, and goes on behind it.
     *
     * @param endsThere whether the journal is known to end with the commands that are not needed
     */
    void passOverNeedlessDamage(boolean endsThere, Consumer<String> report) {
        endsWhereNotNeeded = endsThere;
        onNeedlessDamage = report;
    }

    /** Moves to the next record of commands or of a digest. False at the {@link #end()}. */
    boolean next() throws IOException {
        while (end == null) {
            try {
                if (segment != null && reader.next()) {
                    if (accept()) {
                        return true;
                    }
                } else if (segment != null && reader.fault() != null) {
                    stop(file(), reader.fault() + " at byte " + reader.position(), index);
                } else {
                    openNextSegment();
                }
            } catch (IOException unreadable) {
                if (!passOver(UncrossException.failed("cannot read " + file(), unreadable), index)) {
                    throw unreadable;
                }
            }
        }
        return false;
    }

    /** Takes in what has been written since. The scan must not have looked beyond the sequence that it required. */
    void extendTo(long durable) throws IOException {
        long begun = index == 0 ? 0 : segments.get(index - 1).first();
        segments = layout.segments();
        index = (int) segments.stream().filter(each -> each.first() <= begun).count();
        required = durable;
        reader.dropReadAhead();
    }

    /** Checks the remaining records. */
    End skipToEnd() throws IOException {
        while (end == null) {
            next();
        }
        return end;
    }

    SegmentReader record() {
        return reader;
    }

    /** Of the last command in the records so far. */
    long sequence() {
        return sequence;
    }

    /** The rules under which the journal began, which each segment repeats. Empty until one has been read. */
    OptionalInt firstRulesVersion() {
        return firstRulesVersion;
    }

    Path file() {
        return segment == null ? layout.journal() : segment.file();
    }

    /** Null until {@link #next()} has returned false. */
    @Nullable
    End end() {
        return end;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** Whether the record is one to hand on. */
    private boolean accept() {
        int kind = reader.kind();
        if (!started && kind == RecordLayout.START && reader.sequence() == sequence + 1) {
            started = true;
            noteFirstRules(knownRules(file(), reader.value()));
            return false;
        }
        if (started && kind == RecordLayout.COMMANDS && reader.sequence() == sequence + 1) {
            sequence += reader.value();
            return true;
        }
        if (started && kind == RecordLayout.DIGEST && reader.sequence() <= sequence) {
            return true;
        }
        // No crash leaves a whole record in the wrong place.
        DamageException damage = new DamageException(
                file(),
                sequence + 1,
                "the record at byte " + reader.position() + " is out of place: it is of sequence " + reader.sequence());
        if (!passOver(damage, index)) {
            throw damage;
        }
        return false;
    }

    private void noteFirstRules(int stated) {
        int earlier = firstRulesVersion.orElse(stated);
        if (stated != earlier) {
            throw new DamageException(
                    file(),
                    sequence + 1,
                    "the segment is of another journal: that began under rules version " + stated
                            + ", and the segments before it under version " + earlier);
        }
        firstRulesVersion = OptionalInt.of(stated);
    }

    private static int knownRules(Path file, long version) {
        if (version > Engine.RULES_VERSION) {
            throw UncrossException.unusable(file + " has rules version " + version + ", which is newer than version "
                    + Engine.RULES_VERSION + " of this release");
        }
        if (version < 1) {
            throw new DamageException(file, "the segment has the impossible rules version " + version);
        }
        return (int) version;
    }

    private void openNextSegment() throws IOException {
        Segment next = index < segments.size() ? segments.get(index) : null;
        if (next == null && sequence >= required) {
            end = new End(segment, reader.position(), List.of(), null);
        } else if (next == null || next.first() > sequence + 1) {
            Path missing = Segment.at(layout, sequence + 1).file();
            stop(
                    missing,
                    segment == null ? "the file is missing" : "the file is missing, or " + file() + " is cut short",
                    index);
        } else if (next.first() <= sequence) {
            throw new DamageException(next.file(), next.first(), "the segment overlaps " + file());
        } else if (next.archived() || (!Files.exists(next.directory()) && Files.exists(next.marker()))) {
            // The second case is a segment that was archived after this scan listed it.
            skipArchived(next);
        } else if (!Files.isRegularFile(next.file())) {
            stop(next.file(), "the file is missing", index + 1);
        } else {
            segment = next;
            started = false;
            index++;
            reader.open(next.file());
        }
    }

    private void skipArchived(Segment archived) {
        index++;
        if (index == segments.size() || segments.get(index).first() - 1 > notNeededTo) {
            throw UncrossException.unusable(archived.directory() + " has been archived, but its commands are needed,"
                    + " from sequence " + Math.max(archived.first(), notNeededTo + 1)
                    + "; put it back, or give --archive to replay, history or web");
        }
        segment = null;
        sequence = segments.get(index).first() - 1;
    }

    /** The successor is the index of the segment that follows the fault. */
    private void stop(Path file, String fault, int successor) {
        if (sequence >= required) {
            end = new End(segment, reader.position(), segments.subList(index, segments.size()), file + ": " + fault);
        } else if (!passOver(new DamageException(file, sequence + 1, fault), successor)) {
            throw new DamageException(
                    file, sequence + 1, fault + "; the journal was durable up to sequence " + required);
        }
    }

    /** Goes on with the successor, if that is allowed and leaves out no needed command. */
    private boolean passOver(UncrossException damage, int successor) {
        boolean isLast = successor == segments.size();
        long resumeAfter = isLast ? notNeededTo : segments.get(successor).first() - 1;
        if (onNeedlessDamage == null
                || resumeAfter > notNeededTo
                || resumeAfter < sequence
                || (isLast && !(endsWhereNotNeeded && firstRulesVersion.isPresent()))) {
            return false;
        }
        onNeedlessDamage.accept(String.valueOf(damage.getMessage()));
        index = successor;
        segment = null;
        sequence = resumeAfter;
        return true;
    }
}
