package io.uncross.engine.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.pipeline.Replica;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Journals hold digests of their events, so under rules 1 a command must cause the same events for ever, byte for byte
 * and in the same order. If this test fails, old journals no longer verify: mend the engine, and not the digests.
 */
class ReleasedDigestsTest {
    private static final int RELEASED_SCENARIOS = 259;

    @Test
    void underRules1EachScenarioHasTheDigestThatTheFirstReleaseGaveIt() throws IOException {
        Map<String, String> released = releasedDigests();
        Map<String, String> actual = new TreeMap<>();
        for (Scenario scenario : Scenario.all()) {
            if (released.containsKey(scenario.name())) {
                actual.put(scenario.name(), digestOf(scenario));
            }
        }

        assertThat(actual).containsAllEntriesOf(released).hasSize(RELEASED_SCENARIOS);
    }

    private static String digestOf(Scenario scenario) {
        Replica replica = new Replica(1);
        CommandRunner runner = new CommandRunner(
                (buffer, offset, length) -> {
                    replica.apply(buffer, offset);
                    replica.flush();
                },
                OutputStream.nullOutputStream());
        replica.deliverTo(runner);
        scenario.commands().forEach(runner::apply);
        return HexFormat.of().toHexDigits(replica.digest());
    }

    private static Map<String, String> releasedDigests() throws IOException {
        Map<String, String> byScenario = new TreeMap<>();
        try (InputStream file = ReleasedDigestsTest.class.getResourceAsStream("/rules-1-digests.txt")) {
            new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split(" ", 2))
                    .forEach(words -> byScenario.put(words[1], words[0]));
        }
        return byScenario;
    }
}
