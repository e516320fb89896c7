package io.uncross.cli;

import static io.uncross.cli.OptionRange.within;

import io.uncross.perf.harness.Report;
import io.uncross.perf.harness.Scratch;
import io.uncross.perf.recovery.RecoverySuite;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "recovery",
        description = "Times a start from the journal against the bare engine, and the pause of a snapshot.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf recovery --commands 100000000 --rounds 1"})
final class PerfRecovery extends PerfSubcommand {
    @Option(names = "--commands", paramLabel = "N", description = "How many the journal holds. Default: 10000000.")
    private int commands = 10_000_000;

    @Option(names = "--rounds", paramLabel = "N", description = "How often each side runs. Default: 3.")
    private int rounds = 3;

    @Option(names = "--no-snapshot", description = "Leaves out the pause of a snapshot.")
    private boolean noSnapshot;

    @Mixin
    private final PerfScratchOption temp = new PerfScratchOption();

    @Override
    Report measure() throws IOException, InterruptedException {
        within("--commands", commands, 1000, 2_000_000_000);
        within("--rounds", rounds, 1, 1000);
        try (Scratch scratch = temp.open()) {
            return new RecoverySuite(ChildJvm.LAUNCHER, scratch, PerfSubcommand::progress)
                    .run(commands, rounds, !noSnapshot);
        }
    }
}
