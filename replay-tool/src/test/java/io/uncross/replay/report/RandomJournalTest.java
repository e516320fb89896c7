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
        TestExchange.store(data, Stream.generate(random::next).limit(4500).collect(Collectors.joining("\n")));
        History history = History.open(data);

        AuditReport report = AuditReport.create(history, "data", Progress.NONE);
        assertThat(report.verdict().fault()).isNull();
        assertThat(report.html()).contains("Prices over time").doesNotContain("NaN", "Infinity");

        TestExchange.store(
                copy,
                TestExchange.printed(
                        out -> new JournalExport(history, Long.MAX_VALUE, Progress.NONE, out).writeCommands()));
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
    }
}
