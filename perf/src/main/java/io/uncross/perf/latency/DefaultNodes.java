package io.uncross.perf.latency;

import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.transport.RouteMtu;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Measures nodes as a user gets them: with no flag but their durability, and with datagrams that fit a network. */
final class DefaultNodes {
    static final String PREFIX = "default_";

    private static final int[] RATES = {1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000};
    private static final int SECONDS_PER_RATE = 2;

    /** A median beyond this shows a queue that grows, and a higher rate would only make it longer. */
    private static final double OVERLOADED_MICROS = 20_000;

    private static final int STARTS = 3;

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final LatencySuite.LatencySettings settings;
    private final LoadRunner runner;
    private final LatencyResults results;
    private final Consumer<String> progress;

    /**
     * One start of a node.
     *
     * @param seconds from the launch of its process until it was ready
     * @param setUpSeconds from then until the first timed order was due
     * @param load the first second of orders
     */
    record NodeStart(double seconds, double setUpSeconds, LoadResult load) {
        static final NodeStart NONE = new NodeStart(Double.NaN, Double.NaN, LoadResult.NONE);
    }

    DefaultNodes(
            JvmLauncher launcher,
            TempWorkspace workspace,
            LatencySuite.LatencySettings settings,
            LoadRunner runner,
            LatencyResults results,
            Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.settings = settings;
        this.runner = runner;
        this.results = results;
        this.progress = progress;
    }

    LoadResult warm(Durability durability) throws IOException {
        progress.accept("a default node with --durability " + nameOf(durability));
        String prefix = PREFIX + LatencyBudget.prefixOf(durability);
        try (LocalNode node = start(durability);
                OrderLoadGenerator load = connect(node)) {
            runner.warmUp(load, settings.warmUps());
            LatencyRecorder recorder = runner.timeOrders(load, prefix, settings.rate());
            if (settings.has(LatencyPart.RATES)) {
                timeRates(load, durability);
            }
            return new LoadResult(runner.throughput(load), recorder);
        }
    }

    /** The middle one of a few starts, by its median. The sender must be warm, or its own compiling would be timed. */
    NodeStart firstSecond() throws IOException {
        List<NodeStart> starts = new ArrayList<>();
        while (starts.size() < Math.min(STARTS, settings.seconds())) {
            starts.add(timeStart());
        }
        starts.sort(Comparator.comparingDouble(each -> each.load().medianMicros()));
        NodeStart middle = starts.get(starts.size() / 2);
        results.add(new LatencyDistribution(
                PREFIX + "first_second",
                settings.rate(),
                middle.load().recorder().of(LatencyKind.ACK)));
        return middle;
    }

    private NodeStart timeStart() throws IOException {
        progress.accept("the first second of a default node");
        long launched = System.nanoTime();
        try (LocalNode node = start(Durability.ASYNC)) {
            long ready = System.nanoTime();
            try (OrderLoadGenerator load = connect(node)) {
                runner.pacer.settle(load);
                LatencyRecorder recorder = runner.pacer.atRate(load, settings.rate(), 0, 1);
                return new NodeStart(
                        (ready - launched) / 1e9,
                        (recorder.dueNanos(0) - ready) / 1e9,
                        new LoadResult(Double.NaN, recorder));
            }
        }
    }

    private void timeRates(OrderLoadGenerator load, Durability durability) {
        progress.accept("the same node at rising rates");
        for (int rate : RATES) {
            LatencyRecorder recorder =
                    runner.pacer.atRate(load, rate, 0, Math.min(SECONDS_PER_RATE, settings.seconds()));
            results.addToRates(new LatencyDistribution(nameOf(durability), rate, recorder.of(LatencyKind.ACK)));
            if (recorder.medianMicros(LatencyKind.ACK) > OVERLOADED_MICROS) {
                return;
            }
        }
    }

    private LocalNode start(Durability durability) throws IOException {
        return new LocalNode(launcher, workspace, List.of(), "--durability", nameOf(durability));
    }

    private static OrderLoadGenerator connect(LocalNode node) {
        return new OrderLoadGenerator(TargetExchange.of(node), RouteMtu.NETWORK);
    }

    private static String nameOf(Durability durability) {
        return durability.name().toLowerCase(Locale.ROOT);
    }
}
