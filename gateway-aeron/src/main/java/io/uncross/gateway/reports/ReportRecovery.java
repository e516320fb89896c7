package io.uncross.gateway.reports;

import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.limits.NodeCapacity;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.ClientSession;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Resends missed reports: from memory where that reaches back far enough, else by replaying the journal on another thread.
 * One replay serves all whose positions are near each other, as after a restart. Those who are least behind come first.
 */
public final class ReportRecovery {
    /** About a second of replaying. */
    private static final long NEAR_COMMANDS = 4_000_000;

    /** A client is given more only while it has less than this to read. */
    private static final int MAX_UNREAD = 256 * 1024;

    private final Sequencer sequencer;
    private final RecentEvents recent;
    private final PastReportService pastReports;
    private final Executor background;
    private final NodeCapacity capacity;
    private final GatewayCounters counters;
    private final LimitCounter memoryLimit;
    private final long bytesPerReplay;
    private final ArrayDeque<MissedReports> waitingForMemory = new ArrayDeque<>();
    private final List<MissedReports> waitingForJournal = new ArrayList<>();
    private @Nullable JournalReplay replay;
    private CompletableFuture<Boolean> outcome = CompletableFuture.completedFuture(true);

    public ReportRecovery(
            Sequencer sequencer,
            RecentEvents recent,
            PastReportService pastReports,
            Executor background,
            NodeCapacity capacity,
            GatewayLimits limits,
            GatewayCounters counters) {
        this.recent = recent;
        this.pastReports = pastReports;
        this.background = background;
        this.sequencer = sequencer;
        this.capacity = capacity;
        this.counters = counters;
        memoryLimit = counters.limit("catch_up_memory");
        bytesPerReplay = Math.min(limits.reportBacklog() / 2, limits.totalBacklog() / 4);
    }

    /** Welcomes a session whose logon the engine has just accepted, as the command with this sequence. */
    void begin(ClientSession session, long sequence) {
        if (session.logon().position() >= sequence) {
            session.connection().close(GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        if (session.logon().resumes()) {
            session.welcome(session.logon().position());
            waitingForMemory.add(new MissedReports(session, session.logon().position(), sequence));
        } else {
            session.welcome(sequence);
            session.goLive(sequence, false);
        }
    }

    public int poll(long nowNanos) {
        if (replay != null && outcome.isDone()) {
            finish(replay, outcome.join());
        }
        pastReports.poll(nowNanos, replay != null || !waitingForJournal.isEmpty());
        if (!waitingForJournal.isEmpty() && !pastReports.holdsSecondEngine()) {
            scheduleReplay();
        }
        return waitingForMemory.isEmpty() ? 0 : sendRecent(waitingForMemory.remove());
    }

    private int sendRecent(MissedReports missed) {
        if (!isOpen(missed)) {
            return 1;
        }
        if (!hasRoom(missed)) {
            waitingForMemory.add(missed);
            return 0;
        }
        if (recent.replaySome(missed)) {
            deliver(missed);
        } else {
            counters.increment(CounterId.JOURNAL_CATCH_UPS);
            waitingForJournal.add(missed);
        }
        return 1;
    }

    private void scheduleReplay() {
        waitingForJournal.removeIf(missed -> !isOpen(missed));
        long newest = waitingForJournal.stream()
                .mapToLong(MissedReports::position)
                .max()
                .orElse(0);
        if (replay != null) {
            if (newest - replay.reached() > NEAR_COMMANDS) {
                replay.cancel();
            }
            return;
        }
        List<MissedReports> round = waitingForJournal.stream()
                .filter(missed -> newest - missed.position() <= NEAR_COMMANDS)
                .toList();
        if (round.isEmpty()) {
            return;
        }
        waitingForJournal.removeAll(round);
        if (capacity.tryReserveSecondState()) {
            JournalReplay next = new JournalReplay(sequencer, round, bytesPerReplay);
            replay = next;
            outcome = CompletableFuture.supplyAsync(next::run, background);
        } else {
            round.forEach(missed -> {
                memoryLimit.onReachedBy(missed.session().connection());
                giveUp(missed);
            });
        }
    }

    /** A journal that fails those who are furthest behind may still serve the others, so they are tried again. */
    private void finish(JournalReplay round, boolean succeeded) {
        replay = null;
        capacity.releaseSecondState();
        for (MissedReports missed : round.collectors()) {
            if (!succeeded && missed.position() == round.after()) {
                giveUp(missed);
            } else {
                deliver(missed);
            }
        }
    }

    private void deliver(MissedReports missed) {
        missed.send();
        if (!missed.isComplete()) {
            waitingForMemory.add(missed);
        }
    }

    private static void giveUp(MissedReports missed) {
        missed.session().connection().close(GoodbyeReason.HISTORY_UNAVAILABLE);
    }

    private static boolean isOpen(MissedReports missed) {
        return missed.session().connection().isOpen();
    }

    private static boolean hasRoom(MissedReports missed) {
        return missed.session().connection().unsent() < MAX_UNREAD;
    }
}
