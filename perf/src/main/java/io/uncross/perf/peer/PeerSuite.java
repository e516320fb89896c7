package io.uncross.perf.peer;

import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/** Runs Uncross and exchange-core in turns on the same commands, each run in a new JVM with the same flags. */
public final class PeerSuite {
    private static final long SEED = 1;
    private static final String PEER_MAIN = "io.uncross.peer.ExchangeCoreRunner";
    private static final int LEAST_PASSES = 8;
    private static final int MOST_PASSES = 20;
    private static final int HEAP_BYTES_PER_COMMAND = 600;

    /** The first two are for exchange-core, the rest for both sides' Chronicle. */
    private static final List<String> JVM_OPTIONS = List.of(
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "-Dchronicle.analytics.disable=true",
            "-Dchronicle.announcer.disable=true");

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final ComparisonSettings settings;
    private final Consumer<String> progress;
    private final BenchmarkReport report = new BenchmarkReport(
            "exchange-core's published mix: one market, 1,000 accounts, 1,000 resting orders; of 100 commands 82 move"
                    + " an order, 9 are limit orders, 6 cancel and 3 are immediate; 6 trade. Both sides get the same"
                    + " commands, built beforehand. Uncross has holds, fees and events on, and ends a block at least"
                    + " every 1,000 commands, which is timed but not counted. Medians of JVMs that take turns.",
            "The network and authentication on both sides. The peer's bare book keeps no balances.");

    /** How much to run, at which depths, and on how many threads Uncross's pipeline does it. */
    public record ComparisonSettings(List<ComparisonScope> scopes, int rounds, int commands, ThreadLayout threads) {}

    /** A flow in the files that the two sides read. */
    private record Flow(String name, int commands, Path setUp, Path timed, Path translated) {}

    /** What the runs of one side came to. */
    private static final class Score {
        final Samples rates = new Samples();
        long fills;
        long refused;
    }

    public PeerSuite(
            JvmLauncher launcher, TempWorkspace workspace, ComparisonSettings settings, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.settings = settings;
        this.progress = progress;
    }

    public BenchmarkReport run(@Nullable LobsterFlow lobster) throws IOException, InterruptedException {
        Flow recorded = lobster == null ? null : prepare(lobster);
        progress.accept("building the driver of exchange-core 0.5.3");
        String peerClassPath = PeerBuild.classPath();
        compare(prepareMix(), peerClassPath, report.json());
        if (recorded != null) {
            compare(recorded, peerClassPath, report.json().object("lobster"));
            report.note("On the LOBSTER flow Uncross also opens and ends a block for each millisecond of the file.");
        }
        report.note("A fill is one order's part in a match. An auction fills an order once, however many it meets.");
        return report;
    }

    private Flow prepareMix() throws IOException {
        EncodedCommands setUp = new EncodedCommands();
        EncodedCommands timed = new EncodedCommands();
        MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT, SEED);
        flow.setUp(setUp);
        flow.generate(settings.commands(), timed);
        return store("published mix", Workload.SPOT.accounts(), setUp, timed);
    }

    private Flow prepare(LobsterFlow flow) throws IOException {
        EncodedCommands setUp = new EncodedCommands();
        EncodedCommands timed = new EncodedCommands();
        flow.setUp(setUp);
        flow.generate(Long.MAX_VALUE, timed);
        if (timed.commands() == 0) {
            throw UncrossException.unusable("the LOBSTER file adds no order, so there is nothing to time");
        }
        return store("LOBSTER", LobsterFlow.ACCOUNTS, setUp, timed);
    }

    private Flow store(String name, int accounts, EncodedCommands setUp, EncodedCommands timed) throws IOException {
        Flow flow = new Flow(
                name,
                timed.commands(),
                workspace.newPath("set-up"),
                workspace.newPath("flow"),
                workspace.newPath("peer"));
        setUp.write(flow.setUp());
        timed.write(flow.timed());
        PeerFlowWriter.write(accounts, setUp, timed, flow.translated());
        return flow;
    }

    private void compare(Flow flow, String peerClassPath, JsonResult json) throws IOException, InterruptedException {
        ResultTable table = report.table(flow.name(), "commands/s", "commands", "fills", "refused", "ratio");
        for (ComparisonScope scope : settings.scopes()) {
            Score own = new Score();
            Score peer = new Score();
            for (int round = 1; round <= settings.rounds(); round++) {
                progress.accept(flow.name() + ", " + scope.label + ": round " + round + " of " + settings.rounds());
                runSide(false, JvmLauncher.OWN_CLASS_PATH, flow, scope, own);
                runSide(true, peerClassPath, flow, scope, peer);
            }
            double ratio = own.rates.median() / peer.rates.median();
            JsonResult sides =
                    json.put(scope.ratioKey, ratio).object(scope.name().toLowerCase(Locale.ROOT));
            table.row(scope.label, "", "", "", "", ResultTable.number(ratio, 2));
            show("uncross", own, flow, table, sides.object("uncross"));
            show("exchange-core", peer, flow, table, sides.object("peer"));
        }
    }

    /** The first half of the passes warms the JVM. A short flow gets more passes, so that it warms as well. */
    private void runSide(boolean isPeer, String classPath, Flow flow, ComparisonScope scope, Score score)
            throws IOException, InterruptedException {
        int passes = Math.max(LEAST_PASSES, Math.min(MOST_PASSES, settings.commands() / flow.commands()));
        long heapMebibytes = 1024 + (((long) HEAP_BYTES_PER_COMMAND * flow.commands()) >> 20);
        List<String> options = new ArrayList<>(JVM_OPTIONS);
        options.addAll(List.of("-Xms" + heapMebibytes + "m", "-Xmx" + heapMebibytes + "m"));
        Path directory = workspace.newPath("journal");
        List<String> arguments = List.of(
                scope.name(),
                (isPeer ? flow.translated() : flow.timed()).toString(),
                String.valueOf(passes),
                directory.toString(),
                flow.setUp().toString(),
                settings.threads().name());
        ChildProcess child = workspace.start(
                isPeer ? "exchange-core's run" : "Uncross's run",
                launcher.java(options, classPath, isPeer ? PEER_MAIN : UncrossRunner.class.getName(), arguments));
        Samples rates = new Samples();
        for (int pass = 0; pass < passes; pass++) {
            List<String> words = child.awaitLine("pass");
            if (pass >= passes / 2) {
                rates.add(flow.commands() * 1e9 / Long.parseLong(words.get(0)));
            }
            score.fills = Long.parseLong(words.get(1));
            score.refused = Long.parseLong(words.get(2));
        }
        child.await();
        IoUtil.delete(directory.toFile(), true);
        score.rates.add(rates.median());
    }

    private static void show(String side, Score score, Flow flow, ResultTable table, JsonResult json) {
        table.row(
                "  " + side,
                ResultTable.number(score.rates.median(), 0),
                ResultTable.count(flow.commands()),
                ResultTable.count(score.fills),
                ResultTable.count(score.refused),
                "");
        json.put("commands_per_second", score.rates.median())
                .put("commands", flow.commands())
                .put("fills", score.fills)
                .put("refused", score.refused);
    }
}
