package io.uncross.perf.recovery;

import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.Snapshot;
import io.uncross.journal.StorageSettings;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.recovery.RecoveryFork.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/** Times a start from the journal alone against the bare engine on the same commands, and the pauses of a large book. */
public final class RecoverySuite {
    /** A little more than the flow's commands take in the journal. */
    private static final long BYTES_PER_COMMAND = 120;

    private static final long BYTES_FOR_THE_PAUSE = 900_000_000;
    private static final long PAUSE_HEAP_BYTES = 1_500_000_000;

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final Consumer<String> progress;
    private final BenchmarkReport report = new BenchmarkReport(
            "A start with no snapshot reads the journal, checks every checksum and digest, and applies every command."
                    + " The bare engine gets the same commands from the processor's cache. One market with 1,000"
                    + " resting orders, mostly moved. Medians of warmed JVMs that take turns.",
            "Starting the JVM, and the disk as far as the journal fits in the page cache.");

    /** What a fork printed. */
    private record Timing(long nanos, long check) {}

    public RecoverySuite(JvmLauncher launcher, TempWorkspace workspace, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.progress = progress;
    }

    public BenchmarkReport run(long commands, int rounds, boolean withPause, @Nullable Path otherRelease)
            throws IOException, InterruptedException {
        workspace.requireRoom(
                Math.max(commands * BYTES_PER_COMMAND, withPause ? BYTES_FOR_THE_PAUSE : 0),
                "give another --dir, or fewer --commands");
        ResultTable table = report.table("figure", "value");
        Path replayed = workspace.newPath("replay");
        measureReplay(replayed, commands, rounds, table);
        IoUtil.delete(replayed.toFile(), false);
        if (withPause) {
            Path paused = workspace.newPath("pause");
            measurePause(paused, table);
            IoUtil.delete(paused.toFile(), false);
            new StallSuite(launcher, workspace, RecoveryFork.RESTING_ORDERS, progress)
                    .addTo(report, table, otherRelease);
        }
        return report;
    }

    private void measureReplay(Path directory, long commands, int rounds, ResultTable table)
            throws IOException, InterruptedException {
        progress.accept("writing a journal of " + ResultTable.count(commands) + " commands");
        long digest = writeJournal(directory, commands);
        long total = History.open(directory).extent().sequence();
        Samples engineRates = new Samples();
        Samples replayRates = new Samples();
        boolean matches = true;
        for (int round = 1; round <= rounds; round++) {
            progress.accept("round " + round + " of " + rounds);
            engineRates.add(total * 1e9 / fork(Task.ENGINE, directory, List.of()).nanos);
            Timing replay = fork(Task.REPLAY, directory, List.of());
            replayRates.add(total * 1e9 / replay.nanos);
            matches &= replay.check == digest;
        }
        report.count(table, "commands", commands);
        report.json().put("replay_matches", matches);
        report.headline(table, "engine_commands_per_second", engineRates.median(), 0);
        report.headline(table, "replay_commands_per_second", replayRates.median(), 0);
        report.headline(table, "replay_vs_engine", replayRates.median() / engineRates.median(), 2);
        if (!matches) {
            report.fail("the replay did not come to the digest of the engine that wrote the journal");
        }
    }

    /** Returns the digest. */
    private static long writeJournal(Path path, long commands) throws IOException {
        long digest;
        StorageSettings noSnapshots = StorageSettings.DEFAULT.withSnapshotBytes(Long.MAX_VALUE);
        try (DataDirectory directory = DataDirectory.open(path, noSnapshots, RecoveryFork.STRICT)) {
            MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT, 1);
            flow.setUp(directory::apply);
            flow.generate(commands, directory::apply);
            digest = directory.replica().digest();
        }
        for (Snapshot ofTheStop : History.open(path).snapshots()) {
            Files.delete(ofTheStop.file());
        }
        return digest;
    }

    private void measurePause(Path directory, ResultTable table) throws IOException, InterruptedException {
        progress.accept("snapshots of " + ResultTable.count(RecoveryFork.RESTING_ORDERS) + " resting orders");
        Timing pause = fork(Task.PAUSE, directory, List.of("-Xmx" + PAUSE_HEAP_BYTES));
        report.headline(table, "snapshot_pause_ms", pause.nanos / 1e6, 1);
        report.headline(table, "first_snapshot_pause_ms", pause.check / 1e6, 1);
        long bytes = Files.size(History.open(directory).snapshots().get(0).file());
        report.headline(table, "snapshot_megabytes", bytes / 1e6, 1);
        report.note(
                "The snapshots are of a million resting orders. The pause is the engine's longest, and leaves out the disk.");
    }

    private Timing fork(Task task, Path directory, List<String> jvmOptions) throws IOException, InterruptedException {
        List<String> arguments = List.of(task.name(), directory.toString());
        ChildProcess fork = workspace.start(
                "a measuring JVM",
                launcher.java(jvmOptions, JvmLauncher.OWN_CLASS_PATH, RecoveryFork.class.getName(), arguments));
        List<String> words = fork.awaitLine("took");
        fork.await();
        return new Timing(Long.parseLong(words.get(0)), Long.parseLong(words.get(1)));
    }
}
