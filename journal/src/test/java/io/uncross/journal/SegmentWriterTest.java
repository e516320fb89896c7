package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentWriterTest {
    private static final int RECORD_BYTES = 2048;
    private static final int ROUND_KIB = 4096;

    @TempDir
    Path folder;

    /** Asks the kernel, over more than one window of the forcer. Only Chronicle's own first pages may stay dirty. */
    @Test
    void aForceLeavesNoPageOfARecordDirty() throws IOException {
        DirtyPages.assumeCountedIn(folder);
        DirectoryLayout layout = new DirectoryLayout(folder);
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
                mostDirty = Math.max(mostDirty, DirtyPages.kibOf(segment.file()));

                writer.force();

                assertThat(DirtyPages.kibOf(segment.file()))
                        .as("round %d", round)
                        .isLessThanOrEqualTo(64);
            }
        }
        assertThat(mostDirty).isGreaterThan(ROUND_KIB / 2);
    }
}
