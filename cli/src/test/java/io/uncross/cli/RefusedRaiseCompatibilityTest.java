package io.uncross.cli;

import static io.uncross.cli.ReleasedFiles.assertHasAllOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The first release refused to raise its rules to 2 and to 3, and journaled those commands. {@code commands.jsonl} tells
 * how. The JSON files are what it printed. None of these files is ever made again.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RefusedRaiseCompatibilityTest {
    private static final Path RELEASED = Path.of("src", "test", "resources", "format-1", "refused-raise");

    /** Rules 1 accept it, and rules 2 refuse its trigger price. */
    private static final String SELL = """
            {"op":"create_spot_market_order","subaccount":"ben/1","market":"ETH/USDT","side":"sell","type":"atomic",\
            "price":"99","quantity":"1","trigger_price":"90"}
            """;

    @TempDir
    Path folder;

    private Path node;

    @BeforeEach
    void unpack() throws IOException {
        ReleasedFiles.unpack(RELEASED.resolve("node.zip"), folder);
        node = folder.resolve("node");
    }

    @Test
    void theRaisesStayRefusedInAReplayAndTheRulesCanStillBeRaised() throws Exception {
        assertHasAllOf(RELEASED.resolve("verify.json"), Cli.output("replay", "verify", node.toString(), "--json"));
        assertHasAllOf(RELEASED.resolve("state.json"), Cli.output("replay", "state", node.toString()));

        assertThat(run(SELL, node)).contains("\"ok\":true", "\"trades\"");
        assertThat(node.resolve("format-version")).hasContent("1");

        assertThat(run("{\"op\":\"raise_rules_version\",\"rules_version\":2}\n" + SELL, node))
                .contains("\"op\":\"raise_rules_version\",\"ok\":true", "invalid_trigger_price");
        assertThat(node.resolve("format-version")).hasContent("2");
        assertThat(Cli.output("replay", "verify", node.toString())).contains("rules 2, and 1 at the start");
    }

    @Test
    void theExportHasTheRaisesInAFormThatEveryReleaseRefuses() throws Exception {
        String export = Cli.output("replay", "export", node.toString());
        Path again = folder.resolve("again");

        String answers = run(export, again);

        String raise = "{\"op\":\"raise_rules_version\",\"sender\":\"operator\",\"rules_version\":%d}";
        assertThat(export.lines().filter(line -> line.contains("raise_rules_version")))
                .containsExactly(raise.formatted(-2), raise.formatted(-3), raise.formatted(-2));
        assertThat(answers.lines().filter(line -> line.contains("\"ok\":false")))
                .hasSize(3)
                .allMatch(line -> line.contains("\"raise_rules_version\",\"ok\":false,\"error\":\"invalid_command\""));
        assertHasAllOf(RELEASED.resolve("state.json"), Cli.output("replay", "state", again.toString()));
    }

    private String run(String commands, Path directory) throws Exception {
        Path file = Files.writeString(folder.resolve("commands.jsonl"), commands);
        return Cli.output("run", file.toString(), "--data", directory.toString());
    }
}
