package io.uncross.perf.peer;

import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.TempWorkspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.IoUtil;

/** Runs one side of the comparison in a new JVM. Both sides get the same flags and heap. */
final class SideLauncher {
    private static final String PEER_MAIN = "io.uncross.peer.ExchangeCoreRunner";
    private static final int HEAP_BYTES_PER_COMMAND = 600;

    /** The first two are for exchange-core, the rest for both sides' Chronicle. */
    private static final List<String> JVM_OPTIONS = List.of(
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "-Dchronicle.analytics.disable=true",
            "-Dchronicle.announcer.disable=true");

    private static final int ATTEMPTS = 3;

    /** exchange-core deadlocked in every attempt. */
    static final class PeerDeadlockException extends IOException {
        private static final long serialVersionUID = 1;

        PeerDeadlockException() {
            super("exchange-core deadlocked in " + ATTEMPTS + " JVMs in a row");
        }
    }

    /** One play of the flow on a new exchange. */
    record Pass(double commandsPerSecond, long fills, long refused) {}

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final String peerClassPath;

    SideLauncher(JvmLauncher launcher, TempWorkspace workspace, String peerClassPath) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.peerClassPath = peerClassPath;
    }

    List<Pass> runUncross(StoredFlow flow, ComparisonScope scope, int passes, ThreadLayout threads)
            throws IOException, InterruptedException {
        List<String> arguments = List.of(
                scope.name(),
                flow.timed().toString(),
                String.valueOf(passes),
                flow.setUp().toString(),
                threads.name());
        return run("Uncross's run", JvmLauncher.OWN_CLASS_PATH, UncrossRunner.class.getName(), arguments, flow, passes);
    }

    /** Makes a pass with each of the settings, which the bare book has no use for. */
    List<Pass> runPeer(StoredFlow flow, ComparisonScope scope, List<PeerSettings> passes)
            throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of(
                scope.usesPipeline() ? scope.name() : "BOOK", flow.translated().toString()));
        passes.forEach(settings -> arguments.add(settings.argument()));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            List<Pass> made = run("exchange-core's run", peerClassPath, PEER_MAIN, arguments, flow, passes.size());
            if (made.size() == passes.size()) {
                return made;
            }
        }
        throw new PeerDeadlockException();
    }

    /** Gives fewer passes if one deadlocks. */
    private List<Pass> run(
            String name, String classPath, String main, List<String> arguments, StoredFlow flow, int count)
            throws IOException, InterruptedException {
        long heapMebibytes = 1024 + (((long) HEAP_BYTES_PER_COMMAND * flow.commands()) >> 20);
        List<String> options = new ArrayList<>(JVM_OPTIONS);
        options.addAll(List.of("-Xms" + heapMebibytes + "m", "-Xmx" + heapMebibytes + "m"));
        Path directory = workspace.newPath("journal");
        List<String> all = new ArrayList<>(List.of(directory.toString()));
        all.addAll(arguments);
        JvmLauncher side = main.equals(PEER_MAIN) ? launcher.withThroughputCollector() : launcher;
        ChildProcess child = workspace.start(name, side.java(options, classPath, main, all));

        List<Pass> passes = new ArrayList<>();
        while (passes.size() < count) {
            long[] numbers =
                    child.awaitLine("pass").stream().mapToLong(Long::parseLong).toArray();
            if (numbers[0] == 0) {
                break;
            }
            passes.add(new Pass(flow.commands() * 1e9 / numbers[0], numbers[1], numbers[2]));
        }
        child.await();
        IoUtil.delete(directory.toFile(), true);
        return passes;
    }
}
