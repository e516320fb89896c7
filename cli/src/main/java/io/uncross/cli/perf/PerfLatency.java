package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.options.IdleMode;
import io.uncross.cli.options.TrustOptions;
import io.uncross.cli.process.ChildJvm;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.latency.LatencyBudget;
import io.uncross.perf.latency.LatencyPart;
import io.uncross.perf.latency.LatencySuite;
import io.uncross.perf.latency.TargetExchange;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "latency",
        description = "Times orders until their acknowledgement, fill and market data, beside a bare echo and a bare"
                + " force of the disk.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross perf latency --rate 50000 --budget budget.csv"})
final class PerfLatency extends PerfSubcommand {
    @Option(names = "--rate", paramLabel = "N", description = "Orders a second. Default: 20000.")
    private int rate = 20_000;

    @Option(names = "--seconds", paramLabel = "N", description = "Of each measurement. Default: 5.")
    private int seconds = 5;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description =
                    "Of ack, throughput, durable, default, default_durable, first_second and rates. Default: all.")
    private @Nullable List<LatencyPart> only;

    @Option(
            names = "--warm-ups",
            paramLabel = "N",
            description = "Rounds of 3 s before a node is measured. Default: 4.")
    private int warmUps = 4;

    @Option(names = "--cluster", description = "Measures three members on loopback, beside a bare Aeron Cluster echo.")
    private boolean cluster;

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "Measures a running node. It gains two denoms, a market and an account, which stay.")
    private @Nullable String connect;

    @Option(names = "--key", paramLabel = "FILE", description = "The operator's key of that node.")
    private @Nullable Path key;

    @Mixin
    private final TrustOptions trust = new TrustOptions();

    @Option(
            names = "--budget",
            paramLabel = "FILE",
            description = "Rows such as 'ack, p99, 200us, 50000'. The exit status is 1 if one is missed.")
    private @Nullable String budget;

    @Option(
            names = "--idle",
            paramLabel = "backoff|yield|spin",
            description =
                    "Of the sender, the echo and the nodes that it starts, but for the default ones. Default: yield.")
    private IdleMode idle = IdleMode.YIELD;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the .hlog files and the plots go. Default: ${DEFAULT-VALUE}.")
    private Path out = Path.of("uncross-latency");

    @Mixin
    private final TempDirectoryOption temp = new TempDirectoryOption();

    @Override
    BenchmarkReport measure() throws IOException {
        if ((connect == null) != (key == null)) {
            throw UncrossException.unusable("--connect and --key must be given together");
        }
        if (connect == null && trust.isGiven()) {
            throw UncrossException.unusable("--node-key and --allow-unencrypted are for the node of --connect");
        }
        if (cluster && connect != null) {
            throw UncrossException.unusable("--cluster starts its own members: for running ones give --connect alone");
        }
        if (only != null && (cluster || connect != null)) {
            throw UncrossException.unusable("--only cannot be given with --cluster or --connect");
        }
        LatencySuite.LatencySettings settings = new LatencySuite.LatencySettings(
                only == null ? EnumSet.allOf(LatencyPart.class) : Set.copyOf(only),
                within("--rate", rate, 1, LatencyBudget.MAX_RATE),
                within("--seconds", seconds, 1, 3600),
                within("--warm-ups", warmUps, 0, 100),
                idle.name().toLowerCase(Locale.ROOT),
                idle.strategy(),
                budget == null ? List.of() : LatencyBudget.read(TextInput.open(budget), rate),
                out);
        try (TempWorkspace workspace = temp.open()) {
            LatencySuite suite = new LatencySuite(ChildJvm.LAUNCHER, workspace, settings, PerfSubcommand::progress);
            if (cluster) {
                return suite.runOnClusters();
            }
            return connect == null || key == null
                    ? suite.runLocally()
                    : suite.runAgainst(new TargetExchange(connect, key, trust::applyTo));
        }
    }
}
