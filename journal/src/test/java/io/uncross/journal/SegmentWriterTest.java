package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentWriterTest {
    private static final Path MAPPINGS = Path.of("/proc/self/smaps");
    private static final int RECORD_BYTES = 2048;
    private static final int ROUND_KIB = 4096;

    @TempDir
    Path folder;

    /** Asks the kernel, over more than one window of the forcer. Only Chronicle's own first pages may stay dirty. */
    @Test
    void aForceLeavesNoPageOfARecordDirty() throws IOException {
        assumeTrue(Files.exists(MAPPINGS), "needs Linux");
        assumeTrue(Files.getFileStore(folder).type().matches("ext4|xfs"), "needs a disk that counts dirty pages");
        Layout layout = new Layout(folder);
        layout.create();
        Segment segment = Segment.at(layout, 1);
        UnsafeBuffer body = new UnsafeBuffer(new byte[RECORD_BYTES]);
        long mostDirty = 0;
        try (SegmentWriter writer = new SegmentWriter(segment, 1)) {
            long sequence = 0;
            for (int round = 0; round < 6; round++) {
                for (int i = 0; i < ROUND_KIB * 1024 / RECORD_BYTES; i++) {
                    writer.appendCommands(++sequence, 1, body, RECORD_BYTES);
                }
                mostDirty = Math.max(mostDirty, dirtyKib(segment.file()));

                writer.force();

                assertThat(dirtyKib(segment.file())).as("round %d", round).isLessThanOrEqualTo(64);
            }
        }
        assertThat(mostDirty).isGreaterThan(ROUND_KIB / 2);
    }

    private static long dirtyKib(Path file) throws IOException {
        String name = file.toRealPath().toString();
        long dirty = 0;
        boolean ofFile = false;
        for (String line : Files.readAllLines(MAPPINGS)) {
            if (line.matches("\\p{XDigit}+-\\p{XDigit}+ .*")) {
                ofFile = line.endsWith(name);
            } else if (ofFile && line.matches("(Shared|Private)_Dirty:.*")) {
                dirty += Long.parseLong(line.replaceAll("\\D", ""));
            }
        }
        return dirty;
    }
}
