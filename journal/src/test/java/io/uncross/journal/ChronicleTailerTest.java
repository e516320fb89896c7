package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.SpotCommands;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A segment is an ordinary Chronicle Queue, which a program can read with Chronicle and docs/format.md alone. */
class ChronicleTailerTest {
    private final List<DirectBuffer> commands = SpotCommands.flow(1, 3000);

    @TempDir
    Path data;

    @Test
    void aStockTailerFollowsALiveSegment() {
        try (DataDirectory directory = open()) {
            store(directory, commands.subList(0, 3));
            try (ChronicleQueue queue = firstSegment();
                    ExcerptTailer tailer = queue.createTailer()) {
                assertThat(readCommands(tailer)).isEqualTo(commands.subList(0, 3));

                store(directory, commands.subList(3, commands.size()));

                assertThat(readCommands(tailer)).isEqualTo(commands.subList(3, commands.size()));
            }
        }
    }

    @Test
    void aStockTailerReadsAFinishedSegmentAndChangesNothing() throws IOException {
        try (DataDirectory directory = open()) {
            store(directory, commands);
        }
        var before = DataFiles.contents(data);

        try (ChronicleQueue queue = firstSegment();
                ExcerptTailer tailer = queue.createTailer()) {
            assertThat(readCommands(tailer)).isEqualTo(commands);
        }
        assertThat(DataFiles.contents(data)).isEqualTo(before);
    }

    private DataDirectory open() {
        return DataDirectory.open(data, warning -> {
            throw new AssertionError(warning);
        });
    }

    private static void store(DataDirectory directory, List<DirectBuffer> part) {
        DataFiles.apply(directory, part);
        directory.sync();
    }

    private ChronicleQueue firstSegment() {
        return SingleChronicleQueueBuilder.binary(data.resolve("journal/00000000000000000001"))
                .readOnly(true)
                .build();
    }

    private static List<DirectBuffer> readCommands(ExcerptTailer tailer) {
        List<DirectBuffer> read = new ArrayList<>();
        while (true) {
            try (DocumentContext document = tailer.readingDocument()) {
                if (!document.isPresent()) {
                    return read;
                }
                read.addAll(commandsOf(document.wire().bytes().toByteArray()));
            }
        }
    }

    /** By the offsets that the manual gives. Records of the other kinds have no body. */
    private static List<DirectBuffer> commandsOf(byte[] document) {
        ByteBuffer record = ByteBuffer.wrap(document).order(ByteOrder.LITTLE_ENDIAN);
        CRC32C crc = new CRC32C();
        crc.update(document, 4, document.length - 4);
        assertThat(record.getInt(0)).isEqualTo((int) crc.getValue());

        List<DirectBuffer> found = new ArrayList<>();
        record.limit(28 + record.getInt(24)).position(28);
        while (record.hasRemaining()) {
            byte[] command = new byte[record.getInt()];
            record.get(command);
            found.add(new UnsafeBuffer(command));
        }
        return found;
    }
}
