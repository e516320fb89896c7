package io.uncross.perf.engine;

import static io.uncross.perf.engine.EngineBenchmarks.COMMANDS_PER_ITERATION;

import io.uncross.perf.engine.JmhRunner.Iteration;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.Hardware;
import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Times the engine alone, on one thread, on each {@link BenchmarkCase}. */
public final class EngineSuite {
    private static final int WARM_UP_ITERATIONS = 10;
    private static final int PAUSE_ITERATIONS = 3;

    private final BenchmarkSettings settings;
    private final JvmLauncher launcher;
    private final JmhRunner jmh;
    private final Consumer<String> progress;
    private final Map<BenchmarkCase, Samples> nanos = new EnumMap<>(BenchmarkCase.class);
    private final Map<BenchmarkCase, Samples> bytes = new EnumMap<>(BenchmarkCase.class);
    private final BenchmarkReport report = new BenchmarkReport(
            "One market with 1,000 accounts and 1,000 resting orders, unless a row says otherwise. Of 100 commands, 82"
                    + " move an order, 9 are limit orders, 6 cancel and 3 are atomic orders; 6 trade. Holds, fees and"
                    + " events are on, and a block ends every 1,000 commands. Medians of JMH forks that take turns.",
            "The network, authentication, the rings, the journal, and whoever reads the events.");

    /**
     * How much to run.
     *
     * @param only the cases to run, with no footprint, pauses or liquidations; empty for everything
     * @param rounds how many forks each case of a ratio gets
     * @param commands how many each fork times
     * @param jvmOptions for the forks, such as those of a profiler
     */
    public record BenchmarkSettings(List<BenchmarkCase> only, int rounds, int commands, List<String> jvmOptions) {}

    public EngineSuite(JvmLauncher launcher, BenchmarkSettings settings, Consumer<String> progress) {
        this.launcher = launcher;
        this.settings = settings;
        this.progress = progress;
        jmh = new JmhRunner(Stream.concat(launcher.flags().stream(), settings.jvmOptions().stream())
                .toList());
    }

    public BenchmarkReport run() throws IOException, InterruptedException {
        boolean everything = settings.only().isEmpty();
        List<BenchmarkCase> cases = new ArrayList<>();
        for (BenchmarkCase each : everything
                ? List.of(BenchmarkCase.values())
                : settings.only().stream().distinct().toList()) {
            if (each.heapMebibytes() <= Hardware.memoryMebibytes() * 3 / 4) {
                cases.add(each);
            } else {
                report.note("Skipped " + each.label + ": it needs a heap of " + each.heapMebibytes() + " MiB.");
            }
        }
        for (int round = 1; round <= settings.rounds(); round++) {
            for (BenchmarkCase each : cases) {
                if (round == 1 || each.isInRatio() || !everything) {
                    progress.accept("round " + round + " of " + settings.rounds() + ": " + each.label);
                    time(each);
                }
            }
        }
        tabulate(cases);
        ResultTable table = report.table("figure", "value");
        report.headline(table, "commands_per_second", 1e9 / median(nanos, BenchmarkCase.SPOT), 0);
        report.headline(table, "bytes_per_command", median(bytes, BenchmarkCase.SPOT), 3);
        report.headline(table, "perpetual_commands_per_second", 1e9 / median(nanos, BenchmarkCase.PERPETUAL), 0);
        report.headline(table, "perpetual_bytes_per_command", median(bytes, BenchmarkCase.PERPETUAL), 3);
        report.headline(table, "perpetual_vs_spot", costRatio(BenchmarkCase.SPOT, BenchmarkCase.PERPETUAL), 2);
        report.headline(table, "cross_vs_perpetual", costRatio(BenchmarkCase.PERPETUAL, BenchmarkCase.CROSS), 2);
        report.headline(table, "cross_bytes_per_command", median(bytes, BenchmarkCase.CROSS), 3);
        report.headline(table, "incentives_vs_spot", costRatio(BenchmarkCase.SPOT, BenchmarkCase.INCENTIVES), 2);
        report.headline(table, "controls_vs_spot", costRatio(BenchmarkCase.SPOT, BenchmarkCase.CONTROLS), 2);
        report.headline(table, "controls_bytes_per_command", median(bytes, BenchmarkCase.CONTROLS), 3);
        report.headline(table, "cost_at_10x_orders", costRatio(BenchmarkCase.ORDERS_1M, BenchmarkCase.ORDERS_100K), 2);
        report.headline(table, "cost_at_1k_markets", costRatio(BenchmarkCase.MARKETS_1K, BenchmarkCase.SPOT), 2);
        report.headline(table, "cost_at_1m_orders", costRatio(BenchmarkCase.ORDERS_1M, BenchmarkCase.SPOT), 2);
        boolean roomy = everything && cases.contains(BenchmarkCase.ORDERS_1M);
        report.headline(table, "bytes_per_resting_order", roomy ? footprint() : Double.NaN, 1);
        report.headline(table, "bucket_roll_pause_ms", roomy ? pauseMillis(false) : Double.NaN, 2);
        report.headline(table, "reward_payout_pause_ms", roomy ? pauseMillis(true) : Double.NaN, 2);
        LiquidationSuite liquidations = new LiquidationSuite();
        if (everything && LiquidationFork.HEAP_MEBIBYTES <= Hardware.memoryMebibytes() * 3 / 4) {
            progress.accept("new prices and a crash, with up to a million positions");
            liquidations.measure(launcher, settings.jvmOptions());
        }
        liquidations.addTo(report, table);
        return report;
    }

    private void time(BenchmarkCase each) {
        int count = Math.max(1, settings.commands() / COMMANDS_PER_ITERATION);
        // A large book warms the code as it fills, and its commands are slow enough to be timed by fewer.
        int fewer = each.workload.orders() > Workload.SPOT.orders()
                        && settings.only().isEmpty()
                ? 3
                : 1;
        List<Iteration> iterations = jmh.run(
                "commands",
                Map.of("workload", each.name()),
                each.heapMebibytes(),
                WARM_UP_ITERATIONS / fewer,
                Math.max(1, count / fewer));
        Samples times = new Samples();
        iterations.forEach(iteration -> times.add(iteration.nanos() / COMMANDS_PER_ITERATION));
        nanos.computeIfAbsent(each, unused -> new Samples()).add(times.median());
        // The mean, since a median would hide a rare large allocation.
        double allocated =
                iterations.stream().mapToDouble(Iteration::bytes).average().orElseThrow();
        bytes.computeIfAbsent(each, unused -> new Samples()).add(allocated / COMMANDS_PER_ITERATION);
    }

    private void tabulate(List<BenchmarkCase> cases) {
        ResultTable table = report.table("workload", "commands/s", "ns/command", "bytes/command");
        JsonResult all = report.json().object("workloads");
        for (BenchmarkCase each : cases) {
            double cost = median(nanos, each);
            double allocated = median(bytes, each);
            table.row(
                    each.label,
                    ResultTable.number(1e9 / cost, 0),
                    ResultTable.number(cost, 1),
                    ResultTable.number(allocated, 3));
            all.object(each.key())
                    .put("commands_per_second", 1e9 / cost)
                    .put("ns_per_command", cost)
                    .put("bytes_per_command", allocated);
        }
    }

    private double footprint() {
        progress.accept("the memory of a million orders");
        Iteration iteration = jmh.run("footprint", Map.of(), BenchmarkCase.ORDERS_1M.heapMebibytes(), 0, 1)
                .get(0);
        return iteration.bytes() / BenchmarkCase.ORDERS_1M.workload.orders();
    }

    /** With no warm-up, since a node too does these once a day, in code that is not yet compiled. */
    private double pauseMillis(boolean payout) {
        progress.accept((payout ? "paying a reward pool to" : "dropping a discount bucket of") + " 100,000 accounts");
        Map<String, String> parameters = Map.of("payout", String.valueOf(payout));
        int iterations = Math.min(PAUSE_ITERATIONS, settings.rounds());
        return jmh.run("pause", parameters, BenchmarkCase.ORDERS_1M.heapMebibytes(), 0, iterations).stream()
                .mapToDouble(iteration -> iteration.nanos() / 1e6)
                .max()
                .orElseThrow();
    }

    private double costRatio(BenchmarkCase over, BenchmarkCase under) {
        return median(nanos, over) / median(nanos, under);
    }

    private static double median(Map<BenchmarkCase, Samples> samples, BenchmarkCase each) {
        return samples.getOrDefault(each, new Samples()).median();
    }
}
