package io.uncross.cli.perf;

import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.lobster.LobsterRun;
import io.uncross.protocol.io.TextInput;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "flow",
        description = "Plays a LOBSTER message file through a real node over UDP, then checks its money and replays its"
                + " journal.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf flow AAPL_2012-06-21_message_50.csv.gz"})
final class PerfFlow extends PerfSubcommand {
    @Parameters(paramLabel = "FILE", description = "Plain or gzip; - is standard input.")
    private String file = "";

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        try (LobsterFlow flow = new LobsterFlow(TextInput.open(file));
                TempWorkspace workspace = temp.open()) {
            return new LobsterRun(flow).run(ChildJvm.LAUNCHER, workspace);
        }
    }
}
