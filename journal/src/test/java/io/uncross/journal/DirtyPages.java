package io.uncross.journal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;

/** Asks Linux how much of a file has been changed in memory and not yet written to the disk. */
final class DirtyPages {
    private static final Path MAPPINGS = Path.of("/proc/self/smaps");

    private DirtyPages() {}

    static void assumeCountedIn(Path folder) throws IOException {
        assumeTrue(Files.exists(MAPPINGS), "needs Linux");
        assumeTrue(Files.getFileStore(folder).type().matches("ext4|xfs"), "needs a disk that counts dirty pages");
    }

    /** Over all that this process has mapped of the file. */
    static long kibOf(Path file) throws IOException {
        return kibOfMappings(file, "....");
    }

    /** Over the pages that hold a range. The kernel counts by mapping, so this makes a read-only one of the range. */
    static long kibOf(Path file, long from, long to) {
        try (FileChannel channel = FileChannel.open(file)) {
            MappedByteBuffer range = channel.map(FileChannel.MapMode.READ_ONLY, from, to - from);
            try {
                range.load();
                return kibOfMappings(file, "r--s");
            } finally {
                IoUtil.unmap(range);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long kibOfMappings(Path file, String permissions) throws IOException {
        String name = file.toRealPath().toString();
        long dirty = 0;
        boolean counts = false;
        for (String line : Files.readAllLines(MAPPINGS)) {
            if (line.startsWith("VmFlags:")) {
                counts = false;
            } else if (line.endsWith(name)) {
                counts = line.matches("\\S+ " + permissions + " .*");
            } else if (counts && line.matches("(Shared|Private)_Dirty:.*")) {
                dirty += Long.parseLong(line.replaceAll("\\D", ""));
            }
        }
        return dirty;
    }
}
