package io.uncross.perf.peer;

import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs Uncross and exchange-core in turns on the same commands, each run in a new JVM with the same flags. */
public final class PeerSuite {
    private static final long SEED = 1;
    private static final int SMALL_BLOCK_COMMANDS = 20;
    private static final int LEAST_PASSES = 8;
    private static final int MOST_PASSES = 100;

    /** A refusal is cheap, so a side that refuses more has done less work than the other. */
    private static final double MOST_REFUSED_SHARE = 0.01;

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

    /** What the runs of one side came to. */
    private static final class Score {
        final Samples rates = new Samples();
        long fills;
        long refused;

        /** The first half of the passes warms the JVM. */
        void add(List<SideLauncher.Pass> passes) {
            Samples warm = new Samples();
            for (SideLauncher.Pass pass : passes.subList(passes.size() / 2, passes.size())) {
                warm.add(pass.commandsPerSecond());
                fills = pass.fills();
                refused = pass.refused();
            }
            rates.add(warm.median());
        }
    }

    public PeerSuite(
            JvmLauncher launcher, TempWorkspace workspace, ComparisonSettings settings, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.settings = settings;
        this.progress = progress;
    }

    public BenchmarkReport run(@Nullable LobsterFlow lobster) throws IOException, InterruptedException {
        StoredFlow recorded = lobster == null ? null : prepare(lobster);
        progress.accept("building the driver of exchange-core 0.5.3");
        SideLauncher sides = new SideLauncher(launcher, workspace, PeerBuild.classPath());
        compare(prepareMix(MarketMakerFlow.BLOCK_COMMANDS), settings.scopes(), sides, report.json());
        if (recorded != null) {
            List<ComparisonScope> scopes = settings.scopes().stream()
                    .filter(scope -> scope != ComparisonScope.SMALL_BLOCKS)
                    .toList();
            compare(recorded, scopes, sides, report.json().object("lobster"));
            report.note("On the LOBSTER flow Uncross also opens and ends a block for each millisecond of the file.");
        }
        report.note("A fill is one order's part in a match. An auction fills an order once, however many it meets.");
        report.note("Where the peer has already filled an order that the flow moves, it gets that order anew.");
        return report;
    }

    private StoredFlow prepareMix(int blockCommands) throws IOException {
        EncodedCommands setUp = new EncodedCommands();
        EncodedCommands timed = new EncodedCommands();
        MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT, SEED);
        flow.setUp(setUp);
        flow.generate(settings.commands(), blockCommands, timed);
        return StoredFlow.store("published mix", Workload.SPOT.accounts(), setUp, timed, workspace);
    }

    private StoredFlow prepare(LobsterFlow flow) throws IOException {
        EncodedCommands setUp = new EncodedCommands();
        EncodedCommands timed = new EncodedCommands();
        flow.setUp(setUp);
        flow.generate(Long.MAX_VALUE, timed);
        if (timed.commands() == 0) {
            throw UncrossException.unusable("the LOBSTER file adds no order, so there is nothing to time");
        }
        return StoredFlow.store("LOBSTER", LobsterFlow.ACCOUNTS, setUp, timed, workspace);
    }

    private void compare(StoredFlow given, List<ComparisonScope> scopes, SideLauncher sides, JsonResult json)
            throws IOException, InterruptedException {
        ResultTable table = report.table(given.name(), "commands/s", "commands", "fills", "refused", "ratio");
        JsonResult peerSettings = json.object("peer_settings");
        for (ComparisonScope scope : scopes) {
            try {
                compareAt(scope, given, sides, table, json, peerSettings);
            } catch (SideLauncher.PeerDeadlockException e) {
                json.put(scope.ratioKey, Double.NaN);
                report.note(given.name() + ", " + scope.label + ": no figure, since " + e.getMessage() + ".");
            }
        }
    }

    private void compareAt(
            ComparisonScope scope,
            StoredFlow given,
            SideLauncher sides,
            ResultTable table,
            JsonResult json,
            JsonResult peerSettings)
            throws IOException, InterruptedException {
        StoredFlow flow = scope == ComparisonScope.SMALL_BLOCKS ? prepareMix(SMALL_BLOCK_COMMANDS) : given;
        String key = scope.name().toLowerCase(Locale.ROOT);
        // A short flow gets more passes, so that it warms the JVM as well.
        int passes = Math.max(LEAST_PASSES, Math.min(MOST_PASSES, 5 * settings.commands() / flow.commands()));
        PeerSettings best = scope.usesPipeline()
                ? tunePeer(flow, scope, passes, sides, peerSettings.object(key))
                : PeerSettings.CANDIDATES.get(0);

        Score own = new Score();
        Score peer = new Score();
        for (int round = 1; round <= settings.rounds(); round++) {
            progress.accept(flow.name() + ", " + scope.label + ": round " + round + " of " + settings.rounds());
            own.add(sides.runUncross(flow, scope, passes, settings.threads()));
            peer.add(sides.runPeer(flow, scope, Collections.nCopies(passes, best)));
        }

        double ratio = own.rates.median() / peer.rates.median();
        JsonResult both = json.put(scope.ratioKey, ratio).object(key);
        table.row(scope.label, "", "", "", "", ResultTable.number(ratio, 2));
        show("uncross", own, flow, table, both.object("uncross"));
        show("exchange-core", peer, flow, table, both.object("peer"));
    }

    /** Reports all that it tried, and returns the best. */
    private PeerSettings tunePeer(
            StoredFlow flow, ComparisonScope scope, int passes, SideLauncher sides, JsonResult json)
            throws IOException, InterruptedException {
        progress.accept(flow.name() + ", " + scope.label + ": trying exchange-core's settings");
        List<PeerTuner.Trial> ranking =
                PeerTuner.rank(plan -> sides.runPeer(flow, scope, plan), Math.max(1, passes / (2 * LEAST_PASSES)));
        PeerSettings best = ranking.get(0).settings();

        ResultTable table = report.table("peer_settings: " + flow.name() + ", " + scope.label, "commands/s", "");
        JsonResult tried = best.writeTo(json).object("tried");
        for (PeerTuner.Trial trial : ranking) {
            table.row(
                    "  " + trial.settings().describe(),
                    ResultTable.number(trial.commandsPerSecond(), 0),
                    trial.settings().equals(best) ? "used" : "");
            tried.put(trial.settings().argument(), trial.commandsPerSecond());
        }
        return best;
    }

    private void show(String side, Score score, StoredFlow flow, ResultTable table, JsonResult json) {
        if (score.refused > MOST_REFUSED_SHARE * flow.commands()) {
            report.note(flow.name() + ": " + side + " refused over 1% of the commands, which flatters its rate.");
        }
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
