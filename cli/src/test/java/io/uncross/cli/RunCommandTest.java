package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunCommandTest {
    private static final String VENUE = """
            {"op":"register_denom","denom":"eth","decimals":8}
            {"op":"register_denom","denom":"usdt","decimals":8}
            {"op":"fund","account":"alice","denom":"usdt","amount":"1000"}
            {"op":"begin_block","time":1704067200}
            {"op":"launch_spot_market","ticker":"ΞTH","base_denom":"eth","quote_denom":"usdt",\
            "min_price_tick_size":"0.01","min_quantity_tick_size":"0.001"}
            {"op":"deposit","subaccount":"alice/1","denom":"usdt","amount":"1000"}
            """;
    private static final String ORDER = """
            {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ΞTH","side":"buy","price":9,"quantity":1}
            """;
    private static final String CANCEL = """
            {"op":"cancel_spot_order","subaccount":"alice/1","market":"ΞTH","%s":"%s"}
            """;

    private final List<Process> started = new ArrayList<>();

    @TempDir
    private Path folder;

    @AfterEach
    void stopProcesses() {
        started.forEach(Process::destroyForcibly);
    }

    @Test
    void aLineThatIsNoCommandStopsTheRunAfterTheEarlierAnswers() throws Exception {
        Process run = start("run", file(VENUE + "{\"op\":\"state\"}\n{\"op\":\"Ξ\\u001b\"}\n{\"op\":\"state\"}"));

        assertThat(run.inputReader(UTF_8).lines().toList())
                .hasSize(7)
                .last()
                .asString()
                .contains("\"ΞTH\"");
        assertThat(run.waitFor()).isEqualTo(2);
        assertThat(errors())
                .endsWith(".jsonl: line 8: unknown op \"Ξ\\u001b\"\n")
                .hasLineCount(1);
    }

    @Test
    void aMissingFileIsNamedAndLeavesNoDataDirectory() throws Exception {
        Process run = start("run", "gone.jsonl", "--data", "venue");

        assertThat(run.waitFor()).isEqualTo(2);
        assertThat(errors()).isEqualTo("uncross: cannot read gone.jsonl: no such file or directory\n");
        assertThat(folder.resolve("venue")).doesNotExist();
    }

    @Test
    void whatWasAnsweredSurvivesAKillAndTheNextRunKnowsItsNamesAndHashes() throws Exception {
        Process killed = start("run", "-", "--data", "venue");
        BufferedWriter commands = killed.outputWriter(UTF_8);
        BufferedReader answers = killed.inputReader(UTF_8);
        String answer = "";
        for (String command : (VENUE + ORDER).lines().toList()) {
            commands.append(command).append('\n').flush();
            answer = answers.readLine();
        }
        killed.destroyForcibly().waitFor();
        String hash = Pattern.compile("0x\\w{64}")
                .matcher(answer)
                .results()
                .findFirst()
                .orElseThrow()
                .group();

        Process next = start("run", file(CANCEL.formatted("order_hash", hash)), "--data", "venue");

        assertThat(next.inputReader(UTF_8).lines())
                .containsExactly("{\"line\":1,\"op\":\"cancel_spot_order\",\"ok\":true}");
        assertThat(next.waitFor()).isZero();
    }

    @Test
    void aClosedPipeEndsTheRunQuietly() throws Exception {
        Process run = start("run", file("{\"op\":\"state\"}\n".repeat(20_000)));
        assertThat(run.inputReader(UTF_8).readLine()).startsWith("{\"line\":1,");
        run.getInputStream().close();

        assertThat(run.waitFor()).isEqualTo(141);
        assertThat(errors()).isEmpty();
    }

    /** If a command or a dead order left a hundred bytes behind, the heap would not last. */
    @Test
    void aLongFileRunsInASmallHeap() throws Exception {
        int orders = 150_000;
        Path file = folder.resolve("long.jsonl");
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write(VENUE);
            for (int id = 1; id <= orders; id++) {
                out.write(ORDER + CANCEL.formatted("order_id", id));
                out.write(id % 100 == 0 ? "{\"op\":\"end_block\"}{\"op\":\"begin_block\",\"time\":1704067200}\n" : "");
            }
        }

        Process run = start("run", file.toString());

        assertThat(run.inputReader(UTF_8)
                        .lines()
                        .filter(line -> line.contains("order\",\"ok\":true"))
                        .count())
                .isEqualTo(2L * orders);
        assertThat(run.waitFor()).isZero();
    }

    private String file(String text) throws IOException {
        return Files.writeString(folder.resolve("commands.jsonl"), text).toString();
    }

    private String errors() throws IOException {
        return Files.readString(folder.resolve("errors"));
    }

    private Process start(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Cli.command(List.of("-Xmx32m"), arguments))
                .directory(folder.toFile())
                .redirectError(folder.resolve("errors").toFile());
        builder.environment().put("LC_ALL", "C");
        builder.environment().remove("JAVA_TOOL_OPTIONS"); // The JVM would report it on standard error.
        started.add(builder.start());
        return started.get(started.size() - 1);
    }
}
