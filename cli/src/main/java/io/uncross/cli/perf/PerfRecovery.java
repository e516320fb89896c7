package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.recovery.RecoverySuite;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "recovery",
        description =
                "Times a start from the journal against the bare engine, and a client's waits while a book grows to a million orders and during its snapshots.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf recovery --commands 100000000 --rounds 1"})
final class PerfRecovery extends PerfSubcommand {
    @Option(names = "--commands", paramLabel = "N", description = "How many the journal holds. Default: 10000000.")
    private int commands = 10_000_000;

    @Option(names = "--rounds", paramLabel = "N", description = "How often each side runs. Default: 3.")
    private int rounds = 3;

    @Option(names = "--no-snapshot", description = "Leaves out the large book and its snapshots.")
    private boolean noSnapshot;

    @Mixin
    private final OtherReleaseOption against = new OtherReleaseOption();

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        within("--commands", commands, 1000, 2_000_000_000);
        within("--rounds", rounds, 1, 1000);
        Path otherRelease = against.program();
        if (otherRelease != null && noSnapshot) {
            throw UncrossException.unusable("--against compares the waits that --no-snapshot leaves out");
        }
        try (TempWorkspace workspace = temp.open()) {
            return new RecoverySuite(ChildJvm.LAUNCHER, workspace, PerfSubcommand::progress)
                    .run(commands, rounds, !noSnapshot, otherRelease);
        }
    }
}
