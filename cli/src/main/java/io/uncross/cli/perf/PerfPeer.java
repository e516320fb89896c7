package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.process.ChildJvm;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.peer.ComparisonScope;
import io.uncross.perf.peer.PeerSuite;
import io.uncross.protocol.io.TextInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "peer",
        description = "Runs Uncross and exchange-core in turns on the same commands. It needs a clone and Maven.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf peer --rounds 5"})
final class PerfPeer extends PerfSubcommand {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "A LOBSTER message file to compare on as well.")
    private @Nullable String file;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "engine|small_blocks|pipeline|journaled",
            description = "Makes just these comparisons.")
    private List<ComparisonScope> only = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "JVMs for each side of each. Default: 3.")
    private int rounds = 3;

    @Option(names = "--commands", paramLabel = "N", description = "In a pass of the mix. Default: 2000000.")
    private int commands = 2_000_000;

    @Option(
            names = "--threads",
            paramLabel = "shared|adaptive|split|dedicated",
            description = "Of Uncross's pipeline. Default: what fits the cores, as for serve.")
    private ThreadLayout threads = ThreadLayout.fitting(Runtime.getRuntime().availableProcessors());

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        PeerSuite.ComparisonSettings settings = new PeerSuite.ComparisonSettings(
                Stream.of(ComparisonScope.values())
                        .filter(depth -> only.isEmpty() || only.contains(depth))
                        .toList(),
                within("--rounds", rounds, 1, 1000),
                within("--commands", commands, 1000, 8_000_000),
                threads);
        try (LobsterFlow lobster = file == null ? null : new LobsterFlow(TextInput.open(file));
                TempWorkspace workspace = temp.open()) {
            return new PeerSuite(ChildJvm.LAUNCHER, workspace, settings, PerfSubcommand::progress).run(lobster);
        }
    }
}
