package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.latency.LatencyBudget;
import io.uncross.perf.latency.SoakSuite;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "soak",
        description = "Checks that a node collects no garbage under steady load, and uses at most 30%% of a core at"
                + " 1,000 orders a second and under 10%% at rest.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf soak --seconds 600"})
final class PerfSoak extends PerfSubcommand {
    @Option(names = "--seconds", paramLabel = "N", description = "Under load. Default: 60.")
    private int seconds = 60;

    @Option(names = "--rate", paramLabel = "N", description = "Orders a second. Default: 20000.")
    private int rate = 20_000;

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        within("--rate", rate, 1, LatencyBudget.MAX_RATE);
        within("--seconds", seconds, 1, 86_400);
        try (TempWorkspace workspace = temp.open()) {
            return SoakSuite.run(ChildJvm.LAUNCHER, workspace, rate, seconds, PerfSubcommand::progress);
        }
    }
}
