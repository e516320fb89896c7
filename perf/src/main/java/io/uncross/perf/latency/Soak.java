package io.uncross.perf.latency;

import io.uncross.perf.harness.Child;
import io.uncross.perf.harness.Launcher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.Report;
import io.uncross.perf.harness.Scratch;
import io.uncross.perf.harness.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.concurrent.BackoffIdleStrategy;

/** Watches a node with its default settings from outside: its collections under load, and its processor time at rest. */
public final class Soak {
    private static final int WARM_UP_SECONDS = 10;
    private static final int IDLE_SECONDS = 10;
    private static final int MOST_IDLE_PERCENT = 10;

    private Soak() {}

    public static Report run(Launcher launcher, Scratch scratch, int rate, int seconds, Consumer<String> progress)
            throws IOException, InterruptedException {
        Report report = new Report(
                "A node with its default settings takes " + Table.count(rate) + " orders a second from one session for "
                        + seconds + " s after a warm-up, as in perf latency, and is then left alone.",
                "Logons, queries and the scraping of metrics, which all allocate.");
        Path gcLog = scratch.newPath("gc");
        List<String> logging = List.of("-Xlog:gc:file=\"" + gcLog + "\"::filecount=0");
        Table table = report.table("figure", "value");
        try (LocalNode node = new LocalNode(launcher, scratch, logging)) {
            try (Trader trader = new Trader(Target.of(node))) {
                Pacer pacer = new Pacer(new BackoffIdleStrategy());
                progress.accept("warming up");
                pacer.settle(trader);
                pacer.atRate(trader, rate, Math.min(seconds, WARM_UP_SECONDS), 0);

                progress.accept(seconds + " s under load");
                long collectionsBefore = collections(gcLog);
                Stopwatch busy = new Stopwatch(node.process());
                Timing timing = pacer.atRate(trader, rate, 0, seconds);
                long collections = collections(gcLog) - collectionsBefore;
                report.count(table, "orders", (long) rate * seconds - timing.unsent);
                report.count(table, "collections", collections);
                report.headline(table, "loaded_cpu_percent", busy.percentOfCore(), 1);
                if (collections > 0) {
                    report.fail("the node's collections of garbage under load came to " + collections + ", not 0");
                }
            }
            progress.accept("at rest");
            // The compiler's threads finish what the load left them.
            TimeUnit.SECONDS.sleep(2);
            Stopwatch idle = new Stopwatch(node.process());
            TimeUnit.SECONDS.sleep(Math.min(seconds, IDLE_SECONDS));
            double percent = idle.percentOfCore();
            report.headline(table, "idle_cpu_percent", percent, 1);
            if (percent >= MOST_IDLE_PERCENT) {
                report.fail("the idle node used " + Table.number(percent, 1) + "% of a core, not under 10%");
            }
        }
        return report;
    }

    private static long collections(Path gcLog) throws IOException {
        return Files.readAllLines(gcLog).stream()
                .filter(line -> line.contains(" Pause "))
                .count();
    }

    private record Stopwatch(Child process, Duration cpuAtStart, long startNanos) {
        Stopwatch(Child process) {
            this(process, process.cpuTime(), System.nanoTime());
        }

        double percentOfCore() {
            return 100.0 * process.cpuTime().minus(cpuAtStart).toNanos() / (System.nanoTime() - startNanos);
        }
    }
}
