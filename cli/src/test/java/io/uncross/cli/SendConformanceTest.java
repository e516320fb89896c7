package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.conformance.Scenario;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.transport.Address;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SendConformanceTest {
    /** Each needs a node of its own, so the suite takes a sample. 1 takes all. */
    private static final int EVERY = Integer.getInteger("uncross.gateway.everyScenario", 12);

    static List<Scenario> scenarios() {
        List<Scenario> all = Scenario.all();
        return IntStream.range(0, all.size())
                .filter(index -> index % EVERY == 0)
                .mapToObj(all::get)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void sendGivesTheRecordedAnswersAndTheSameBytesAsRun(Scenario scenario, @TempDir Path folder) throws Exception {
        String file = Files.writeString(folder.resolve("commands.jsonl"), scenario.text())
                .toString();
        Path data = folder.resolve("data");
        String answers;
        try (DataDirectory directory =
                        DataDirectory.open(data, StorageSettings.DEFAULT.withRulesVersion(1), warning -> {});
                SingleNode server = new SingleNode(
                        directory,
                        new PipelineSettings().manualBlocks(),
                        Address.parse("127.0.0.1:0"),
                        new GatewayLimits())) {
            String key = data.resolve("operator.key").toString();
            answers =
                    outputOf("send", "--key", key, "--connect", server.address().toString(), "--timeout", "60s", file);
        }

        assertThat(scenario.faults(answers.lines().toList())).isEmpty();
        assertThat(answers).isEqualTo(outputOf("run", "--rules", "1", file));
    }

    private static String outputOf(String... arguments) {
        PrintStream original = System.out;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, UTF_8));
        try {
            assertThat(Uncross.execute(arguments)).isZero();
        } finally {
            System.setOut(original);
        }
        return output.toString(UTF_8);
    }
}
