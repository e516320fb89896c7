package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    private static final StorageSettings SMALL = new StorageSettings(20_000, 30_000);

    private final List<DirectBuffer> commands = SpotCommands.flow(1, 4200);
    private final List<String> warnings = new ArrayList<>();
    private Path data;
    private Path backup;

    @TempDir
    Path temp;

    @BeforeEach
    void name() {
        data = temp.resolve("data");
        backup = temp.resolve("backup");
    }

    @Test
    void aLaterRunCopiesOnlyWhatARunningNodeHasAdded() throws IOException {
        try (DataDirectory node = DataDirectory.open(data, warnings::add)) {
            applyUpTo(node, 3000);
            long first = backUp().bytesCopied();
            assertHolds(3000);
            assertThat(backUp().bytesCopied()).isZero();
            long before = endOfRecords(data);
            applyUpTo(node, 3010);
            assertThat(backUp().bytesCopied())
                    .isEqualTo(endOfRecords(data) - before)
                    .isLessThan(first / 50);
            assertHolds(3010);
            applyUpTo(node, commands.size());
        }
        assertThat(backUp().snapshotSequence()).isEqualTo(commands.size());
        assertThat(History.open(backup).extent()).isEqualTo(new History.Extent(commands.size(), true));
        assertThat(DataFiles.segments(backup).get(0))
                .hasSameBinaryContentAs(DataFiles.segments(data).get(0));
        assertHolds(commands.size());
        assertThat(warnings).isEmpty();
    }

    @Test
    void aMembersBackupIsAPlainDirectoryInTheSameFormatAndAsPrivate() throws IOException {
        DataFiles.createInFormat1(data);
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwx------"));
        Path key = Files.writeString(data.resolve("operator.key"), "secret");
        Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-------"));
        try (DataDirectory node = DataDirectory.open(data, SMALL.withRulesVersion(1), warnings::add)) {
            node.join("member 0");
            Files.writeString(data.resolve("control"), "the node's");
            applyUpTo(node, 100);
            backUp();
        }
        assertThat(DurableFiles.list(backup))
                .extracting(file -> file.getFileName().toString())
                .containsExactly("durable", "format-version", "journal", "lock", "operator.key", "snapshots");
        assertThat(History.open(backup).formatVersion()).isEqualTo(1);
        assertThat(Files.getPosixFilePermissions(backup)).isEqualTo(Files.getPosixFilePermissions(data));
        assertThat(Files.getPosixFilePermissions(backup.resolve("operator.key")))
                .isEqualTo(Files.getPosixFilePermissions(key));

        Files.writeString(key, "the next secret");
        Files.writeString(data.resolve("format-version"), "2\n");
        backUp();
        assertThat(backup.resolve("operator.key")).hasContent("the next secret");
        assertThat(History.open(backup).formatVersion()).isEqualTo(2);
    }

    @Test
    void backupsAndArchivingKeepUpWithANodeThatRollsAndPrunes() throws Exception {
        Path cold = temp.resolve("cold");
        try (DataDirectory node = DataDirectory.open(data, SMALL, warnings::add)) {
            applyUpTo(node, 10);
            backUp();
            CompletableFuture<Void> trading = CompletableFuture.runAsync(() -> {
                for (int upTo = 100; upTo < commands.size(); upTo += 100) {
                    applyUpTo(node, upTo);
                }
            });
            FutureTask<Void> archiving = new FutureTask<>(() -> {
                do {
                    JournalArchiver.move(data, cold, moved -> {});
                } while (!trading.isDone());
                return null;
            });
            new Thread(archiving).start();
            try {
                do {
                    long durable = DurableMark.read(data.resolve("durable")).sequence();
                    assertThat(backUp().sequence()).isGreaterThanOrEqualTo(durable);
                } while (!trading.isDone());
            } finally {
                trading.get();
                archiving.get();
            }
            applyUpTo(node, commands.size());
        }
        JournalArchiver.move(data, cold, moved -> {});
        assertThat(Segment.list(new DirectoryLayout(data)).get(0).archived()).isTrue();
        assertThat(backUp().archivedSegments()).isZero();
        assertThat(History.open(backup).snapshots()).hasSize(3);
        DataFiles.delete(backup.resolve("snapshots"));
        assertHolds(commands.size());
    }

    @Test
    void aFirstBackupLeavesOutWhatIsArchivedAndALaterOneSaysWhatItCannotFind() throws IOException {
        store(100);
        backUp();
        store(commands.size());
        JournalArchiver.move(data, temp.resolve("cold"), moved -> {});
        DataFiles.delete(temp.resolve("cold"));
        assertRefused("has been archived", "put it back");

        backup = temp.resolve("new");
        assertThat(backUp().archivedSegments()).isPositive();
        assertHolds(commands.size());
        Files.delete(backup.resolve("format-version"));
        backUp();
        assertHolds(commands.size());
    }

    @Test
    void aSourceThatWasRestoredAndWentAnotherWayIsRefused() throws IOException {
        store(100);
        Path earlier = DataFiles.copy(data, temp.resolve("earlier"));
        store(200);
        backUp();
        data = earlier;
        assertRefused("another history", "it has 200 commands, and the source only 100");
        commands.set(150, SpotCommands.cancelAll(SpotCommands.BOB));
        store(300);
        assertRefused("another history", "the journals differ at sequence 101");
    }

    @Test
    void anotherExchangeIsRefusedThoughItsLastSegmentIsTheSame() throws IOException {
        for (String name : List.of("ann", "bob")) {
            data = temp.resolve(name);
            commands.set(20, SpotCommands.fund(name + "x", 0));
            store(100);
            try (DataDirectory node = DataDirectory.open(data, warnings::add)) {
                applyUpTo(node, 120);
                if (Files.exists(backup)) {
                    assertRefused("another history", "differ at sequence 1");
                } else {
                    backUp();
                }
            }
        }
    }

    @Test
    void aDestinationThatIsInUseOrHoldsSomethingElseIsRefused() throws IOException {
        store(100);
        backUp();
        try (DataDirectory node = DataDirectory.open(backup, warnings::add)) {
            assertRefused(backup + " is in use");
            node.join("member 1");
        }
        assertRefused("belongs to a member");
        backup = Files.createDirectory(temp.resolve("home"));
        Path letter = Files.writeString(backup.resolve("letter"), "dear");
        assertRefused("neither empty nor a backup: it holds letter");
        backup = letter;
        assertRefused("is not a directory");
        backup = Files.createSymbolicLink(temp.resolve("link"), data);
        assertRefused("is within");
        backup = Files.createDirectory(temp.resolve("keys"));
        Files.createFile(backup.resolve("lock"));
        Files.writeString(backup.resolve("operator.key"), "one");
        Files.writeString(data.resolve("operator.key"), "another");
        assertRefused("is another key");
    }

    @Test
    void whatAKillLeavesIsTheEarlierBackupAndTheNextRunFinishesIt() throws IOException {
        try (DataDirectory node = DataDirectory.open(data, warnings::add)) {
            applyUpTo(node, 100);
            backUp();
            applyUpTo(node, commands.size());
        }
        Path file = DataFiles.segments(backup).get(0);
        long held = Files.size(file);
        DurableFiles.copyRange(DataFiles.segments(data).get(0), file, held, held + 50);
        Files.writeString(backup.resolve("snapshots/00000000000000000900.snapshot.partial"), "half");
        assertHolds(100);
        warnings.clear();

        backUp();
        assertHolds(commands.size());
        assertThat(warnings).isEmpty();
        assertThat(DataFiles.files(backup)).noneMatch(path -> path.toString().endsWith(".partial"));
    }

    @Test
    void aFirstBackupThatWasCutShortIsNoDataDirectoryUntilItIsFinished() throws IOException {
        store(2000);
        backUp();
        for (String name : List.of("format-version", "durable", "snapshots")) {
            DataFiles.delete(backup.resolve(name));
        }
        List<Path> segments = DataFiles.segments(backup);
        Path last = segments.get(segments.size() - 1).getParent();
        Files.move(last, DurableFiles.partialOf(last));
        assertThatThrownBy(() -> DataDirectory.open(backup, warnings::add)).hasMessageContaining("format-version");
        backUp();
        assertHolds(2000);
    }

    @Test
    void damageInTheSourceNeverReachesTheBackup() throws IOException {
        store(100);
        backUp();
        store(commands.size());
        Path file = DataFiles.segments(data).get(3);
        long position = DataFiles.records(file).get(1).start() + 100;
        DataFiles.flip(file, position, 0);
        assertRefused(file.toString(), "checksum");

        DataFiles.flip(file, position, 0);
        Snapshot newest = History.open(data).snapshots().get(0);
        DataFiles.flip(newest.file(), 40, 0);
        assertThat(backUp().snapshotSequence()).isLessThan(newest.sequence());
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("left out", newest.file().toString());
        assertHolds(commands.size());
    }

    @Test
    void aJournalWhoseRecordsAreWholeButDoNotReplayIsRefused() throws IOException {
        store(100);
        backUp();
        try (DataDirectory node = DataDirectory.open(data, warnings::add)) {
            applyUpTo(node, 200);
            node.journal().appendDigest(200, 42);
        }
        assertRefused("event digest is recorded as 000000000000002a");
    }

    @Test
    void aSegmentOrSnapshotThatTheBackupHasLostIsCopiedAgain() throws IOException {
        store(3000);
        backUp();
        DataFiles.delete(DataFiles.segments(backup).get(1).getParent());
        DataFiles.flip(History.open(backup).snapshots().get(0).file(), 40, 0);
        backUp();
        assertThat(warnings).singleElement().asString().contains("the backup had a damaged snapshot");
        assertThat(History.open(backup).snapshots())
                .extracting(Snapshot::sequence)
                .isEqualTo(History.open(data).snapshots().stream()
                        .map(Snapshot::sequence)
                        .toList());
        DataFiles.delete(backup.resolve("snapshots"));
        assertHolds(3000);
    }

    @Test
    void anExchangeWithNoCommandHasABackupToo() throws IOException {
        store(0);
        assertThat(backUp()).isEqualTo(new Backup.Summary(0, 0, 0, 0));
        store(100);
        backUp();
        assertHolds(100);
    }

    private Backup.Summary backUp() throws IOException {
        return Backup.copy(data, backup, warnings::add);
    }

    private void store(int upTo) {
        try (DataDirectory node = DataDirectory.open(data, SMALL, warnings::add)) {
            applyUpTo(node, upTo);
        }
    }

    private void applyUpTo(DataDirectory node, int upTo) {
        DataFiles.apply(node, commands.subList((int) node.replica().sequence(), upTo));
        node.sync();
    }

    private static long endOfRecords(Path directory) throws IOException {
        return DataFiles.endOfRecords(DataFiles.segments(directory).get(0));
    }

    /** A start may write, so it is made on a copy. */
    private void assertHolds(long count) throws IOException {
        Path restored = DataFiles.copy(backup, Files.createTempDirectory(temp, "restored"));
        try (DataDirectory node = DataDirectory.open(restored, warnings::add)) {
            assertThat(DataFiles.describe(node.replica())).isEqualTo(DataFiles.unbroken(commands, count));
        }
    }

    private void assertRefused(String... parts) throws IOException {
        Map<Path, Integer> before = DataFiles.contents(backup);
        assertThatThrownBy(this::backUp).isInstanceOf(UncrossException.class).hasMessageContainingAll(parts);
        assertThat(DataFiles.contents(backup)).isEqualTo(before);
    }
}
