package io.uncross.perf.latency;

import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.harness.Launcher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.Report;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.Scratch;
import io.uncross.perf.harness.Table;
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

    private static final int NAPPING_RATE = 1000;
    private static final List<Measure> ANSWERS = List.of(Measure.ACK, Measure.FILL, Measure.MARKET_DATA);

    private final Launcher launcher;
    private final Scratch scratch;
    private final Settings settings;
    private final Consumer<String> progress;
    private final Pacer pacer;
    private final Report report;
    private final Results results;

    /**
     * What to run.
     *
     * @param seconds of each measurement, after its warm-up
     * @param idleName the idle strategy as {@code uncross serve} takes it
     * @param output where the logs and the page go
     */
    public record Settings(
            int rate, int seconds, String idleName, IdleStrategy idle, List<Budget> budgets, Path output) {}

    /** The orders a second that a node took flat out, and its latencies at the main rate. */
    private record Outcome(double throughput, Timing timing) {
        double medianOver(Outcome floor) {
            return timing.medianMicros(Measure.ACK) / floor.timing.medianMicros(Measure.ACK);
        }
    }

    public LatencySuite(Launcher launcher, Scratch scratch, Settings settings, Consumer<String> progress) {
        this.launcher = launcher;
        this.scratch = scratch;
        this.settings = settings;
        this.progress = progress;
        pacer = new Pacer(settings.idle());
        report = new Report(
                "One authenticated session over UDP sends " + Table.count(settings.rate()) + " orders a second for "
                        + settings.seconds() + " s from a process of its own, with 1,000 orders resting. Of 16 orders,"
                        + " 15 move a quote and 1 trades in the auction. Times count from when an order was due. Idle"
                        + " strategy: " + settings.idleName() + ".",
                "Other clients and markets. The echo and the force are measured on this machine, over loopback.");
        results = new Results(settings, report);
    }

    /** Against two nodes that it starts: one that answers before the disk has the order, and one after. */
    public Report runLocally() throws IOException {
        Outcome echo = echo();
        Outcome async = node(Durability.ASYNC, echo.timing());
        double force = force();
        Outcome sync = node(Durability.SYNC, echo.timing());

        results.tabulate();
        double echoMicros = echo.timing().medianMicros(Measure.ACK);
        Table table = report.table("figure", "value");
        report.headline(table, "ack_p50_vs_echo", async.timing().medianMicros(Measure.ACK) / echoMicros, 2);
        report.headline(
                table, "durable_ack_p50_vs_floor", sync.timing().medianMicros(Measure.ACK) / (echoMicros + force), 2);
        report.headline(table, "throughput_vs_echo", async.throughput() / echo.throughput(), 2);
        report.headline(table, "echoes_per_second", echo.throughput(), 0);
        report.headline(table, "orders_per_second", async.throughput(), 0);
        report.headline(table, "durable_orders_per_second", sync.throughput(), 0);
        return results.finish();
    }

    /** Against two clusters that it starts, as above, each beside a bare one with the same settings. */
    public Report runOnClusters() throws IOException {
        Outcome echo = clusterEcho(Durability.ASYNC);
        Outcome async = cluster(Durability.ASYNC);
        Outcome durableEcho = clusterEcho(Durability.SYNC);
        Outcome sync = cluster(Durability.SYNC);
        results.tabulate();
        Table table = report.table("figure", "value");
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
    public Report runAgainst(Target target) throws IOException {
        for (Budget budget : settings.budgets()) {
            if (budget.measure().startsWith(Budget.DURABLE)) {
                throw UncrossException.unusable("the budget on line " + budget.line() + " is for " + budget.measure()
                        + ", but a running node has its own durability: use ack, fill or market_data");
            }
        }
        Timing timing;
        try (Trader trader = new Trader(target)) {
            pacer.settle(trader);
            timing = timeOrders(trader, "", settings.rate());
            timeBudgets(trader, "");
        }
        Timing echo = echo().timing();
        force();
        results.add(new Stages("node", timing, echo, Double.NaN, Double.NaN));

        results.tabulate();
        double ratio = timing.medianMicros(Measure.ACK) / echo.medianMicros(Measure.ACK);
        report.headline(report.table("figure", "value"), "ack_p50_vs_echo", ratio, 2);
        report.note("The node's durability, idle strategy and block interval are its own, and its journal's time is"
                + " part of the remainder.");
        return results.finish();
    }

    private Outcome echo() throws IOException {
        progress.accept("a bare Aeron echo");
        try (Echo echo = new Echo(launcher, scratch, settings.idleName())) {
            return timeEchoes(echo, "echo");
        }
    }

    private Outcome clusterEcho(Durability durability) throws IOException {
        String name = prefixOf(durability) + "cluster_echo";
        progress.accept("a bare Aeron Cluster: " + name);
        try (LocalCluster members = new LocalCluster(launcher, scratch, settings, durability, "perf", "cluster-echo");
                ClusterEcho echo = new ClusterEcho(members.settings)) {
            warmUp(echo, WARM_UP_ROUNDS);
            return timeEchoes(echo, name);
        }
    }

    private Outcome timeEchoes(Load echo, String name) {
        double throughput = throughput(echo);
        Timing timing = pacer.atRate(echo, settings.rate(), WARM_UP_SECONDS, settings.seconds());
        results.add(new Series(name, settings.rate(), timing.of(Measure.ACK)));
        return new Outcome(throughput, timing);
    }

    private Outcome cluster(Durability durability) throws IOException {
        String prefix = prefixOf(durability);
        progress.accept("a cluster, flat out: " + prefix + "orders");
        try (LocalCluster members = new LocalCluster(launcher, scratch, settings, durability, "serve");
                Trader trader = new Trader(members.target)) {
            warmUp(trader, CLUSTER_WARM_UP_ROUNDS);
            Outcome outcome = new Outcome(throughput(trader), timeOrders(trader, prefix, settings.rate()));
            timeBudgets(trader, prefix);
            return outcome;
        }
    }

    private static String prefixOf(Durability durability) {
        return durability == Durability.SYNC ? Budget.DURABLE : "";
    }

    private double force() throws IOException {
        progress.accept("a bare force of the disk");
        Series force = new Series("force", 0, DiskForce.measure(scratch.newPath("force"), settings.seconds()));
        results.add(force);
        return force.micros(50);
    }

    private Outcome node(Durability durability, Timing echo) throws IOException {
        String name = durability.name().toLowerCase(Locale.ROOT);
        String prefix = prefixOf(durability);
        progress.accept("a node with --durability " + name + ", flat out");
        String[] options = {"--durability", name, "--idle", settings.idleName(), "--metrics", "127.0.0.1:0"};
        try (LocalNode node = new LocalNode(launcher, scratch, List.of(), options);
                Trader trader = new Trader(Target.of(node))) {
            warmUp(trader, WARM_UP_ROUNDS);
            double throughput = throughput(trader);
            Map<String, Double> before = node.metrics();
            Timing timing = timeOrders(trader, prefix, settings.rate());
            Map<String, Double> after = node.metrics();
            double force = durability == Durability.SYNC
                    ? meanMicros("uncross_journal_force_seconds", before, after)
                    : Double.NaN;
            results.add(
                    new Stages(name, timing, echo, meanMicros("uncross_journal_append_seconds", before, after), force));
            timeBudgets(trader, prefix);
            return new Outcome(throughput, timing);
        }
    }

    /**
     * With two cores busy the compilers get next to none, and would still be at work during the measurement. So after
     * each way of sending comes a spell in which the sender naps between orders.
     */
    private void warmUp(Load load, int rounds) {
        Pacer napping = new Pacer(new SleepingMillisIdleStrategy());
        pacer.settle(load);
        for (int round = 0; round < rounds; round++) {
            pacer.flatOut(load, BURST);
            pacer.atRate(load, settings.rate(), 1, 0);
            napping.atRate(load, NAPPING_RATE, WARM_UP_SECONDS, 0);
        }
    }

    /** The median of some seconds flat out, after a warm-up. */
    private double throughput(Load load) {
        pacer.settle(load);
        pacer.flatOut(load, Duration.ofSeconds(Math.min(2 * settings.seconds(), 4 * WARM_UP_SECONDS)));
        Samples rates = new Samples();
        for (int i = 0; i < Math.min(settings.seconds(), 3); i++) {
            rates.add(pacer.flatOut(load, Duration.ofSeconds(1)));
        }
        return rates.median();
    }

    private void timeBudgets(Trader trader, String prefix) {
        settings.budgets().stream()
                .filter(budget -> budget.measure().startsWith(Budget.DURABLE) != prefix.isEmpty())
                .map(Budget::rate)
                .filter(rate -> rate != settings.rate())
                .distinct()
                .forEach(rate -> timeOrders(trader, prefix, rate));
    }

    private Timing timeOrders(Trader trader, String prefix, int rate) {
        String run = prefix + "ack at " + Table.count(rate) + " orders a second";
        progress.accept(run);
        // A run flat out may leave the feed in a gap, which has to heal before trades can be matched to orders.
        pacer.atRate(trader, rate, 1, 0);
        Timing timing = pacer.atRate(trader, rate, WARM_UP_SECONDS, settings.seconds());
        ANSWERS.forEach(measure -> results.add(new Series(prefix + measure.key(), rate, timing.of(measure))));
        if (timing.unsent > 0) {
            report.note(run + ": the node could not keep up. " + Table.count(timing.unsent)
                    + " orders were never sent, and count with the time that they had waited.");
        }
        if (trader.hadGap()) {
            report.note(run + ": the feed had a gap, and market data was timed only until then.");
        }
        return timing;
    }

    private static double meanMicros(String metric, Map<String, Double> before, Map<String, Double> after) {
        ToDoubleFunction<String> growth =
                name -> after.getOrDefault(name, Double.NaN) - before.getOrDefault(name, Double.NaN);
        return 1e6 * growth.applyAsDouble(metric + "_sum") / growth.applyAsDouble(metric + "_count");
    }
}
