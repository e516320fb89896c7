package io.uncross.cli;

import static io.uncross.cli.ReleasedFiles.assertHasAllOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Release 2.0.0 wrote a node's directory in which every command that schema 1 added occurs, and was killed with a block open.
 * {@code commands.jsonl} tells how. The JSON files are what it printed for it. None of these files is ever made again.
 */
@Timeout(240)
class Format2CompatibilityTest {
    private static final Path RELEASED = Path.of("src", "test", "resources", "format-2");

    @TempDir
    Path folder;

    private Path node;

    @BeforeEach
    void unpack() throws IOException {
        ReleasedFiles.unpack(RELEASED.resolve("node.zip"), folder);
        node = folder.resolve("node");
    }

    @Test
    void theJournalHasEveryCommandThatSchema1AddedAccepted() throws IOException {
        assertThat(node.resolve("format-version")).hasContent("2");
        assertThat(ReleasedFiles.acceptedCommands(node)).containsAll(ReleasedFiles.commandsAddedBy(1));
    }

    @Test
    void theNodeVerifiesAndTradesOnExactlyAsUnderThatRelease() throws Exception {
        assertHasAllOf(RELEASED.resolve("verify.json"), Cli.output("replay", "verify", node.toString(), "--json"));
        assertHasAllOf(RELEASED.resolve("state.json"), Cli.output("replay", "state", node.toString()));

        Cli.output("run", RELEASED.resolve("continued.jsonl").toString(), "--data", node.toString());
        assertHasAllOf(
                RELEASED.resolve("continued.verify.json"), Cli.output("replay", "verify", node.toString(), "--json"));
        assertHasAllOf(RELEASED.resolve("continued.state.json"), Cli.output("replay", "state", node.toString()));
    }
}
