package io.uncross.perf.latency;

import static io.uncross.perf.latency.LatencyPart.ACK;
import static io.uncross.perf.latency.LatencyPart.DEFAULT;
import static io.uncross.perf.latency.LatencyPart.DEFAULT_DURABLE;
import static io.uncross.perf.latency.LatencyPart.DURABLE;
import static io.uncross.perf.latency.LatencyPart.FIRST_SECOND;
import static io.uncross.perf.latency.LatencyPart.RATES;
import static io.uncross.perf.latency.LatencyPart.THROUGHPUT;

import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.AesGcm;
import io.uncross.transport.RouteMtu;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.agrona.concurrent.IdleStrategy;

/**
 * Times orders against a target, and the floors under it. This process is the sender. Whatever answers it runs alone,
 * one after the other, so that no idle process takes a core from the next.
 */
public final class LatencySuite {
    /** Three members have three times as much to compile, on the same cores. */
    private static final int CLUSTER_WARM_UP_FACTOR = 3;

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final LatencySettings settings;
    private final Consumer<String> progress;
    private final LoadRunner runner;
    private final BenchmarkReport report;
    private final LatencyResults results;

    /**
     * What to run.
     *
     * @param seconds of each measurement, after its warm-up
     * @param warmUps the rounds of a node's warm-up, each of about three seconds
     * @param idleName the idle strategy as {@code uncross serve} takes it
     * @param output where the logs and the page go
     */
    public record LatencySettings(
            Set<LatencyPart> parts,
            int rate,
            int seconds,
            int warmUps,
            String idleName,
            IdleStrategy idle,
            List<LatencyBudget> budgets,
            Path output) {
        /** Whether any of these is to run. */
        boolean has(LatencyPart... wanted) {
            return Stream.of(wanted).anyMatch(parts::contains);
        }
    }

    public LatencySuite(
            JvmLauncher launcher, TempWorkspace workspace, LatencySettings settings, Consumer<String> progress) {
        AesGcm.loadNative(); // Or it would load in the middle of a measurement.
        this.launcher = launcher;
        this.workspace = workspace;
        this.settings = settings;
        this.progress = progress;

        report = new BenchmarkReport(
                "One authenticated session over UDP sends " + ResultTable.count(settings.rate())
                        + " orders a second for "
                        + settings.seconds() + " s from a process of its own, with 1,000 orders resting. Of 16 orders,"
                        + " 15 move a quote and 1 trades in the auction. Times count from when an order was due. Idle"
                        + " strategy: " + settings.idleName()
                        + ", but the nodes of the default_ rows have their own, and an MTU of " + RouteMtu.NETWORK
                        + ".",
                "Other clients and markets. The echo and the force are measured on this machine, over loopback.");
        results = new LatencyResults(settings, report);
        runner = new LoadRunner(settings, results, report, progress);
    }

    /** Against nodes that it starts. Each is measured next to its floor, since the machine's speed drifts. */
    public BenchmarkReport runLocally() throws IOException {
        requirePartsOfBudgets();
        LoadResult none = LoadResult.NONE;
        DefaultNodes defaults = new DefaultNodes(launcher, workspace, settings, runner, results, progress);
        LoadResult echo = settings.has(ACK, THROUGHPUT, DURABLE, DEFAULT) ? echo() : none;
        LoadResult async = settings.has(ACK, THROUGHPUT) ? node(Durability.ASYNC, echo.recorder()) : none;
        LoadResult defaultAsync = settings.has(DEFAULT, FIRST_SECOND, RATES) ? defaults.warm(Durability.ASYNC) : none;
        DefaultNodes.NodeStart start =
                settings.has(FIRST_SECOND) ? defaults.firstSecond() : DefaultNodes.NodeStart.NONE;
        double force = settings.has(DURABLE) ? force() : Double.NaN;
        LoadResult sync = settings.has(DURABLE) ? node(Durability.SYNC, echo.recorder()) : none;
        LoadResult durableEcho = settings.has(DURABLE, DEFAULT_DURABLE) ? durableEcho() : none;
        LoadResult defaultSync = settings.has(DEFAULT_DURABLE, RATES) ? defaults.warm(Durability.SYNC) : none;

        results.tabulate();
        ResultTable table = report.table("figure", "value");
        report.headline(table, "ack_p50_vs_echo", async.medianOver(echo), 2);
        report.headline(table, "default_ack_p50_vs_echo", defaultAsync.medianOver(echo), 2);
        report.headline(table, "durable_ack_p50_vs_durable_echo", sync.medianOver(durableEcho), 2);
        report.headline(table, "default_durable_ack_p50_vs_durable_echo", defaultSync.medianOver(durableEcho), 2);
        report.headline(table, "durable_ack_p50_vs_floor", sync.medianMicros() / (echo.medianMicros() + force), 2);
        report.headline(table, "first_second_p50_vs_warm", start.load().medianOver(defaultAsync), 2);
        report.headline(table, "start_seconds", start.seconds(), 2);
        report.headline(table, "ready_until_first_order_seconds", start.setUpSeconds(), 2);
        report.headline(table, "throughput_vs_echo", async.throughput() / echo.throughput(), 2);
        report.headline(table, "echoes_per_second", echo.throughput(), 0);
        report.headline(table, "orders_per_second", async.throughput(), 0);
        report.headline(table, "durable_orders_per_second", sync.throughput(), 0);
        report.headline(table, "default_orders_per_second", defaultAsync.throughput(), 0);
        report.headline(table, "default_durable_orders_per_second", defaultSync.throughput(), 0);
        return results.finish();
    }

    /** Against two clusters that it starts, as above, each beside a bare one with the same settings. */
    public BenchmarkReport runOnClusters() throws IOException {
        LoadResult echo = clusterEcho(Durability.ASYNC);
        LoadResult async = cluster(Durability.ASYNC);
        LoadResult durableEcho = clusterEcho(Durability.SYNC);
        LoadResult sync = cluster(Durability.SYNC);
        results.tabulate();
        ResultTable table = report.table("figure", "value");
        report.headline(table, "ack_p50_vs_cluster_echo", async.medianOver(echo), 2);
        report.headline(table, "durable_ack_p50_vs_cluster_echo", sync.medianOver(durableEcho), 2);
        report.headline(table, "cluster_echoes_per_second", echo.throughput(), 0);
        report.headline(table, "orders_per_second", async.throughput(), 0);
        report.headline(table, "durable_cluster_echoes_per_second", durableEcho.throughput(), 0);
        report.headline(table, "durable_orders_per_second", sync.throughput(), 0);
        report.note("The three members and the sender share this machine's cores and its disk.");
        return results.finish();
    }

    /** Against an exchange that is running already, with its own settings. It is never sent more than the rates. */
    public BenchmarkReport runAgainst(TargetExchange target) throws IOException {
        for (LatencyBudget budget : settings.budgets()) {
            if (budget.isDurable()) {
                throw UncrossException.unusable("the budget on line " + budget.line() + " is for " + budget.measure()
                        + ", but a running node has its own durability: use ack, fill or market_data");
            }
        }
        LatencyRecorder recorder;
        try (OrderLoadGenerator load = new OrderLoadGenerator(target)) {
            runner.pacer.settle(load);
            recorder = runner.timeOrders(load, "", settings.rate());
            runner.timeBudgets(load, "");
        }
        LatencyRecorder echo = echo().recorder();
        force();
        results.add(new LatencyBreakdown("node", recorder, echo, Double.NaN, Double.NaN));

        results.tabulate();
        double ratio = recorder.medianMicros(LatencyKind.ACK) / echo.medianMicros(LatencyKind.ACK);
        report.headline(report.table("figure", "value"), "ack_p50_vs_echo", ratio, 2);
        report.note("The node's durability, idle strategy and block interval are its own, and its journal's time is"
                + " part of the remainder.");
        return results.finish();
    }

    private LoadResult echo() throws IOException {
        progress.accept("a bare Aeron echo");
        try (UdpEcho echo = new UdpEcho(launcher, workspace, "--idle", settings.idleName())) {
            return timeEchoes(echo, "echo");
        }
    }

    private LoadResult clusterEcho(Durability durability) throws IOException {
        String name = LatencyBudget.prefixOf(durability) + "cluster_echo";
        progress.accept("a bare Aeron Cluster: " + name);
        try (LocalCluster members =
                        new LocalCluster(launcher, workspace, settings, durability, "perf", "cluster-echo");
                ClusterEchoClient echo = new ClusterEchoClient(members.settings)) {
            runner.warmUp(echo, settings.warmUps());
            return timeEchoes(echo, name);
        }
    }

    private LoadResult timeEchoes(LoadGenerator echo, String name) {
        return new LoadResult(runner.throughput(echo), runner.timeEchoes(echo, name));
    }

    private LoadResult durableEcho() throws IOException {
        progress.accept("a bare Aeron echo that forces each batch to disk");
        String file = workspace.newPath("echo").toString();
        try (UdpEcho echo = new UdpEcho(launcher, workspace, "--idle", settings.idleName(), "--file", file)) {
            return new LoadResult(Double.NaN, runner.timeEchoes(echo, "durable_echo"));
        }
    }

    private void requirePartsOfBudgets() {
        for (LatencyBudget budget : settings.budgets()) {
            if (!settings.has(budget.isDurable() ? DURABLE : ACK)) {
                throw UncrossException.unusable("the budget on line " + budget.line() + " is for " + budget.measure()
                        + ", which --only leaves out");
            }
        }
    }

    private LoadResult cluster(Durability durability) throws IOException {
        String prefix = LatencyBudget.prefixOf(durability);
        progress.accept("a cluster, flat out: " + prefix + "orders");
        try (LocalCluster members =
                        new LocalCluster(launcher, workspace, settings, durability, "serve", "--warm-up=0");
                OrderLoadGenerator load = new OrderLoadGenerator(members.target)) {
            runner.warmUp(load, CLUSTER_WARM_UP_FACTOR * settings.warmUps());
            LoadResult outcome =
                    new LoadResult(runner.throughput(load), runner.timeOrders(load, prefix, settings.rate()));
            runner.timeBudgets(load, prefix);
            return outcome;
        }
    }

    private double force() throws IOException {
        progress.accept("a bare force of the disk");
        LatencyDistribution force = new LatencyDistribution(
                "force", 0, FsyncBenchmark.measure(workspace.newPath("force"), settings.seconds()));
        results.add(force);
        return force.micros(50);
    }

    private LoadResult node(Durability durability, LatencyRecorder echo) throws IOException {
        String name = durability.name().toLowerCase(Locale.ROOT);
        String prefix = LatencyBudget.prefixOf(durability);
        progress.accept("a node with --durability " + name);
        String[] options = {"--durability", name, "--idle", settings.idleName(), "--metrics", "127.0.0.1:0"};
        try (LocalNode node = new LocalNode(launcher, workspace, List.of(), options);
                OrderLoadGenerator load = new OrderLoadGenerator(TargetExchange.of(node))) {
            runner.warmUp(load, settings.warmUps());
            double throughput = runner.throughput(load);
            if (durability == Durability.ASYNC && !settings.has(ACK)) {
                return new LoadResult(throughput, LoadResult.NONE.recorder());
            }
            Map<String, Double> before = node.metrics();
            LatencyRecorder recorder = runner.timeOrders(load, prefix, settings.rate());
            Map<String, Double> after = node.metrics();
            double force = durability == Durability.SYNC
                    ? meanMicros("uncross_journal_force_seconds", before, after)
                    : Double.NaN;
            results.add(new LatencyBreakdown(
                    name, recorder, echo, meanMicros("uncross_journal_append_seconds", before, after), force));
            runner.timeBudgets(load, prefix);
            return new LoadResult(throughput, recorder);
        }
    }

    private static double meanMicros(String metric, Map<String, Double> before, Map<String, Double> after) {
        ToDoubleFunction<String> growth =
                name -> after.getOrDefault(name, Double.NaN) - before.getOrDefault(name, Double.NaN);
        return 1e6 * growth.applyAsDouble(metric + "_sum") / growth.applyAsDouble(metric + "_count");
    }
}
