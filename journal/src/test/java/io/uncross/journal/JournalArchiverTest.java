package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalArchiverTest {
    private final List<DirectBuffer> commands = SpotCommands.flow(1, 4000);
    private final List<Path> moved = new ArrayList<>();
    private Path data;
    private Path cold;
    private List<Segment> segments;

    @TempDir
    Path temp;

    @BeforeEach
    void store() throws IOException {
        data = temp.resolve("data");
        cold = temp.toRealPath().resolve("cold");
        try (DataDirectory node = DataDirectory.open(data, new StorageSettings(20_000, 30_000), Assertions::fail)) {
            DataFiles.apply(node, commands);
        }
        segments = Segment.list(new DirectoryLayout(data));
    }

    @Test
    void itMovesWhatEvenTheOldestSnapshotDoesNotNeed() throws IOException {
        Path original = DataFiles.copy(data, temp.resolve("original"));
        List<Snapshot> snapshots = History.open(data).snapshots();
        long oldest = snapshots.get(2).sequence();
        assertThat(archive()).isEqualTo("the oldest snapshot needs the journal from sequence " + oldest);
        assertThat(segments.get(moved.size()).first()).isGreaterThan(1).isLessThanOrEqualTo(oldest);
        assertThat(segments.get(moved.size() + 1).first()).isGreaterThan(oldest);
        for (int i = 0; i < moved.size(); i++) {
            assertThat(segments.get(i).directory()).doesNotExist();
            assertThat(segments.get(i).marker()).hasContent(moved.get(i).toString());
            assertThat(segments.get(i).in(cold).file())
                    .hasSameBinaryContentAs(DataFiles.segments(original).get(i));
        }
        Files.delete(snapshots.get(0).file());
        Files.delete(snapshots.get(1).file());
        assertStarts();
        archive();
        assertThat(moved).isEmpty();
    }

    @Test
    void aDamagedSnapshotIsNoReasonToMoveAnything() throws IOException {
        for (Snapshot snapshot : History.open(data).snapshots()) {
            DataFiles.flip(snapshot.file(), 40, 0);
        }
        assertThat(archive()).contains("there is no snapshot");
        assertThat(moved).isEmpty();
    }

    @Test
    void aMemberKeepsWhatItsClusterNeeds() throws IOException {
        try (DataDirectory node = DataDirectory.open(data, Assertions::fail)) {
            node.join("member 0");
        }
        assertThat(archive()).isEqualTo("the cluster needs the journal from sequence 1");
        assertThat(moved).isEmpty();
        RetentionMark.write(data, segments.get(2).first() - 1);
        archive();
        assertThat(moved).containsExactly(segments.get(0).in(cold).directory());
        RetentionMark.write(data, segments.get(2).first());
        archive();
        assertThat(moved).containsExactly(segments.get(1).in(cold).directory());
    }

    @Test
    void afterAKillAtAnyStepTheNodeStartsAndTheNextRunFinishes() throws IOException {
        Files.createDirectory(cold);
        Segment removed = segments.get(0);
        Segment marked = segments.get(1);
        Segment copied = segments.get(2);
        for (Segment segment : List.of(removed, marked, copied)) {
            SegmentCopier.copy(segment, Files.size(segment.file()), segment.in(cold));
        }
        removed.markArchived(removed.in(cold));
        marked.markArchived(marked.in(cold));
        Files.move(removed.directory(), removed.withSuffix(".removed").directory());
        Segment partial = segments.get(3).in(cold).withSuffix(".partial");
        Files.createDirectory(partial.directory());
        Files.writeString(partial.file(), "half");
        assertStarts();

        archive();
        assertThat(moved)
                .startsWith(
                        marked.in(cold).directory(),
                        copied.in(cold).directory(),
                        segments.get(3).in(cold).directory());
        assertThat(DataFiles.files(temp)).noneMatch(file -> file.toString().matches(".*\\.(partial|removed).*"));
        assertStarts();
    }

    @Test
    void ofASegmentThatWasLinkedBackOnlyTheLinkGoes() throws IOException {
        archive();
        Segment first = segments.get(0);
        Files.createSymbolicLink(first.directory(), first.in(cold).directory());
        Map<Path, Integer> before = DataFiles.contents(cold);
        archive();
        assertThat(moved).hasSize(1);
        assertThat(first.directory()).doesNotExist();
        assertThat(DataFiles.contents(cold)).isEqualTo(before);
    }

    @Test
    void aScanThatListedASegmentBeforeItWasMovedPassesOverIt() throws IOException {
        try (JournalScan scan = new JournalScan(new DirectoryLayout(data), 1, commands.size(), commands.size())) {
            archive();
            assertThat(scan.skipToEnd().fault()).isNull();
            assertThat(scan.sequence()).isEqualTo(commands.size());
        }
    }

    @Test
    void nothingIsRemovedWithoutAnIntactCopyOfItsOwn() throws IOException {
        Segment first = segments.get(0);
        Segment copy = first.in(Files.createDirectory(cold));
        Files.createSymbolicLink(copy.directory(), first.directory());
        assertRefused("is a link to the segment");
        copy.delete();

        SegmentCopier.copy(segments.get(1), 5000, copy);
        assertRefused(copy.directory() + " is no copy");
        Path stranger = Files.move(copy.directory(), cold.resolve(DirectoryLayout.nameOf(2)));
        assertRefused(stranger + " is no copy");
        DataFiles.delete(stranger);

        DataFiles.flip(first.file(), DataFiles.records(first.file()).get(1).start() + 100, 0);
        assertRefused(first.file().toString(), "checksum");
        cold = data.resolve("journal");
        assertRefused("is within");
        cold = Path.of("");
        assertRefused("empty word");
        cold = DataFiles.copy(data, temp.resolve("backup"));
        assertRefused("is a data directory");
    }

    private String archive() throws IOException {
        moved.clear();
        return JournalArchiver.move(data, cold, moved::add);
    }

    private void assertStarts() {
        try (DataDirectory node = DataDirectory.open(data, Assertions::fail)) {
            assertThat(DataFiles.describe(node.replica())).isEqualTo(DataFiles.unbroken(commands, commands.size()));
        }
    }

    private void assertRefused(String... parts) throws IOException {
        Map<Path, Integer> before = DataFiles.contents(data);
        assertThatThrownBy(this::archive).isInstanceOf(UncrossException.class).hasMessageContainingAll(parts);
        assertThat(DataFiles.contents(data)).isEqualTo(before);
    }
}
