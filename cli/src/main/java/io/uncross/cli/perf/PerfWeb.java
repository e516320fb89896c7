package io.uncross.cli.perf;

import io.uncross.cli.options.Durations;
import io.uncross.cli.options.OptionRange;
import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.web.WebSuite;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "web",
        description =
                "Measures orders over the web gateway's WebSocket against a bare echo, and how fast the history is written.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf web --json"})
final class PerfWeb extends PerfSubcommand {
    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Of orders and of the echo, in turns. Default: ${DEFAULT-VALUE}.")
    private int rounds = 5;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "Of each measurement in a round. Default: ${DEFAULT-VALUE}.")
    private String time = "1s";

    @Option(
            names = "--commands",
            paramLabel = "N",
            description = "In the journal whose history is written. Default: ${DEFAULT-VALUE}.")
    private int commands = 1_000_000;

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException {
        OptionRange.within("--rounds", rounds, 1, 1000);
        OptionRange.within("--commands", commands, 1000, 100_000_000);
        Duration each = Durations.parse("--time", time, "a time such as 1s");
        if (each.compareTo(Duration.ofMillis(10)) < 0) {
            throw UncrossException.unusable("--time must be at least 10ms, not '" + time + "'");
        }
        try (TempWorkspace workspace = temp.open()) {
            return new WebSuite(ChildJvm.LAUNCHER, workspace, PerfSubcommand::progress).run(rounds, each, commands);
        }
    }
}
