package io.uncross.cli;

import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.harness.Report;
import io.uncross.perf.harness.Scratch;
import io.uncross.perf.lobster.FlowRun;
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
    private final PerfScratchOption temp = new PerfScratchOption();

    @Override
    Report measure() throws IOException, InterruptedException {
        try (LobsterFlow flow = new LobsterFlow(TextInput.open(file));
                Scratch scratch = temp.open()) {
            return new FlowRun(flow).run(ChildJvm.LAUNCHER, scratch);
        }
    }
}
