package io.uncross.perf.engine;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a {@link LiquidationFork}, and reports how the cost of a block grows with the positions. */
final class LiquidationSuite {
    /** The nanoseconds of a block with few positions, and with a hundred times as many. */
    private record BlockNanos(double few, double many) {
        static final BlockNanos UNMEASURED = new BlockNanos(Double.NaN, Double.NaN);

        static BlockNanos of(List<String> words) {
            return new BlockNanos(Double.parseDouble(words.get(0)), Double.parseDouble(words.get(1)));
        }
    }

    private BlockNanos price = BlockNanos.UNMEASURED;
    private BlockNanos crash = BlockNanos.UNMEASURED;

    /** A new price allocates nothing, so there the collector only decides how long it takes to open a million accounts. */
    void measure(JvmLauncher launcher, List<String> jvmOptions) throws IOException, InterruptedException {
        price = run(LiquidationFork.PRICE, launcher.withThroughputCollector(), jvmOptions);
        crash = run(LiquidationFork.CRASH, launcher, jvmOptions);
    }

    void addTo(BenchmarkReport report, ResultTable table) {
        report.headline(table, "price_cost_at_100x_positions", price.many / price.few, 2);
        report.headline(table, "price_block_ns", price.many, 0);
        report.headline(table, "crash_block_at_100x_due", crash.many / crash.few, 2);
        report.headline(table, "crash_block_ms", crash.many / 1e6, 3);
    }

    private static BlockNanos run(String what, JvmLauncher launcher, List<String> jvmOptions)
            throws IOException, InterruptedException {
        List<String> options = new ArrayList<>(jvmOptions);
        options.add("-Xms" + LiquidationFork.HEAP_MEBIBYTES + "m");
        options.add("-Xmx" + LiquidationFork.HEAP_MEBIBYTES + "m");
        try (TempWorkspace workspace = new TempWorkspace(Path.of(System.getProperty("java.io.tmpdir")))) {
            ChildProcess fork = workspace.start(
                    "the benchmark of a " + what,
                    launcher.java(options, JvmLauncher.OWN_CLASS_PATH, LiquidationFork.class.getName(), List.of(what)));
            BlockNanos nanos = BlockNanos.of(fork.awaitLine(what));
            fork.await();
            return nanos;
        }
    }
}
