package io.uncross.cli;

import static io.uncross.cli.OptionRange.within;

import io.uncross.perf.harness.Report;
import io.uncross.perf.harness.Scratch;
import io.uncross.perf.latency.Budget;
import io.uncross.perf.latency.Soak;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "soak",
        description = "Checks that a node collects no garbage under steady load, and uses under a tenth of a core at"
                + " rest.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf soak --seconds 600"})
final class PerfSoak extends PerfSubcommand {
    @Option(names = "--seconds", paramLabel = "N", description = "Under load. Default: 60.")
    private int seconds = 60;

    @Option(names = "--rate", paramLabel = "N", description = "Orders a second. Default: 20000.")
    private int rate = 20_000;

    @Mixin
    private final PerfScratchOption temp = new PerfScratchOption();

    @Override
    Report measure() throws IOException, InterruptedException {
        within("--rate", rate, 1, Budget.MAX_RATE);
        within("--seconds", seconds, 1, 86_400);
        try (Scratch scratch = temp.open()) {
            return Soak.run(ChildJvm.LAUNCHER, scratch, rate, seconds, PerfSubcommand::progress);
        }
    }
}
