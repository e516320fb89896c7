package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.journal.DataFiles.Place;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Starts from what a kill left: two stopped runs with a snapshot each, and a third of two forced batches. */
class RecoveryTest {
    private final List<DirectBuffer> first = SpotCommands.flow(1, 100);
    private final List<DirectBuffer> second = SpotCommands.flow(1, 200);
    private final List<DirectBuffer> commands = SpotCommands.flow(1, 300);
    private final int beforeLastBatch = commands.size() - 30;
    private final List<String> warnings = new ArrayList<>();
    private Path data;
    private byte[] markBeforeLastBatch;

    @TempDir
    Path temp;

    /** Ways to lose the last record of a file. */
    enum Harm {
        FLIPPED_BIT,
        ZEROED_HEADER,
        UNFINISHED_HEADER,
        WRONG_LENGTH,
        ZEROED_RECORD,
        CUT_WITHIN,
        CUT_BEFORE;

        void to(Path file) throws IOException {
            Place last = DataFiles.last(DataFiles.records(file));
            switch (this) {
                case FLIPPED_BIT -> DataFiles.flip(file, last.end() - 5, 0);
                case ZEROED_HEADER -> DataFiles.overwrite(file, last.start(), new byte[4]);
                case UNFINISHED_HEADER -> DataFiles.overwrite(file, last.start(), new byte[] {0, 0, 0, (byte) 0x80});
                case WRONG_LENGTH -> DataFiles.flip(file, last.start() + 3, 4);
                case ZEROED_RECORD ->
                    DataFiles.overwrite(file, last.start(), new byte[(int) (last.end() - last.start())]);
                case CUT_WITHIN -> DataFiles.truncate(file, last.end() - 1);
                case CUT_BEFORE -> DataFiles.truncate(file, last.start());
            }
        }
    }

    @BeforeEach
    void runAndKill() throws IOException {
        Path live = temp.resolve("live");
        run(live, first);
        run(live, second.subList(first.size(), second.size()));
        try (DataDirectory directory = DataDirectory.open(live, warnings::add)) {
            DataFiles.apply(directory, commands.subList(second.size(), beforeLastBatch));
            directory.sync();
            markBeforeLastBatch = Files.readAllBytes(live.resolve("durable"));
            DataFiles.apply(directory, commands.subList(beforeLastBatch, commands.size()));
            directory.sync();
            data = DataFiles.copy(live, temp.resolve("killed"));
        }
    }

    @Test
    void aKillLosesNothing() {
        assertRecovers(commands.size());
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void harmToTheVeryLastAcknowledgedBatchIsRefused(Harm harm) throws IOException {
        harm.to(segment(2));

        assertRefused(segment(2).toString(), "at sequence " + (beforeLastBatch + 1));
    }

    @ParameterizedTest
    @EnumSource
    void theSameHarmToABatchThatWasNeverForcedIsATornTail(Harm harm) throws IOException {
        Files.write(data.resolve("durable"), markBeforeLastBatch);
        harm.to(segment(2));

        assertRecovers(beforeLastBatch);
        boolean leavesATrace = harm != Harm.ZEROED_RECORD && harm != Harm.CUT_BEFORE;
        assertThat(warnings)
                .hasSize(leavesATrace ? 1 : 0)
                .allMatch(warning -> warning.startsWith("dropped a torn tail after sequence " + beforeLastBatch));

        warnings.clear();
        run(data, commands.subList(beforeLastBatch, commands.size()));
        assertRecovers(commands.size());
        assertThat(warnings).isEmpty();
    }

    @Test
    void wholeRecordsPastAMarkThatLagsAreKeptAndThenCountAsAcknowledged() throws IOException {
        Files.write(data.resolve("durable"), markBeforeLastBatch);
        assertThat(History.open(data).extent().sequence()).isEqualTo(commands.size());

        assertRecovers(commands.size());
        assertThat(DurableMark.read(data.resolve("durable")).sequence()).isEqualTo(commands.size());
    }

    @ParameterizedTest
    @EnumSource
    void harmToASegmentThatASnapshotCoversIsAWarning(Harm harm) throws IOException {
        Path file = segment(1);
        DataFiles.truncate(file, DataFiles.last(DataFiles.records(file)).start());
        harm.to(file);
        byte[] harmed = Files.readAllBytes(file);
        try (DataDirectory directory = DataDirectory.open(data, warnings::add)) {
            assertThat(DataFiles.describe(directory.replica()))
                    .isEqualTo(DataFiles.unbroken(commands, commands.size()));
            assertThat(directory.counters().damagedSegments()).isEqualTo(1);
        }
        assertThat(warnings).singleElement().asString().contains("damaged segment", file.toString(), "from a backup");
        assertThat(file).hasBinaryContent(harmed);
    }

    @Test
    void damageIsRefusedOnceNoGoodSnapshotCoversIt() throws IOException {
        DataFiles.flip(segment(1), DataFiles.records(segment(1)).get(1).start() + 100, 3);
        DataFiles.flip(History.open(data).snapshots().get(0).file(), 40, 1);
        assertRefused(segment(1).toString(), "at sequence " + (first.size() + 1), "checksum");
    }

    @Test
    void theLastSegmentOfACleanStopIsCoveredTooAndWhatFollowsItCanBeReplayed() throws IOException {
        assertRecovers(commands.size());
        run(data, List.of(SpotCommands.cancelAll(SpotCommands.ALICE)));
        commands.add(SpotCommands.cancelAll(SpotCommands.ALICE));
        Path file = segment(3);
        DataFiles.flip(file, DataFiles.records(file).get(1).start() + 36, 3);
        assertRecovers(commands.size());
        run(data, List.of(SpotCommands.begin(2 * SpotCommands.START)));
        assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains(file.toString()));

        List<Long> replayed = new ArrayList<>();
        History.open(data).replay(commands.size(), commands.size() + 1, new History.Listener() {
            @Override
            public void onCommand(long sequence, DirectBuffer buffer, int offset, int length) {
                replayed.add(sequence);
            }

            @Override
            public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {}
        });
        assertThat(replayed).containsExactly(commands.size() + 1L);
    }

    @Test
    void damageBeforeASnapshotIsRefusedIfLaterCommandsMayLieBehindIt() throws IOException {
        try (DataDirectory directory = DataDirectory.open(data, warnings::add)) {
            DataFiles.apply(directory, List.of(SpotCommands.cancelAll(SpotCommands.ALICE)));
            directory.snapshot();
            data = DataFiles.copy(data, temp.resolve("killed again"));
        }
        DataFiles.flip(segment(3), DataFiles.records(segment(3)).get(1).start() + 36, 3);
        assertRefused(segment(3).toString(), "checksum");
    }

    @Test
    void aMissingSegmentIsAWarningIfASnapshotCoversItAndIsOtherwiseRefused() throws IOException {
        long[] firsts = {1, first.size() + 1, second.size() + 1};
        for (int i = firsts.length - 1; i >= 0; i--) {
            Path file = segment(i);
            Path away = temp.resolve("away");
            for (Path missing : List.of(file, file.getParent())) {
                Files.move(missing, away);
                String fault = file + ", at sequence " + firsts[i] + ": the file is missing";
                if (firsts[i] > second.size()) {
                    assertRefused(fault);
                } else {
                    warnings.clear();
                    assertRecovers(commands.size());
                    assertThat(warnings).singleElement().asString().contains(fault);
                }
                Files.move(away, missing);
            }
        }
    }

    @Test
    void aDirectoryWithoutItsMarkOrItsFormatIsRefused() throws IOException {
        Files.delete(data.resolve("durable"));
        assertRefused(data.resolve("durable") + ": the file is missing");

        Files.delete(data.resolve("format-version"));
        assertRefused(data.resolve("format-version") + ": the file is missing");
    }

    @Test
    void oneCopyOfTheMarkIsEnough() throws IOException {
        DataFiles.flip(data.resolve("durable"), 0, 0);
        assertThat(DurableMark.read(data.resolve("durable")).sequence()).isEqualTo(commands.size());

        DataFiles.flip(data.resolve("durable"), 16, 0);
        assertRefused("both copies fail");
    }

    @Test
    void aSnapshotAheadOfTheJournalShowsThatCommandsAreMissing() throws IOException {
        Files.write(data.resolve("durable"), markBeforeLastBatch);
        Harm.CUT_BEFORE.to(segment(2));
        Path ahead = History.open(temp.resolve("live")).snapshots().get(0).file();
        Files.copy(ahead, data.resolve("snapshots").resolve(ahead.getFileName()));

        assertRefused("durable up to sequence " + commands.size());
    }

    @Test
    void damagedSnapshotsArePassedOverAndSetAside() throws IOException {
        List<Snapshot> snapshots = History.open(data).snapshots();
        DataFiles.flip(snapshots.get(0).file(), 40, 1);
        DataFiles.truncate(snapshots.get(1).file(), 10);

        assertRecovers(commands.size());
        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(0)).contains(snapshots.get(0).file().toString(), "checksum", "falling back");
        assertThat(Path.of(snapshots.get(0).file() + ".damaged")).exists();
    }

    @Test
    void aWholeSnapshotOfAnotherExchangeIsPassedOver() throws IOException {
        List<DirectBuffer> others = new ArrayList<>(second);
        others.set(3, SpotCommands.fund("mallory", 0));
        run(temp.resolve("other"), others);
        Files.copy(
                History.open(temp.resolve("other")).snapshots().get(0).file(),
                History.open(data).snapshots().get(0).file(),
                StandardCopyOption.REPLACE_EXISTING);

        assertRecovers(commands.size());
        assertThat(warnings).singleElement().asString().contains("does not fit", "event digest");
    }

    @Test
    void anArchivedSegmentIsNotMissedWhileASnapshotCoversIt() throws IOException {
        Path archived = segment(0).getParent();
        Files.move(archived, temp.resolve("archive"));
        Files.createFile(Path.of(archived + ".archived"));
        assertRecovers(commands.size());

        DataFiles.delete(data.resolve("snapshots"));
        assertRefused(archived + " has been archived", "from sequence 1");

        Files.move(temp.resolve("archive"), archived);
        assertRecovers(commands.size());
    }

    private Path segment(int index) throws IOException {
        return DataFiles.segments(data).get(index);
    }

    private void run(Path path, List<DirectBuffer> more) {
        try (DataDirectory directory = DataDirectory.open(path, warnings::add)) {
            DataFiles.apply(directory, more);
        }
    }

    private void assertRecovers(long count) {
        try (DataDirectory directory = DataDirectory.open(data, warnings::add)) {
            assertThat(DataFiles.describe(directory.replica())).isEqualTo(DataFiles.unbroken(commands, count));
        }
    }

    private void assertRefused(String... parts) throws IOException {
        Map<Path, Integer> before = DataFiles.contents(data);
        assertThatThrownBy(() -> DataDirectory.open(data, warnings::add))
                .isInstanceOf(UncrossException.class)
                .hasMessageContainingAll(parts);
        assertThat(DataFiles.contents(data)).isEqualTo(before);
    }
}
