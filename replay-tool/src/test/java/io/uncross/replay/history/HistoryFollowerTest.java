package io.uncross.replay.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.RandomCommands;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.History;
import io.uncross.journal.StorageSettings;
import io.uncross.replay.TestExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFollowerTest {
    private static final StorageSettings SMALL_SEGMENTS = new StorageSettings(100_000, Long.MAX_VALUE);

    @TempDir
    Path folder;

    private Path data;
    private Path file;

    @BeforeEach
    void namePaths() {
        data = folder.resolve("data");
        file = folder.resolve("what? a #1.db");
    }

    @Test
    void followingAndStoppingAnywhereGivesTheRowsOfOneRun() throws Exception {
        RandomCommands random = new RandomCommands(3, false);
        Random lengths = new Random(1);
        TestExchange exchange = new TestExchange(data, SMALL_SEGMENTS);
        try (exchange) {
            for (int run = 0; run < 6; run++) {
                try (HistoryFollower follower = HistoryFollower.open(History.open(data), file, 500)) {
                    for (int step = 0; step < 3; step++) {
                        exchange.run(Stream.generate(random::next)
                                .limit(1 + lengths.nextInt(400))
                                .collect(Collectors.joining("\n")));
                        exchange.directory.sync();
                        Databases.catchUp(follower);
                        assertThat(follower.position().sequence())
                                .isEqualTo(exchange.directory.replica().sequence());
                    }
                }
            }
        }
        assertThat(Databases.rows(file, "SELECT 1 FROM fills", "SELECT 1 FROM resume_point"))
                .hasSizeGreaterThan(20);
        assertThat(Databases.everyRow(file))
                .isEqualTo(Databases.everyRow(Databases.build(data, folder.resolve("again.db"))));
        assertIndexFindsEveryOrder();
    }

    /** The lists of the index end elsewhere in each run, so they are compared by what they find. */
    private void assertIndexFindsEveryOrder() throws SQLException {
        try (HistoryReader reader = HistoryReader.open(file)) {
            for (String account : Databases.rows(file, "SELECT DISTINCT account FROM orders")) {
                assertThat(
                                HistoryTablesTest.inPages(cursor ->
                                                reader.orders(account, order -> true, new PageQuery(cursor, 7)))
                                        .stream()
                                        .map(order -> Long.toString(order.id()))
                                        .toList())
                        .isEqualTo(Databases.rows(
                                file, "SELECT id FROM orders WHERE account = '" + account + "' ORDER BY id DESC"));
            }
        }
    }

    @Test
    void aCommandThatIsNotDurableIsNotRead() throws Exception {
        try (TestExchange exchange = new TestExchange(data);
                HistoryFollower follower = HistoryFollower.open(History.open(data), file)) {
            exchange.run(TestExchange.SPOT + blocks(5000));
            assertThat(follower.poll()).isZero();
            exchange.directory.sync();
            Databases.catchUp(follower);
            assertThat(Databases.rows(file, "SELECT count(*) FROM fills")).containsExactly("4");
        }
    }

    @Test
    void aRestartBeginsAtItsOwnCopyOfTheStateWhenTheSnapshotsAreTooLate() throws Exception {
        buildWithResumePoint();
        try (HistoryFollower follower = HistoryFollower.open(History.open(data), file)) {
            assertThat(follower.resumedFrom()).isBetween(3000L, (long) Replica.DIGEST_INTERVAL);
        }
    }

    @Test
    void aJournalThatDiffersOnlyBeforeThatCopyIsNoticed() throws Exception {
        buildWithResumePoint();
        Path other = folder.resolve("other");
        TestExchange.store(other, TestExchange.SPOT.replace("\"a1\"", "\"b1\"") + blocks(2600));
        List<String> before = Databases.everyRow(file);
        assertThatThrownBy(() -> Databases.build(other, file))
                .hasMessageContainingAll("another history", "events up to sequence 5025 differ");
        assertThat(Databases.everyRow(file)).isEqualTo(before);
    }

    @Test
    void aShorterJournalIsNoticedAndTheDatabaseCanBeBuiltAgain() throws Exception {
        TestExchange.store(data, TestExchange.SPOT + blocks(1));
        Databases.build(data, file);
        Path restored = folder.resolve("restored");
        TestExchange.store(restored, TestExchange.SPOT);
        assertThatThrownBy(() -> Databases.build(restored, file))
                .hasMessageContaining("covers 27 commands, and this journal has only 25");
        try (HistoryFollower follower = HistoryFollower.openOrRebuild(History.open(restored), file)) {
            Databases.catchUp(follower);
        }
        assertThat(Databases.rows(file, "SELECT sequence FROM progress")).containsExactly("25");
    }

    @Test
    void aSecondWriterStopsAndDoublesNothing() throws Exception {
        TestExchange.store(data, TestExchange.SPOT);
        try (HistoryFollower late = HistoryFollower.open(History.open(data), file)) {
            Databases.build(data, file);
            assertThatThrownBy(late::poll).hasMessageStartingWith("another process is writing");
        }
        assertThat(Databases.rows(file, "SELECT count(*) FROM fills")).containsExactly("4");
    }

    @Test
    void aFileThatIsSomethingElseIsLeftAlone() throws Exception {
        TestExchange.store(data, TestExchange.SPOT);
        Databases.rows(file, "CREATE TABLE notes (text)");
        for (Path other : List.of(
                file,
                Files.writeString(folder.resolve("notes"), "Some notes.\n"),
                Files.writeString(folder.resolve("byte"), "x"))) {
            byte[] before = Files.readAllBytes(other);
            assertThatThrownBy(() -> Databases.build(data, other)).hasMessageContaining("is not a history database");
            assertThat(other).hasBinaryContent(before);
        }
    }

    private void buildWithResumePoint() throws IOException {
        try (TestExchange exchange = new TestExchange(data);
                HistoryFollower follower = HistoryFollower.open(History.open(data), file, 3000)) {
            exchange.run(TestExchange.SPOT + blocks(2500));
            exchange.directory.sync();
            Databases.catchUp(follower);
            exchange.run(blocks(100));
        }
    }

    private static String blocks(int count) {
        return "{\"op\":\"begin_block\",\"time\":4000}\n{\"op\":\"end_block\"}\n".repeat(count);
    }
}
