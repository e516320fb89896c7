package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Short runs of the measurements, in processes of their own. Nothing here depends on how fast they are. */
@EnabledIfSystemProperty(named = "uncross.slow", matches = "true")
class PerfTest {
    /** Made by a JVM that got the options in the environment, which only the launcher gives to the first. */
    private static final String NODE_LOG = "node-gc.log";

    @TempDir
    Path folder;

    private record Result(int status, String out, String err) {
        JsonNode json() throws IOException {
            return new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(out);
        }
    }

    private Result perf(String... arguments) throws IOException, InterruptedException {
        Path temp = Files.createDirectories(folder.resolve("temp dir"));
        List<String> command = Cli.command(List.of("-Djava.io.tmpdir=" + temp), "perf");
        command.addAll(List.of(arguments));
        Path err = folder.resolve("err");
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(err.toFile());
        builder.environment().merge("UNCROSS_OPTS", "-Xlog:gc:file=" + NODE_LOG, (usual, own) -> usual + " " + own);
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Result result = new Result(process.waitFor(), out, Files.readString(err));
        assertThat(temp).isDirectoryNotContaining("glob:**/uncross-perf-*");
        return result;
    }

    @Test
    void engineTimesAWorkloadThatAllocatesNothing() throws Exception {
        Result result = perf("engine", "--only", "spot", "--rounds", "1", "--commands", "100000", "--json");

        assertThat(result.status).as(result.err).isZero();
        assertThat(result.json().get("commands_per_second").asDouble()).isPositive();
        assertThat(result.json().get("bytes_per_command").asDouble(1)).isLessThan(1);
    }

    @Test
    void flowPlaysAFileThroughANodeAndReplaysIt() throws Exception {
        Files.writeString(folder.resolve("flow.csv"), """
                34200.1,1,11,100,5850000,1
                34200.2,4,11,40,5850000,1
                34200.3,1,12,60,5849900,-1
                34200.4,3,11,60,5850000,1
                """);
        Result result = perf("flow", "flow.csv", "--json");

        assertThat(result.status).as(result.err).isZero();
        assertThat(result.out)
                .contains(
                        "\"rows\":4,\"skipped_rows\":0,\"commands\":12,\"acknowledged\":12,\"refused\":1,\"trades\":2,")
                .contains("\"conserved\":true,\"replay_matches\":true");
        assertThat(folder.resolve(NODE_LOG))
                .as("the node got the user's options")
                .exists();
    }

    @Test
    void recoveryReplaysAJournalToItsDigest() throws Exception {
        Result result = perf("recovery", "--commands", "1000", "--rounds", "1", "--no-snapshot", "--json");

        assertThat(result.status).as(result.err).isZero();
        assertThat(result.out).contains("\"commands\":1000,\"replay_matches\":true");
        assertThat(folder.resolve(NODE_LOG))
                .as("a benchmark keeps its own options")
                .doesNotExist();
    }

    @Test
    void crowdRefusesAnotherReleaseThatIsNoProgram() throws Exception {
        Result result = perf("crowd", "--against", "absent");

        assertThat(result.status).isEqualTo(2);
        assertThat(result.err).hasLineCount(1).contains("--against must name a program");
    }

    @Test
    void aBadRowIsUnusableInput() throws Exception {
        Files.writeString(folder.resolve("flow.csv"), "34200.1,1,11,many,5850000,1\n");
        Result result = perf("flow", "flow.csv", "--json");

        assertThat(result.status).isEqualTo(2);
        assertThat(result.out).isEmpty();
        assertThat(result.err).hasLineCount(1).contains("size \"many\" must be a number");
    }

    @Test
    void latencyTimesEveryOrderOfARunningNodeAndNamesEachMissedBudget() throws Exception {
        Files.writeString(folder.resolve("budget"), "ack,p50,1ns\nfill,max,3600s\nmarket_data,p99,1ns\n");
        Result result;
        try (ServedNode node = new ServedNode(folder.resolve("venue"), "127.0.0.1:0")) {
            result = perf(
                    "latency",
                    "--connect=" + node.address,
                    "--key=" + node.operatorKey,
                    "--rate=160",
                    "--seconds=1",
                    "--idle=backoff",
                    "--budget=budget",
                    "--json");
        }

        assertThat(result.status).as(result.err).isEqualTo(1);
        assertThat(result.err)
                .contains("line 1, ack p50", "line 3, market_data p99")
                .doesNotContain("line 2");
        JsonNode latencies = result.json().get("latency_us");
        assertThat(Stream.of("ack", "fill", "market_data", "echo")
                        .map(name ->
                                latencies.at("/" + name + "_at_160/samples").asInt()))
                .containsExactly(160, 10, 10, 160);
        Path output = folder.resolve("uncross-latency");
        assertThat(output.resolve("latency.html"))
                .content(StandardCharsets.UTF_8)
                .contains("<polyline", "MISSED");
        try (HistogramLogReader log =
                new HistogramLogReader(output.resolve("ack_at_160.hlog").toFile())) {
            assertThat(((Histogram) log.nextIntervalHistogram()).getTotalCount())
                    .isEqualTo(160);
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "uncross.web.processes", matches = "true")
    void webComparesOrdersWithAnEchoAndTimesTheHistory() throws Exception {
        Result result = perf("web", "--rounds", "1", "--time", "20ms", "--commands", "1000", "--json");
        assertThat(result.status).as(result.err).isZero();
        assertThat(result.json().get("web_orders_vs_echo").asDouble()).isPositive();
        assertThat(result.json().get("history_orders_per_second").asDouble()).isPositive();
    }
}
