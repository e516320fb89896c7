package io.uncross.perf.latency;

import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/**
 * Times orders against a target, and the floors under it. This process is the sender. Whatever answers it runs alone,
 * one after the other, so that no idle process takes a core from the next.
 */
public final class LatencySuite {
    private static final int WARM_UP_SECONDS = 2;
    private static final int WARM_UP_ROUNDS = 4;

    /** Three members have three times as much to compile, on the same cores. */
    private static final int CLUSTER_WARM_UP_ROUNDS = 3 * WARM_UP_ROUNDS;

    /** Long enough to reach the code for full batches, and short enough to leave the disk no backlog. */
    private static final Duration BURST = Duration.ofMillis(250);

    private static final int SLEEPING_RATE = 1000;
    private static final List<LatencyKind> ANSWERS =
            List.of(LatencyKind.ACK, LatencyKind.FILL, LatencyKind.MARKET_DATA);

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final LatencySettings settings;
    private final Consumer<String> progress;
    private final Pacer pacer;
    private final BenchmarkReport report;
    private final LatencyResults results;

    /**
     * What to run.
     *
     * @param seconds of each measurement, after its warm-up
     * @param idleName the idle strategy as {@code uncross serve} takes it
     * @param output where the logs and the page go
     */
    public record LatencySettings(
            int rate, int seconds, String idleName, IdleStrategy idle, List<LatencyBudget> budgets, Path output) {}

    /** The orders a second that a node took flat out, and its latencies at the main rate. */
    private record LoadResult(double throughput, LatencyRecorder recorder) {
        double medianOver(LoadResult floor) {
            return recorder.medianMicros(LatencyKind.ACK) / floor.recorder.medianMicros(LatencyKind.ACK);
        }
    }

    public LatencySuite(
            JvmLauncher launcher, TempWorkspace workspace, LatencySettings settings, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.settings = settings;
        this.progress = progress;
        pacer = new Pacer(settings.idle());
        report = new BenchmarkReport(
                "One authenticated session over UDP sends " + ResultTable.count(settings.rate())
                        + " orders a second for "
                        + settings.seconds() + " s from a process of its own, with 1,000 orders resting. Of 16 orders,"
                        + " 15 move a quote and 1 trades in the auction. Times count from when an order was due. Idle"
                        + " strategy: " + settings.idleName() + ".",
                "Other clients and markets. The echo and the force are measured on this machine, over loopback.");
        results = new LatencyResults(settings, report);
    }

    /** Against two nodes that it starts: one that answers before the disk has the order, and one after. */
    public BenchmarkReport runLocally() throws IOException {
        LoadResult echo = echo();
        LoadResult async = node(Durability.ASYNC, echo.recorder());
        double force = force();
        LoadResult sync = node(Durability.SYNC, echo.recorder());

        results.tabulate();
        double echoMicros = echo.recorder().medianMicros(LatencyKind.ACK);
        ResultTable table = report.table("figure", "value");
        report.headline(table, "ack_p50_vs_echo", async.recorder().medianMicros(LatencyKind.ACK) / echoMicros, 2);
        report.headline(
                table,
                "durable_ack_p50_vs_floor",
                sync.recorder().medianMicros(LatencyKind.ACK) / (echoMicros + force),
                2);
        report.headline(table, "throughput_vs_echo", async.throughput() / echo.throughput(), 2);
        report.headline(table, "echoes_per_second", echo.throughput(), 0);
        report.headline(table, "orders_per_second", async.throughput(), 0);
        report.headline(table, "durable_orders_per_second", sync.throughput(), 0);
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
            if (budget.measure().startsWith(LatencyBudget.DURABLE)) {
                throw UncrossException.unusable("the budget on line " + budget.line() + " is for " + budget.measure()
                        + ", but a running node has its own durability: use ack, fill or market_data");
            }
        }
        LatencyRecorder recorder;
        try (OrderLoadGenerator load = new OrderLoadGenerator(target)) {
            pacer.settle(load);
            recorder = timeOrders(load, "", settings.rate());
            timeBudgets(load, "");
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
        try (UdpEcho echo = new UdpEcho(launcher, workspace, settings.idleName())) {
            return timeEchoes(echo, "echo");
        }
    }

    private LoadResult clusterEcho(Durability durability) throws IOException {
        String name = prefixOf(durability) + "cluster_echo";
        progress.accept("a bare Aeron Cluster: " + name);
        try (LocalCluster members =
                        new LocalCluster(launcher, workspace, settings, durability, "perf", "cluster-echo");
                ClusterEchoClient echo = new ClusterEchoClient(members.settings)) {
            warmUp(echo, WARM_UP_ROUNDS);
            return timeEchoes(echo, name);
        }
    }

    private LoadResult timeEchoes(LoadGenerator echo, String name) {
        double throughput = throughput(echo);
        LatencyRecorder recorder = pacer.atRate(echo, settings.rate(), WARM_UP_SECONDS, settings.seconds());
        results.add(new LatencyDistribution(name, settings.rate(), recorder.of(LatencyKind.ACK)));
        return new LoadResult(throughput, recorder);
    }

    private LoadResult cluster(Durability durability) throws IOException {
        String prefix = prefixOf(durability);
        progress.accept("a cluster, flat out: " + prefix + "orders");
        try (LocalCluster members = new LocalCluster(launcher, workspace, settings, durability, "serve");
                OrderLoadGenerator load = new OrderLoadGenerator(members.target)) {
            warmUp(load, CLUSTER_WARM_UP_ROUNDS);
            LoadResult outcome = new LoadResult(throughput(load), timeOrders(load, prefix, settings.rate()));
            timeBudgets(load, prefix);
            return outcome;
        }
    }

    private static String prefixOf(Durability durability) {
        return durability == Durability.SYNC ? LatencyBudget.DURABLE : "";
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
        String prefix = prefixOf(durability);
        progress.accept("a node with --durability " + name + ", flat out");
        String[] options = {"--durability", name, "--idle", settings.idleName(), "--metrics", "127.0.0.1:0"};
        try (LocalNode node = new LocalNode(launcher, workspace, List.of(), options);
                OrderLoadGenerator load = new OrderLoadGenerator(TargetExchange.of(node))) {
            warmUp(load, WARM_UP_ROUNDS);
            double throughput = throughput(load);
            Map<String, Double> before = node.metrics();
            LatencyRecorder recorder = timeOrders(load, prefix, settings.rate());
            Map<String, Double> after = node.metrics();
            double force = durability == Durability.SYNC
                    ? meanMicros("uncross_journal_force_seconds", before, after)
                    : Double.NaN;
            results.add(new LatencyBreakdown(
                    name, recorder, echo, meanMicros("uncross_journal_append_seconds", before, after), force));
            timeBudgets(load, prefix);
            return new LoadResult(throughput, recorder);
        }
    }

    /**
     * With two cores busy the compilers get next to none, and would still be at work during the measurement. So after
     * each way of sending comes a spell in which the sender sleeps between orders.
     */
    private void warmUp(LoadGenerator load, int rounds) {
        Pacer sleeping = new Pacer(new SleepingMillisIdleStrategy());
        pacer.settle(load);
        for (int round = 0; round < rounds; round++) {
            pacer.flatOut(load, BURST);
            pacer.atRate(load, settings.rate(), 1, 0);
            sleeping.atRate(load, SLEEPING_RATE, WARM_UP_SECONDS, 0);
        }
    }

    /** The median of some seconds flat out, after a warm-up. */
    private double throughput(LoadGenerator load) {
        pacer.settle(load);
        pacer.flatOut(load, Duration.ofSeconds(Math.min(2 * settings.seconds(), 4 * WARM_UP_SECONDS)));
        Samples rates = new Samples();
        for (int i = 0; i < Math.min(settings.seconds(), 3); i++) {
            rates.add(pacer.flatOut(load, Duration.ofSeconds(1)));
        }
        return rates.median();
    }

    private void timeBudgets(OrderLoadGenerator load, String prefix) {
        settings.budgets().stream()
                .filter(budget -> budget.measure().startsWith(LatencyBudget.DURABLE) != prefix.isEmpty())
                .map(LatencyBudget::rate)
                .filter(rate -> rate != settings.rate())
                .distinct()
                .forEach(rate -> timeOrders(load, prefix, rate));
    }

    private LatencyRecorder timeOrders(OrderLoadGenerator load, String prefix, int rate) {
        String run = prefix + "ack at " + ResultTable.count(rate) + " orders a second";
        progress.accept(run);
        // A run flat out may leave the feed in a gap, which has to heal before trades can be matched to orders.
        pacer.atRate(load, rate, 1, 0);
        LatencyRecorder recorder = pacer.atRate(load, rate, WARM_UP_SECONDS, settings.seconds());
        ANSWERS.forEach(
                measure -> results.add(new LatencyDistribution(prefix + measure.key(), rate, recorder.of(measure))));
        if (recorder.unsent() > 0) {
            report.note(run + ": the node could not keep up. " + ResultTable.count(recorder.unsent())
                    + " orders were never sent, and count with the time that they had waited.");
        }
        if (load.hadGap()) {
            report.note(run + ": the feed had a gap, and market data was timed only until then.");
        }
        return recorder;
    }

    private static double meanMicros(String metric, Map<String, Double> before, Map<String, Double> after) {
        ToDoubleFunction<String> growth =
                name -> after.getOrDefault(name, Double.NaN) - before.getOrDefault(name, Double.NaN);
        return 1e6 * growth.applyAsDouble(metric + "_sum") / growth.applyAsDouble(metric + "_count");
    }
}
