package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.cli.demo.NodeProcesses;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    Path scratch;

    @Test
    @Timeout(180)
    void theDemoShowsTradesFundingALiquidationAndARestartAndLeavesNothingBehind() throws Exception {
        Process demo = new ProcessBuilder(Cli.command(List.of("-Djava.io.tmpdir=" + scratch), "demo", "--seconds", "1"))
                .redirectErrorStream(true)
                .start();
        String output = new String(demo.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(demo.waitFor()).as(output).isZero();
        assertThat(output)
                .contains(
                        "bids | asks",
                        "trade ",
                        "funding ",
                        "to the liquidator",
                        "liquidation  that nobody sent",
                        "p50",
                        "The state is the same")
                .doesNotContain("\033", "\r", "WARN");
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void theDemoLeavesADirectoryThatIsInUseAlone() throws IOException {
        Path precious = Files.writeString(scratch.resolve("precious"), "kept");

        assertThatThrownBy(() -> new NodeProcesses(scratch, List.of())).hasMessageContaining("is not empty");
        assertThat(precious).hasContent("kept");
    }
}
