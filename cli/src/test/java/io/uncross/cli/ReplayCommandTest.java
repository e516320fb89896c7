package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.sbe.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The subcommands in processes of their own, with the collector that the launcher gives them. */
class ReplayCommandTest {
    private List<String> jvmOptions = List.of();

    @TempDir
    Path folder;

    /** Of the output, only the count of lines and the first are kept. */
    private record Outcome(int status, long lines, String first, String errors) {}

    @Test
    void aLongJournalIsAuditedInASmallHeap() throws Exception {
        // With the default split, the old generation is so full that each collection is a full one.
        jvmOptions = List.of("-Xmx24m", "-Xmn4m");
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

    @Test
    void harmUnderRules1IsWarnedOfInTextAndInJsonAndTheStatusStays0() throws Exception {
        Files.writeString(folder.resolve("launch.jsonl"), """
                {"op":"register_denom","denom":"usdt","decimals":6}
                {"op":"register_denom","denom":"pts","decimals":6}
                {"op":"fund","account":"eve","denom":"pts","amount":"1"}
                {"op":"begin_block","time":1000}
                {"op":"grant_price_feeder","base":"ETH","quote":"USDT","relayer":"eve"}
                {"op":"relay_price","sender":"eve","base":"ETH","quote":"USDT","price":"100"}
                {"op":"create_insurance_fund","sender":"eve","ticker":"X","quote_denom":"pts","oracle_base":"usdtETH",
                 "oracle_quote":"USDT","amount":"1"}
                {"op":"launch_perpetual_market","ticker":"Xpts","quote_denom":"usdt","oracle_base":"ETH",
                 "oracle_quote":"USDT","initial_margin_ratio":"0.05","maintenance_margin_ratio":"0.02",
                 "maker_fee_rate":"0.001","taker_fee_rate":"0.001","min_price_tick_size":"1","min_quantity_tick_size":"1"}
                """);
        String data = folder.resolve("data").toString();
        Cli.output("run", folder.resolve("launch.jsonl").toString(), "--rules", "1", "--data", data);
        String message = "market Xpts trades in usdt, but is launched on an insurance fund of pts";

        assertThat(Cli.output("replay", "verify", data))
                .startsWith("ok: ")
                .contains("\nwarning    at sequence 8: " + message);
        Outcome json = run("replay", "verify", "data", "--json");
        assertThat(json.status).isZero();
        assertThat(json.first)
                .endsWith(
                        "\"warnings\":[{\"kind\":\"fund_in_another_denom\",\"sequence\":8,\"market\":\"Xpts\",\"message\":\""
                                + message + "\"}],\"warnings_omitted\":0}");
    }

    private static void apply(DataDirectory directory, List<DirectBuffer> commands) {
        commands.forEach(command -> directory.apply(command, 0, command.capacity()));
    }

    private Outcome run(String... arguments) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        List<String> command = Cli.command(jvmOptions, arguments);
        Collections.replaceAll(command, "-XX:+UseParallelGC", "-XX:+UseSerialGC");
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS"); // The JVM would report it on standard error.
        Process process = builder.start();
        String first = process.inputReader(UTF_8).readLine();
        long lines = first == null ? 0 : 1 + process.inputReader(UTF_8).lines().count();
        return new Outcome(process.waitFor(), lines, first == null ? "" : first, Files.readString(errors));
    }
}
