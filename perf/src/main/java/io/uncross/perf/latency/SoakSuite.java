package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.session.AesGcm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;

/** Watches a node with its default settings from outside: its collections under load, and its processor time under a light load and at rest. */
public final class SoakSuite {
    private static final int WARM_UP_SECONDS = 10;
    private static final int IDLE_SECONDS = 10;
    private static final int MOST_IDLE_PERCENT = 10;

    private static final long NAP_NANOS = 100_000;
    private static final int LIGHT_RATE = 1000;
    private static final int MOST_LIGHT_PERCENT = 30;

    private SoakSuite() {}

    public static BenchmarkReport run(
            JvmLauncher launcher, TempWorkspace workspace, int rate, int seconds, Consumer<String> progress)
            throws IOException, InterruptedException {
        BenchmarkReport report = new BenchmarkReport(
                "A node with its default settings takes " + ResultTable.count(rate)
                        + " orders a second from one session for " + seconds
                        + " s after a warm-up, as in perf latency, then 1,000 a second, and is then left alone.",
                "Logons, queries and the scraping of metrics, which all allocate.");
        AesGcm.loadNative();
        Path gcLog = workspace.newPath("gc");
        List<String> logging = List.of("-Xlog:gc:file=\"" + gcLog + "\"::filecount=0");
        ResultTable table = report.table("figure", "value");
        try (LocalNode node = new LocalNode(launcher, workspace, logging)) {
            try (OrderLoadGenerator load = new OrderLoadGenerator(TargetExchange.of(node))) {
                Pacer pacer = new Pacer(new BackoffIdleStrategy());
                progress.accept("warming up");
                pacer.settle(load);
                pacer.atRate(load, rate, Math.min(seconds, WARM_UP_SECONDS), 0);

                progress.accept(seconds + " s under load");
                long collectionsBefore = collections(gcLog);
                Stopwatch busy = new Stopwatch(node.process());
                LatencyRecorder recorder = pacer.atRate(load, rate, 0, seconds);
                long collections = collections(gcLog) - collectionsBefore;
                report.count(table, "orders", (long) rate * seconds - recorder.unsent());
                report.count(table, "collections", collections);
                report.headline(table, "loaded_cpu_percent", busy.percentOfCore(), 1);
                if (collections > 0) {
                    report.fail("the node's collections of garbage under load came to " + collections + ", not 0");
                }
                progress.accept("under a light load");
                measureLightLoad(node, load, Math.min(seconds, IDLE_SECONDS), report, table);
            }
            progress.accept("at rest");
            // The compiler's threads finish what the load left them.
            TimeUnit.SECONDS.sleep(2);
            Stopwatch idle = new Stopwatch(node.process());
            TimeUnit.SECONDS.sleep(Math.min(seconds, IDLE_SECONDS));
            double percent = idle.percentOfCore();
            report.headline(table, "idle_cpu_percent", percent, 1);
            if (percent >= MOST_IDLE_PERCENT) {
                report.fail("the idle node used " + ResultTable.number(percent, 1) + "% of a core, not under 10%");
            }
        }
        return report;
    }

    private static void measureLightLoad(
            LocalNode node, OrderLoadGenerator load, int seconds, BenchmarkReport report, ResultTable table) {
        // A sender that took longer naps would send orders in pairs, which cost the node less.
        Pacer pacer = new Pacer(new SleepingIdleStrategy(NAP_NANOS));
        pacer.atRate(load, LIGHT_RATE, 2, 0);
        Stopwatch light = new Stopwatch(node.process());
        pacer.atRate(load, LIGHT_RATE, 0, seconds);
        double percent = light.percentOfCore();
        report.headline(table, "cpu_percent_at_1k", percent, 1);
        if (percent > MOST_LIGHT_PERCENT) {
            report.fail("at 1,000 orders a second the node used " + ResultTable.number(percent, 1)
                    + "% of a core, not at most 30%");
        }
    }

    private static long collections(Path gcLog) throws IOException {
        return Files.readAllLines(gcLog).stream()
                .filter(line -> line.contains(" Pause "))
                .count();
    }

    private record Stopwatch(ChildProcess process, Duration cpuAtStart, long startNanos) {
        Stopwatch(ChildProcess process) {
            this(process, process.cpuTime(), System.nanoTime());
        }

        double percentOfCore() {
            return 100.0 * process.cpuTime().minus(cpuAtStart).toNanos() / (System.nanoTime() - startNanos);
        }
    }
}
