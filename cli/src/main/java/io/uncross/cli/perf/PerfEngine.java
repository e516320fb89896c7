package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.engine.BenchmarkCase;
import io.uncross.perf.engine.EngineSuite;
import io.uncross.perf.harness.BenchmarkReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "engine",
        description = "Times the engine alone with JMH: spot, a perpetual, incentives, and the cost at scale.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf engine --only spot,perpetual"})
final class PerfEngine extends PerfSubcommand {
    @Option(
            names = "--only",
            split = ",",
            paramLabel = "WORKLOAD",
            description =
                    "Runs just these: spot, perpetual, cross, incentives, controls, cids, plain, orders_100k, orders_1m,"
                            + " orders_10m, markets_1k, accounts_1m, levels_1m.")
    private List<BenchmarkCase> only = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "Forks for each workload of a ratio. Default: 3.")
    private int rounds = 3;

    @Option(names = "--commands", paramLabel = "N", description = "How many a fork times. Default: 2000000.")
    private int commands = 2_000_000;

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "For the forks, such as a profiler's.")
    private List<String> jvmOptions = new ArrayList<>();

    @Override
    BenchmarkReport measure() throws IOException, InterruptedException {
        EngineSuite.BenchmarkSettings settings = new EngineSuite.BenchmarkSettings(
                only,
                within("--rounds", rounds, 1, 1000),
                within("--commands", commands, 100_000, 1_000_000_000),
                jvmOptions);
        return new EngineSuite(ChildJvm.LAUNCHER, settings, PerfSubcommand::progress).run();
    }
}
