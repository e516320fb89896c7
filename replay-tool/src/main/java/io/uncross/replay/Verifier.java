package io.uncross.replay;

import io.uncross.engine.pipeline.PipelineException;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.DamageException;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.journal.Snapshot;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.NoSuchFileException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Replays a journal from its first command, and compares everything that is stored with what that gives. */
public final class Verifier {
    /** An audit walks the whole state, so it is done at snapshots, at the end, and after so many commands. */
    private static final long COMMANDS_BETWEEN_AUDITS = 1_000_000;

    /** The first rules that promise conservation after every command, and no balance below 0. */
    private static final long FIRST_SOLVENT_RULES = 2;

    private final History history;
    private final Progress progress;
    private final long enforcedFromRules;
    private final EventContext context = new EventContext();
    private final AuditLedger ledger = new AuditLedger(context.names());
    private final InsuredMarkets insured = new InsuredMarkets();
    private final WarningLog warnings = new WarningLog();
    private final SolvencyChecker solvency = new SolvencyChecker(context, ledger, insured, warnings);
    private final JournalHash hash = new JournalHash();
    private final Deque<Snapshot> snapshots = new ArrayDeque<>();
    private List<Holdings> holdings = List.of();
    private Map<BalanceKey, BigDecimal> reported = Map.of();
    private Consumer<Replay> commandListener = replay -> {};
    private long refused;
    private long snapshotsCompared;
    private long auditedSequence;

    public Verifier(History history, Progress progress) {
        this(history, progress, FIRST_SOLVENT_RULES);
    }

    Verifier(History history, Progress progress, long enforcedFromRules) {
        this.enforcedFromRules = enforcedFromRules;
        this.history = history;
        this.progress = progress;
        context.addObserver(new MovementReader(context, ledger::add));
        context.addObserver(insured);
    }

    /**
     * Checks the whole journal, and hashes it through a block, by default the last that has ended.
     *
     * @param expectedHash what that hash must be, or null
     */
    public VerificationResult verify(OptionalLong block, @Nullable String expectedHash) throws IOException {
        // Listed first, since a running node may add one that is past the end that is found next.
        history.snapshots().forEach(snapshots::addFirst);
        History.Extent extent = history.extent();
        try (Replay replay = history.fromStart(extent.sequence())) {
            long firstRulesVersion = replay.replica().rulesVersion();
            String fault;
            try {
                check(replay, extent, block.orElse(Long.MAX_VALUE));
                fault = checkHash(block, expectedHash);
            } catch (DamageException | PipelineException e) {
                fault = e.getMessage();
            }
            Replica replica = replay.replica();
            return new VerificationResult(
                    fault,
                    replica.sequence(),
                    refused,
                    PastState.lastEnded(replica),
                    replay.digestsCompared(),
                    snapshotsCompared,
                    firstRulesVersion,
                    replica.rulesVersion(),
                    replica.isSound() ? HexFormat.of().toHexDigits(replica.digest()) : "",
                    hash.block(),
                    hash.hex(),
                    warnings.kept(),
                    warnings.omitted());
        }
    }

    /** An observer that is added to it shares the verifier's one pass. */
    public EventContext context() {
        return context;
    }

    /** The listener is shown each command just before it is applied. */
    public void beforeEachCommand(Consumer<Replay> listener) {
        commandListener = listener;
    }

    /** Every balance at the last audit. */
    public Map<BalanceKey, BigDecimal> balances() {
        return reported;
    }

    /** Where each denom was at the last audit. */
    public List<Holdings> holdings() {
        return holdings;
    }

    private void check(Replay replay, History.Extent extent, long lastBlockToHash) throws IOException {
        Replica replica = replay.replica();
        replica.deliverTo(context);
        compareSnapshot(replay);
        while (replay.next()) {
            commandListener.accept(replay);
            refused += context.apply(replay) ? 0 : 1;
            insured.afterCommand(replay.buffer(), replay.offset());
            failOnAny(solvency.checkCommand(isEnforced(replica)), replay);
            if (hash.block() < lastBlockToHash) {
                hash.add(replay.buffer(), replay.offset(), replay.length());
                if (PastState.lastEnded(replica) > hash.block()) {
                    hash.keep(replica.height());
                }
            }
            compareSnapshot(replay);
            if (!replica.blockOpen() && replica.sequence() - auditedSequence >= COMMANDS_BETWEEN_AUDITS) {
                audit(replay);
            }
            progress.step(replica.sequence(), extent.sequence());
        }
        if (extent.stoppedCleanly() && replay.lastDigestSequence() != extent.sequence()) {
            throw new DamageException(
                    replay.file(),
                    extent.sequence(),
                    "the digest that ends a cleanly stopped journal is damaged or gone");
        }
        if (!snapshots.isEmpty()) {
            Snapshot ahead = snapshots.getFirst();
            throw new DamageException(
                    ahead.file(), ahead.sequence(), "the journal ends before this snapshot, at " + extent.sequence());
        }
        audit(replay);
    }

    private void compareSnapshot(Replay replay) throws IOException {
        if (snapshots.isEmpty()
                || snapshots.getFirst().sequence() != replay.replica().sequence()) {
            return;
        }
        try {
            snapshots.removeFirst().compareWith(replay.replica());
            snapshotsCompared++;
        } catch (NoSuchFileException pruned) {
            // A running node has replaced it by a newer one.
        }
        audit(replay);
    }

    private void audit(Replay replay) {
        Replica replica = replay.replica();
        if (auditedSequence == replica.sequence()) {
            return;
        }
        auditedSequence = replica.sequence();
        reported = OperatorQueries.balances(replica, context);
        holdings = ledger.holdingsOf(reported);
        List<String> faults = new ArrayList<>(ledger.reconcile(reported, isEnforced(replica)));
        faults.addAll(replica.audit());
        failOnAny(faults, replay);
    }

    private boolean isEnforced(Replica replica) {
        return replica.rulesVersion() >= enforcedFromRules;
    }

    private static void failOnAny(List<String> faults, Replay replay) {
        if (!faults.isEmpty()) {
            throw new DamageException(replay.file(), replay.replica().sequence(), faults.get(0));
        }
    }

    private @Nullable String checkHash(OptionalLong block, @Nullable String expected) {
        if (block.isPresent() && hash.block() < block.getAsLong()) {
            if (expected == null) {
                throw PastState.notEnded(block.getAsLong(), hash.block());
            }
            return "the journal ends after block " + hash.block() + ", but the hash is of block " + block.getAsLong();
        }
        if (expected != null && !expected.equalsIgnoreCase(hash.hex())) {
            return "the SHA-256 through block " + hash.block() + " is " + hash.hex() + ", not " + expected;
        }
        return null;
    }
}
