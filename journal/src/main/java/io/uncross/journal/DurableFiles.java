package io.uncross.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** File operations that are whole, and that last through a loss of power. */
final class DurableFiles {
    static final String PARTIAL = ".partial";

    private DurableFiles() {}

    /** Forces a file, or the entries of a directory. */
    static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, READ)) {
            channel.force(true);
        }
    }

    /** Afterwards the file is either as it was or has all of the content. */
    static void writeAtomically(Path file, List<ByteBuffer> content) throws IOException {
        Path partial = partialOf(file);
        try {
            try (FileChannel channel = FileChannel.open(partial, CREATE, TRUNCATE_EXISTING, WRITE)) {
                long position = 0;
                for (ByteBuffer part : content) {
                    position += write(channel, part, position);
                }
                channel.force(true);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        force(file.resolveSibling("."));
    }

    /** Writes a line atomically. A disk that is too full for it still has room for an empty file, which is then left. */
    static void writeNote(Path file, String line) throws IOException {
        try {
            writeAtomically(file, List.of(UTF_8.encode(line.isEmpty() ? "" : line + "\n")));
        } catch (IOException full) {
            writeAtomically(file, List.of());
        }
    }

    /** The line that {@link #writeNote} left, which may be empty. */
    static String readNote(Path file) throws IOException {
        return new String(Files.readAllBytes(file), UTF_8).replaceFirst("\\R\\z", "");
    }

    /** The name under which a file is written until it is whole. */
    static Path partialOf(Path file) {
        return file.resolveSibling(file.getFileName() + PARTIAL);
    }

    /** Copies the bytes from one position up to another to the same place in a file, and forces that. */
    static void copyRange(Path from, Path to, long start, long end) throws IOException {
        try (FileChannel in = FileChannel.open(from, READ);
                FileChannel out = FileChannel.open(to, CREATE, WRITE)) {
            out.position(start);
            for (long position = start; position < end; ) {
                long count = in.transferTo(position, end - position, out);
                if (count == 0) {
                    throw new EOFException(from + " ends at byte " + position);
                }
                position += count;
            }
            out.force(true);
        }
    }

    /** Cuts a file that is longer, and forces that. */
    static void truncate(Path file, long length) throws IOException {
        if (Files.size(file) > length) {
            try (FileChannel channel = FileChannel.open(file, WRITE)) {
                channel.truncate(length).force(true);
            }
        }
    }

    /** Writes all that remains of the buffer, and returns how much that was. */
    static int write(FileChannel channel, ByteBuffer source, long position) throws IOException {
        int written = 0;
        while (source.hasRemaining()) {
            written += channel.write(source, position + written);
        }
        return written;
    }

    /** Reads until the buffer is full or the file ends, and returns how much that was. */
    static int read(FileChannel channel, ByteBuffer target, long position) throws IOException {
        int total = 0;
        while (target.hasRemaining()) {
            int count = channel.read(target, position + total);
            if (count < 0) {
                break;
            }
            total += count;
        }
        return total;
    }

    /** In the order of their names; none if the directory is missing. */
    static List<Path> list(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        }
    }
}
