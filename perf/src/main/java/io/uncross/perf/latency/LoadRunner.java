package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/** Warms up whatever answers a load, times it, and hands the latencies to the results. */
final class LoadRunner {
    private static final int LEAD_SECONDS = 2;

    /** Long enough to reach the code for full batches, and short enough to leave the disk no backlog. */
    private static final Duration BURST = Duration.ofMillis(250);

    private static final int SLEEPING_RATE = 1000;
    private static final List<LatencyKind> ANSWERS =
            List.of(LatencyKind.ACK, LatencyKind.FILL, LatencyKind.MARKET_DATA);

    final Pacer pacer;
    private final LatencySuite.LatencySettings settings;
    private final LatencyResults results;
    private final BenchmarkReport report;
    private final Consumer<String> progress;

    LoadRunner(
            LatencySuite.LatencySettings settings,
            LatencyResults results,
            BenchmarkReport report,
            Consumer<String> progress) {
        this.settings = settings;
        this.results = results;
        this.report = report;
        this.progress = progress;
        pacer = new Pacer(settings.idle());
    }

    /**
     * With two cores busy the compilers get next to none, and would still be at work during the measurement. So after
     * each way of sending comes a spell in which the sender sleeps between orders.
     */
    void warmUp(LoadGenerator load, int rounds) {
        Pacer sleeping = new Pacer(new SleepingMillisIdleStrategy());
        pacer.settle(load);
        for (int round = 0; round < rounds; round++) {
            pacer.flatOut(load, BURST);
            pacer.atRate(load, settings.rate(), 1, 0);
            sleeping.atRate(load, SLEEPING_RATE, LEAD_SECONDS, 0);
        }
    }

    /** The median of some seconds flat out, after a warm-up. NaN if that part is left out. */
    double throughput(LoadGenerator load) {
        pacer.settle(load);
        if (!settings.has(LatencyPart.THROUGHPUT)) {
            return Double.NaN;
        }
        pacer.flatOut(load, Duration.ofSeconds(Math.min(settings.seconds(), 2 * LEAD_SECONDS)));
        Samples rates = new Samples();
        for (int i = 0; i < Math.min(settings.seconds(), 3); i++) {
            rates.add(pacer.flatOut(load, Duration.ofSeconds(1)));
        }
        return rates.median();
    }

    LatencyRecorder timeEchoes(LoadGenerator echo, String name) {
        pacer.settle(echo);
        pacer.flatOut(echo, BURST);
        LatencyRecorder recorder = pacer.atRate(echo, settings.rate(), LEAD_SECONDS, settings.seconds());
        results.add(new LatencyDistribution(name, settings.rate(), recorder.of(LatencyKind.ACK)));
        return recorder;
    }

    /** Times the other rates that the budgets for this kind of node name. */
    void timeBudgets(OrderLoadGenerator load, String prefix) {
        settings.budgets().stream()
                .filter(budget -> budget.isDurable() != prefix.isEmpty())
                .map(LatencyBudget::rate)
                .filter(rate -> rate != settings.rate())
                .distinct()
                .forEach(rate -> timeOrders(load, prefix, rate));
    }

    LatencyRecorder timeOrders(OrderLoadGenerator load, String prefix, int rate) {
        String run = prefix + "ack at " + ResultTable.count(rate) + " orders a second";
        progress.accept(run);
        // A run flat out may leave the feed in a gap, which has to heal before trades can be matched to orders.
        pacer.atRate(load, rate, 1, 0);
        LatencyRecorder recorder = pacer.atRate(load, rate, 1, settings.seconds());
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
}
