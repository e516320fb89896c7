package io.uncross.journal;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks and copies the files of segments, which a node may be appending to. */
final class SegmentCopier {
    /** Chronicle keeps its write position and its index here, and changes them as the file grows. */
    private static final int HEAD_BYTES = 4096;

    private SegmentCopier() {}

    /**
     * Checks the records up to a command, and the digests that follow it. Returns the byte at which they end.
     *
     * @throws DamageException if the intact records end before that command
     */
    static long check(Segment segment, long upTo) throws IOException {
        try (SegmentReader reader = new SegmentReader()) {
            reader.open(segment.file());
            long sequence = segment.first() - 1;
            while (reader.next()) {
                if (reader.kind() == RecordLayout.COMMANDS) {
                    if (sequence >= upTo || reader.sequence() != sequence + 1) {
                        break;
                    }
                    sequence += reader.value();
                }
            }
            if (sequence != upTo) {
                String fault =
                        reader.fault() == null ? "the commands up to " + upTo + " are not all there" : reader.fault();
                throw new DamageException(segment.file(), sequence + 1, fault + " at byte " + reader.position());
            }
            return reader.position();
        }
    }

    /**
     * Copies the start of a segment into a directory that appears whole or not at all, and is on disk on return.
     * Returns the bytes written.
     */
    static long copy(Segment from, long length, Segment to) throws IOException {
        Segment partial = to.withSuffix(DurableFiles.PARTIAL);
        partial.delete();
        Files.createDirectory(partial.directory());
        long bytes = length;
        try {
            for (Path file : DurableFiles.list(from.directory())) {
                if (!file.equals(from.file()) && Files.isRegularFile(file)) {
                    Path copy = Files.copy(file, partial.directory().resolve(file.getFileName()));
                    DurableFiles.force(copy);
                    bytes += Files.size(copy);
                }
            }
            DurableFiles.copyRange(from.file(), partial.file(), 0, length);
            DurableFiles.force(partial.directory());
            Files.move(partial.directory(), to.directory(), ATOMIC_MOVE);
        } finally {
            partial.delete();
        }
        return bytes;
    }

    /** Lengthens a copy that holds the same records as far as it goes. Returns the bytes added. */
    static long extend(Segment from, long length, Segment to) throws IOException {
        long held = Files.size(to.file());
        if (length <= held) {
            return 0;
        }
        DurableFiles.copyRange(from.file(), to.file(), held, length);
        DurableFiles.copyRange(from.file(), to.file(), 0, Math.min(held, HEAD_BYTES));
        return length - held;
    }
}
