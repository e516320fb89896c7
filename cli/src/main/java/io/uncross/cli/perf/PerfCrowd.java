package io.uncross.cli.perf;

import io.uncross.cli.options.OptionRange;
import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.crowd.CrowdSuite;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "crowd",
        description =
                "Measures a trader's waits beside sessions that read a deep book without pause, and a node's processor time with 1,000 idle sessions.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf crowd --against old/bin/uncross"})
final class PerfCrowd extends PerfSubcommand {
    @Option(names = "--levels", paramLabel = "N", description = "Of the book, with one order each. Default: 100000.")
    private int levels = 100_000;

    @Option(names = "--seconds", paramLabel = "N", description = "Of each measurement. Default: 10.")
    private int seconds = 10;

    @Mixin
    private final OtherReleaseOption against = new OtherReleaseOption();

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        OptionRange.within("--levels", levels, 1, 1_000_000);
        OptionRange.within("--seconds", seconds, 1, 3600);
        Path otherRelease = against.program();
        try (TempWorkspace workspace = temp.open()) {
            return new CrowdSuite(ChildJvm.LAUNCHER, workspace, levels, seconds, PerfSubcommand::progress)
                    .run(otherRelease);
        }
    }
}
