package io.uncross.perf.recovery;

import io.uncross.journal.SnapshotRequest;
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
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/** A client's worst waits at a node with its default settings: while the book grows, and during snapshots of it. */
final class StallSuite {
    /** Enough for old snapshots to be deleted too. */
    private static final int SNAPSHOTS = 5;

    private static final int WARM_UP_ORDERS = 1000;
    private static final Duration WARM_UP = Duration.ofSeconds(3);
    private static final Duration SNAPSHOT_TIMEOUT = Duration.ofMinutes(2);
    private static final String METRICS = "--metrics=127.0.0.1:0";

    /** A release that does not report how long a snapshot took has NaN for that. */
    private record SnapshotStall(double worstWaitMillis, double tookMillis) {
        double share() {
            return worstWaitMillis / tookMillis;
        }
    }

    private record Stalls(double growthMillis, List<SnapshotStall> snapshots) {
        double median(ToDoubleFunction<SnapshotStall> figure) {
            Samples samples = new Samples();
            snapshots.stream().mapToDouble(figure).forEach(samples::add);
            return samples.median();
        }
    }

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final int orders;
    private final Consumer<String> progress;

    StallSuite(JvmLauncher launcher, TempWorkspace workspace, int orders, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.orders = orders;
        this.progress = progress;
    }

    /** Measures this release, and also a node that another release's command starts, if one is given. */
    void addTo(BenchmarkReport report, ResultTable table, @Nullable Path otherRelease) throws IOException {
        Stalls own = measure(launcher.uncross(List.of(), List.of()));
        report.headline(table, "growth_worst_wait_ms", own.growthMillis, 1);
        report.headline(table, "snapshot_worst_wait_ms", own.median(SnapshotStall::worstWaitMillis), 1);
        report.headline(table, "snapshot_duration_ms", own.median(SnapshotStall::tookMillis), 0);
        report.headline(table, "snapshot_stall_share", own.median(SnapshotStall::share), 3);
        report.headline(
                table, "first_snapshot_stall_share", own.snapshots.get(0).share(), 3);
        if (otherRelease != null) {
            Stalls other = measure(List.of(otherRelease.toString()));
            report.headline(table, "other_growth_worst_wait_ms", other.growthMillis, 1);
            report.headline(table, "growth_worst_wait_vs_other", own.growthMillis / other.growthMillis, 3);
            report.headline(table, "other_snapshot_worst_wait_ms", other.median(SnapshotStall::worstWaitMillis), 1);
        }
        report.note("The waits are those of a client of a node with default settings. It places "
                + ResultTable.count(orders)
                + " orders, " + LargeBookTrader.UNDER_WAY_WHILE_GROWING + " at a time, and then moves them, "
                + LargeBookTrader.UNDER_WAY_WHILE_MOVING
                + " at a time, during " + SNAPSHOTS + " snapshots, of which the median counts.");
    }

    private Stalls measure(List<String> program) throws IOException {
        LocalNode node = new LocalNode(program, workspace, METRICS);
        try (node;
                LargeBookTrader trader = new LargeBookTrader(node.address(), node.operatorKey(), orders)) {
            trader.growTo(Math.min(orders, WARM_UP_ORDERS));
            long warmUpEnd = System.nanoTime() + WARM_UP.toNanos();
            trader.moveUntil(() -> System.nanoTime() >= warmUpEnd);
            progress.accept("a node's book grows to " + ResultTable.count(orders) + " orders");
            double growthMillis = trader.growTo(orders) / 1e6;
            List<SnapshotStall> snapshots = new ArrayList<>();
            for (int i = 1; i <= SNAPSHOTS; i++) {
                SnapshotStall stall = duringSnapshot(node, trader);
                progress.accept("snapshot " + i + " of " + SNAPSHOTS + ": the worst wait was "
                        + ResultTable.number(stall.worstWaitMillis, 1) + " ms");
                snapshots.add(stall);
            }
            return new Stalls(growthMillis, snapshots);
        } finally {
            IoUtil.delete(node.data().toFile(), true);
        }
    }

    /** The waits count from the request until it is answered. The node's own time leaves out how long the request lay unread. */
    private static SnapshotStall duringSnapshot(LocalNode node, LargeBookTrader trader) throws IOException {
        CompletableFuture<Void> stored = CompletableFuture.runAsync(
                () -> takeSnapshot(node.data()), task -> new Thread(task, "uncross-perf-snapshot").start());
        long worstNanos = trader.moveUntil(stored::isDone);
        try {
            stored.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof UncrossException named ? named : e;
        }
        return new SnapshotStall(
                worstNanos / 1e6, 1e3 * node.metrics().getOrDefault("uncross_snapshot_duration_seconds", Double.NaN));
    }

    private static void takeSnapshot(Path data) {
        try {
            SnapshotRequest.take(data, SNAPSHOT_TIMEOUT, RecoveryFork.STRICT);
        } catch (IOException e) {
            throw UncrossException.failed("cannot ask for a snapshot in " + data, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
