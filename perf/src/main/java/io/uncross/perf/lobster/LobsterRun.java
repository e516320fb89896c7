package io.uncross.perf.lobster;

import io.uncross.journal.History;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.AesGcm;
import io.uncross.replay.Progress;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/** Plays a LOBSTER file through a node over UDP, then checks its money and its journal. */
public final class LobsterRun {
    /** Rows are read ahead so many at a time, while the clock stands still. */
    private static final int ROWS_PER_PART = 100_000;

    private final BenchmarkReport report = new BenchmarkReport(
            "A LOBSTER message file, spread over 1,000 accounts, with a block for each millisecond of the file. One"
                    + " session sends it as fast as it can, over UDP on loopback, to a node that forces"
                    + " its journal before it answers. Block boundaries count as commands.",
            "Reading the file, setting up the venue, a real network, and a warm-up with the start of the file.");
    private final ResultTable table = report.table("figure", "value");
    private final BalanceReconciler reconciler = new BalanceReconciler();
    private final EncodedCommands part = new EncodedCommands();
    private final LobsterFlow flow;

    public LobsterRun(LobsterFlow flow) {
        this.flow = flow;
    }

    public BenchmarkReport run(JvmLauncher launcher, TempWorkspace workspace) throws IOException, InterruptedException {
        // Before the node starts, so that a file of another kind is refused at once.
        boolean more = flow.generate(ROWS_PER_PART, part);
        AesGcm.loadNative();
        try (LocalNode node =
                new LocalNode(launcher, workspace, List.of(), "--block-interval", "manual", "--warm-up=0")) {
            try (OperatorSession session = new OperatorSession(node.address(), node.operatorKey(), reconciler)) {
                setUp(session);
                new LobsterWarmUp(session).run(part);
                play(session, more);
                check("conserved", reconciler.reconcile(session), "the balances do not add up to what was funded");
            }
            // A clean stop leaves the live engine's digest and snapshot, which the replay is held against.
            node.process().stop();
            VerificationResult verdict =
                    new Verifier(History.open(node.data()), Progress.NONE).verify(OptionalLong.empty(), null);
            check(
                    "replay_matches",
                    verdict.ok() && verdict.digestsCompared() > 0 && verdict.snapshotsCompared() > 0,
                    "the replay differs: " + Objects.requireNonNullElse(verdict.fault(), "the node left no snapshot"));
        }
        return report;
    }

    private void setUp(OperatorSession session) {
        flow.setUp((buffer, offset, length) -> {
            reconciler.onSetUp(buffer, offset);
            session.accept(buffer, offset, length);
        });
        session.awaitAnswers();
        if (session.refused() > 0) {
            throw UncrossException.failed("the node refused " + session.refused() + " commands of the set-up");
        }
    }

    private void play(OperatorSession session, boolean moreAtFirst) {
        long earlier = session.offered();
        long refusedEarlier = session.refused();
        reconciler.resetCounts();
        long nanos = playPart(session);
        for (boolean more = moreAtFirst; more; ) {
            more = flow.generate(ROWS_PER_PART, part);
            nanos += playPart(session);
        }
        long commands = session.offered() - earlier;
        long refused = session.refused() - refusedEarlier;
        report.count(table, "rows", flow.rows());
        report.count(table, "skipped_rows", flow.skipped());
        report.count(table, "commands", commands);
        report.count(table, "acknowledged", session.answered() - earlier);
        report.count(table, "refused", refused);
        report.count(table, "trades", reconciler.trades());
        report.count(table, "fills", reconciler.fills());
        report.headline(table, "commands_per_second", commands * 1e9 / Math.max(1, nanos), 0);
        if (refused > 0) {
            report.note("An auction does not fill the orders that continuous matching did, so some later rows find"
                    + " their order gone, or nothing to trade with. The node acknowledges those with a refusal.");
        }
    }

    private long playPart(OperatorSession session) {
        long start = System.nanoTime();
        part.forEach(session);
        session.awaitAnswers();
        part.clear();
        return System.nanoTime() - start;
    }

    private void check(String key, boolean holds, String failure) {
        report.json().put(key, holds);
        table.row(key, holds ? "yes" : "NO");
        if (!holds) {
            report.fail(failure);
        }
    }
}
