package io.uncross.journal;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ScriptedGateway;
import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataDirectoryTest {
    private static final RecoveryListener NO_WARNING = message -> {
        throw new AssertionError(message);
    };

    private final List<DirectBuffer> commands = SpotCommands.flow(1, 5000);

    @TempDir
    Path data;

    @TempDir
    Path other;

    @Test
    void aCleanStopLeavesASnapshotThatTheNextStartUses() throws IOException {
        Files.writeString(data.resolve("operator.key"), "a file of someone else's");
        store(data, commands);
        List<Long> recovered = new ArrayList<>();
        RecoveryListener listener = new RecoveryListener() {
            @Override
            public void onWarning(String message) {
                NO_WARNING.onWarning(message);
            }

            @Override
            public void onRecovered(long snapshotSequence, long sequence) {
                recovered.addAll(List.of(snapshotSequence, sequence));
            }
        };

        try (DataDirectory directory = DataDirectory.open(data, listener)) {
            assertThat(DataFiles.describe(directory.replica()))
                    .isEqualTo(DataFiles.unbroken(commands, commands.size()));
        }
        assertThat(recovered).containsExactly((long) commands.size(), (long) commands.size());
    }

    @Test
    void aStopInMidBlockKeepsTheBlockOpenWithItsLongestCommand() {
        List<DirectBuffer> open = new ArrayList<>(commands);
        open.add(SpotCommands.begin(2 * SpotCommands.START));
        open.add(SpotCommands.bids(SpotCommands.ALICE, Templates.MAX_BATCH_ITEMS));
        store(data, open);

        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING)) {
            assertThat(directory.replica().blockOpen()).isTrue();
            assertThat(DataFiles.describe(directory.replica())).isEqualTo(DataFiles.unbroken(open, open.size()));
        }
    }

    @Test
    void theSameCommandsGiveTheSameSnapshotHoweverOftenTheNodeRestarted() throws IOException {
        store(data, commands);
        for (int from = 0; from < commands.size(); from += 1300) {
            store(other, commands.subList(from, Math.min(from + 1300, commands.size())));
        }

        assertThat(newestSnapshot(other).file())
                .hasSameBinaryContentAs(newestSnapshot(data).file());
    }

    @ParameterizedTest
    @CsvSource({"SHARED, SYNC", "SPLIT, ASYNC", "DEDICATED, SYNC"})
    void aPipelineRollsSegmentsAndTakesSnapshotsBySize(ThreadLayout layout, Durability durability) throws IOException {
        PipelineSettings settings = new PipelineSettings()
                .manualBlocks()
                .ringSlots(8)
                .threads(layout)
                .durability(durability);
        try (DataDirectory directory = DataDirectory.open(data, new StorageSettings(100_000, 20_000), NO_WARNING);
                Pipeline pipeline = new Pipeline(settings, directory.replica(), directory.journal())) {
            // A segment ends only between records, and a record takes all that waits. So little may wait at a time.
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            for (int from = 0; from < commands.size(); from += 100) {
                int to = Math.min(commands.size(), from + 100);
                gateway.send(commands.subList(from, to));
                await(() -> pipeline.counters().appended() == to);
            }
            await(() -> pipeline.counters().snapshots().count() > 0);
        }

        assertThat(DataFiles.segments(data)).hasSizeGreaterThan(3);
        assertThat(History.open(data).snapshots()).hasSizeBetween(1, 3);
        try (Replay replay = History.open(data).fromStart(commands.size())) {
            while (replay.next()) {
                replay.apply();
            }
            assertThat(replay.digestsCompared()).isEqualTo(2);
            newestSnapshot(data).compareWith(replay.replica());
        }
    }

    @Test
    void onlyTheNewestThreeSnapshotsAreKept() throws IOException {
        for (int block = 1; block <= 5; block++) {
            store(data, List.of(SpotCommands.begin(block), SpotCommands.end()));
        }

        assertThat(History.open(data).snapshots())
                .extracting(Snapshot::sequence)
                .containsExactly(10L, 8L, 6L);
    }

    @Test
    void aRequestFileMakesARunningNodeTakeASnapshotBetweenBlocks() throws IOException {
        Path request = data.resolve("snapshot.request");
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING);
                Pipeline pipeline =
                        new Pipeline(new PipelineSettings().manualBlocks(), directory.replica(), directory.journal())) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(commands.subList(0, 3));
            await(() -> pipeline.counters().released() == 3);
            Files.createFile(request);
            gateway.send(commands.subList(3, 13));
            await(() -> !Files.exists(request));

            assertThat(History.open(data).snapshots())
                    .extracting(Snapshot::sequence)
                    .containsExactly(13L);
        }
    }

    @Test
    void aSnapshotThatCannotBeWrittenIsCountedAndToldToWhoAskedAndTheNodeGoesOn() throws Exception {
        PipelineSettings settings = new PipelineSettings().manualBlocks().ringSlots(8);
        Duration timeout = Duration.ofMinutes(1);
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING);
                Pipeline pipeline = new Pipeline(settings, directory.replica(), directory.journal())) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(commands.subList(0, 13));
            await(() -> pipeline.counters().released() == 13);
            Files.delete(data.resolve("snapshots"));
            Files.createFile(data.resolve("snapshot.request"));
            await(() -> Files.exists(data.resolve("snapshot.failed")));
            assertThat(data.resolve("snapshot.request"))
                    .as("an earlier release takes its going for success")
                    .exists();
            assertThatThrownBy(() -> SnapshotRequest.take(data, timeout, NO_WARNING))
                    .hasMessageContainingAll("the node took no snapshot: cannot write", "13.snapshot");
            assertThat(directory.counters().snapshotFailures()).isEqualTo(2);
            assertThat(directory.counters().snapshotTimestampSeconds()).isZero();

            Files.createDirectory(data.resolve("snapshots"));
            gateway.send(List.of(SpotCommands.cancelAll(SpotCommands.ALICE)));
            await(() -> pipeline.counters().released() == 14);
            assertThat(SnapshotRequest.take(data, timeout, NO_WARNING).sequence())
                    .isEqualTo(14);
            assertThat(directory.counters().snapshots()).isEqualTo(1);
            assertThat(directory.counters().snapshotTimestampSeconds()).isPositive();
            assertThat(data.resolve("snapshot.failed")).doesNotExist();
        }
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING)) {
            assertThat(directory.counters().snapshotTimestampSeconds())
                    .isEqualTo(Files.getLastModifiedTime(newestSnapshot(data).file())
                            .to(SECONDS));
        }
    }

    @Test
    void onlyASnapshotThatWasAskedForFailsItsCaller() throws IOException {
        try (DataDirectory directory = DataDirectory.open(data, new StorageSettings(1 << 20, 100_000), NO_WARNING)) {
            Files.delete(data.resolve("snapshots"));
            DataFiles.apply(directory, commands);
            assertThat(directory.counters().snapshotFailures()).isBetween(1L, 10L);
            assertThatThrownBy(directory::snapshot).hasMessageContaining("cannot write");
            DataFiles.apply(directory, List.of(SpotCommands.cancelAll(SpotCommands.ALICE)));
        }
        assertThat(History.open(data).extent()).isEqualTo(new History.Extent(commands.size() + 1, true));
    }

    @Test
    void aSnapshotTakesNoHeapForItsCopyAndGivesItsMemoryBack() throws IOException {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        BufferPoolMXBean direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .findFirst()
                .orElseThrow();
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING)) {
            DataFiles.apply(directory, commands);
            directory.snapshot();
            DataFiles.apply(directory, List.of(SpotCommands.begin(2 * SpotCommands.START)));
            DataFiles.apply(
                    directory,
                    Collections.nCopies(
                            40_000 / Templates.MAX_BATCH_ITEMS,
                            SpotCommands.bids(SpotCommands.ALICE, Templates.MAX_BATCH_ITEMS)));
            DataFiles.apply(directory, List.of(SpotCommands.end()));
            directory.sync();
            long directBefore = direct.getMemoryUsed();
            long start = threads.getCurrentThreadAllocatedBytes();
            directory.replica().writeState(OutputStream.nullOutputStream());
            long withoutCopy = threads.getCurrentThreadAllocatedBytes() - start;
            start = threads.getCurrentThreadAllocatedBytes();
            directory.snapshot();
            long withCopy = threads.getCurrentThreadAllocatedBytes() - start;

            long size = Files.size(newestSnapshot(data).file());
            assertThat(size).isGreaterThan(2_000_000);
            assertThat(withCopy - withoutCopy).isLessThan(size / 2);
            assertThat(direct.getMemoryUsed() - directBefore).isLessThan(size / 2);
        }
    }

    @Test
    void aSecondNodeIsRefusedUntilTheFirstHasStopped() {
        try (DataDirectory first = DataDirectory.open(data, NO_WARNING)) {
            assertThatThrownBy(() -> DataDirectory.open(first.path(), NO_WARNING))
                    .hasMessage(data + " is in use: another running node holds its lock");
        }
        DataDirectory.open(data, NO_WARNING).close();
    }

    @Test
    void aNewerFormatIsRefusedByName() throws IOException {
        store(data, commands.subList(0, 9));
        Files.writeString(data.resolve("format-version"), "3\n");
        Map<Path, Integer> before = DataFiles.contents(data);

        assertThatThrownBy(() -> DataDirectory.open(data, NO_WARNING))
                .isInstanceOf(UncrossException.class)
                .hasMessageContaining("format version 3, which is newer than version 2");
        assertThatThrownBy(() -> History.open(data)).hasMessageContaining("format version 3");
        assertThat(DataFiles.contents(data)).isEqualTo(before);
    }

    @Test
    void aJournalThatBeganUnderNewerRulesIsRefusedByName() throws IOException {
        store(data, List.of());
        try (SegmentWriter writer =
                new SegmentWriter(Segment.at(new DirectoryLayout(data), 1), Engine.RULES_VERSION + 1)) {
            writer.finish();
        }

        assertThatThrownBy(() -> DataDirectory.open(data, NO_WARNING))
                .hasMessageContaining("has rules version " + (Engine.RULES_VERSION + 1) + ", which is newer");
    }

    @Test
    void aCommandThatBreaksTheEngineIsNotStoredAndNorIsTheStateThatItLeft() throws IOException {
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING)) {
            DataFiles.apply(directory, commands.subList(0, 14));
            assertThatThrownBy(() -> DataFiles.apply(directory, List.of(SpotCommands.malformedOrder())))
                    .hasMessageContaining("command 15");
        }

        assertThat(History.open(data).snapshots()).isEmpty();
        assertThat(History.open(data).extent().sequence()).isEqualTo(14);
    }

    @Test
    void aSegmentIsAQueueThatChroniclesOwnTailerReads() throws IOException {
        store(data, commands);
        Path file = DataFiles.segments(data).get(0);
        List<Long> expected =
                DataFiles.records(file).stream().map(DataFiles.Place::sequence).toList();

        List<Long> sequences = new ArrayList<>();
        try (ChronicleQueue queue =
                        ChronicleQueue.singleBuilder(file.getParent()).build();
                ExcerptTailer tailer = queue.createTailer()) {
            for (boolean more = true; more; ) {
                try (DocumentContext document = tailer.readingDocument()) {
                    more = document.isPresent();
                    if (more) {
                        sequences.add(document.wire()
                                .bytes()
                                .readSkip(RecordLayout.SEQUENCE)
                                .readLong());
                    }
                }
            }
        }
        assertThat(sequences).hasSizeGreaterThan(10).isEqualTo(expected);
    }

    private static void store(Path path, List<DirectBuffer> commands) {
        try (DataDirectory directory = DataDirectory.open(path, NO_WARNING)) {
            DataFiles.apply(directory, commands);
        }
    }

    private static Snapshot newestSnapshot(Path path) throws IOException {
        return History.open(path).snapshots().get(0);
    }
}
