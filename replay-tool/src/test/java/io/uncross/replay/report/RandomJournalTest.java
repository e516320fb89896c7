package io.uncross.replay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.RandomCommands;
import io.uncross.journal.History;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import io.uncross.replay.export.JournalExport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Audits journals of every kind of command. {@code -Duncross.seeds=N} runs more seeds. */
class RandomJournalTest {
    @TempDir
    Path data;

    @TempDir
    Path copy;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("uncross.seeds", 2));
    }

    /** The verdict includes that the lines of every account's statement add up to its balances. */
    @ParameterizedTest
    @MethodSource("seeds")
    void theJournalVerifiesAndItsExportLeadsToTheSameState(long seed) throws IOException {
        RandomCommands random = new RandomCommands(seed, seed % 2 == 0);
        TestExchange.store(data, commands(random, 4500));

        assertVerifiesAndExports();
    }

    /** From the raise on, markets, funds and pools must hold what all events since the first add up to. */
    @ParameterizedTest
    @MethodSource("seeds")
    void soDoesOneWhoseRulesAreRaisedOnTheWay(long seed) throws IOException {
        String raise = "{\"op\":\"raise_rules_version\",\"rules_version\":2}";
        RandomCommands random = new RandomCommands(seed, seed % 2 == 0, 1);
        String before = commands(random, 2500);
        assertThat(random.exchange().apply(raise)).contains("\"ok\":true");
        TestExchange.store(data, 1, String.join("\n", before, raise, commands(random, 1000)));

        assertVerifiesAndExports();
    }

    private static String commands(RandomCommands random, int count) {
        return Stream.generate(random::next).limit(count).collect(Collectors.joining("\n"));
    }

    private void assertVerifiesAndExports() throws IOException {
        History history = History.open(data);

        AuditReport report = AuditReport.create(history, "data", Progress.NONE);
        assertThat(report.verdict().fault()).isNull();
        assertThat(report.html()).contains("Prices over time").doesNotContain("NaN", "Infinity");

        TestExchange.store(
                copy,
                (int) report.verdict().firstRulesVersion(),
                TestExchange.printed(
                        out -> new JournalExport(history, Long.MAX_VALUE, Progress.NONE, out).writeCommands()));
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
    }
}
