package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.cli.process.ChildJvm;
import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.sbe.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The subcommands in processes of their own, each with a heap of 24 MB. */
class ReplayCommandTest {
    @TempDir
    Path folder;

    /** Of the output, only the count of lines and the first are kept. */
    private record Outcome(int status, long lines, String first, String errors) {}

    @Test
    void aLongJournalIsAuditedInASmallHeap() throws Exception {
        int blocks = 100_000;
        List<DirectBuffer> trade = List.of(
                SpotCommands.begin(SpotCommands.START),
                SpotCommands.order(SpotCommands.ALICE, Side.BUY, 100, 1),
                SpotCommands.order(SpotCommands.BOB, Side.SELL, 100, 1),
                SpotCommands.end());
        try (DataDirectory directory = DataDirectory.open(folder.resolve("data"), warning -> {})) {
            apply(directory, SpotCommands.flow(1, 0));
            for (int block = 0; block < blocks; block++) {
                apply(directory, trade);
            }
        }

        assertThat(run("replay", "trades", "data"))
                .extracting(Outcome::status, Outcome::lines)
                .containsExactly(0, 1 + 2L * blocks);
        assertThat(run("replay", "report", "data", "-o", "page.html").status).isZero();
        assertThat(folder.resolve("page.html")).content().contains("<h2>Verified</h2>", "10,000,000 usdt");
    }

    @Test
    void theExitStatusTellsAFailedCheckFromUnusableInput() throws Exception {
        try (DataDirectory directory = DataDirectory.open(folder.resolve("data"), warning -> {})) {
            apply(directory, SpotCommands.flow(1, 100));
        }
        Outcome sound = run("replay", "verify", "data", "--json");
        assertThat(sound.status).isZero();
        assertThat(sound.first).startsWith("{\"ok\":true,");

        Path snapshot = folder.resolve(run("snapshot", "data").first);
        Files.write(snapshot, new byte[100]);
        Outcome damaged = run("replay", "verify", "data");
        assertThat(damaged.status).isEqualTo(1);
        assertThat(damaged.first).startsWith("FAILED: " + folder.relativize(snapshot));

        assertThat(run("replay", "state", "absent"))
                .isEqualTo(new Outcome(2, 0, "", "uncross: cannot read absent: there is no such directory\n"));
    }

    private static void apply(DataDirectory directory, List<DirectBuffer> commands) {
        commands.forEach(command -> directory.apply(command, 0, command.capacity()));
    }

    private Outcome run(String... arguments) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        ProcessBuilder builder = new ProcessBuilder(ChildJvm.command(List.of("-Xmx24m"), arguments))
                .directory(folder.toFile())
                .redirectError(errors.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS"); // The JVM would report it on standard error.
        Process process = builder.start();
        String first = process.inputReader(UTF_8).readLine();
        long lines = first == null ? 0 : 1 + process.inputReader(UTF_8).lines().count();
        return new Outcome(process.waitFor(), lines, first == null ? "" : first, Files.readString(errors));
    }
}
