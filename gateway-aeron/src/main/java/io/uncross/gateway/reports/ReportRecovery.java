package io.uncross.gateway.reports;

import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.ClientSession;
import io.uncross.journal.History;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Resends missed reports: from memory where that reaches back far enough, else by replaying the journal on another
 * thread. One replay serves all who wait, as after a restart they all do, and gathers a bounded amount for each.
 */
public final class ReportRecovery {
    private final Sequencer sequencer;
    private final RecentEvents recent;
    private final Executor background;
    private final GatewayCounters counters;
    private final int bytesPerReplay;
    private final Map<ClientSession, MissedReports> waiting = new LinkedHashMap<>();
    private final Map<ClientSession, MissedReports> replaying = new LinkedHashMap<>();
    private @Nullable CompletableFuture<Boolean> replay;

    public ReportRecovery(
            Sequencer sequencer,
            RecentEvents recent,
            Executor background,
            GatewayLimits limits,
            GatewayCounters counters) {
        this.recent = recent;
        this.background = background;
        this.sequencer = sequencer;
        this.counters = counters;
        bytesPerReplay = limits.reportBacklog() / 2;
    }

    /** Welcomes a session whose logon the engine has just accepted, as the command with this sequence. */
    void begin(ClientSession session, long sequence) {
        long position = session.logon().resumes() ? session.logon().position() : sequence;
        if (session.logon().position() >= sequence) {
            session.connection().close(GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        session.welcome(position);
        MissedReports missed = new MissedReports(session.filter(), position, sequence, Integer.MAX_VALUE);
        if (recent.replay(missed)) {
            session.connection().send(missed.messages());
            session.goLive();
        } else {
            counters.increment(CounterId.JOURNAL_CATCH_UPS);
            waiting.put(session, new MissedReports(session.filter(), position, sequence, bytesPerReplay));
        }
    }

    public void poll() {
        if (replay != null && replay.isDone()) {
            boolean succeeded = replay.join();
            replaying.forEach((session, missed) -> deliver(session, missed, succeeded));
            replaying.clear();
            replay = null;
        }
        if (replay == null && !waiting.isEmpty()) {
            startReplay();
        }
    }

    private void startReplay() {
        waiting.keySet().removeIf(session -> !session.connection().isOpen());
        waiting.forEach((session, missed) -> {
            if (session.connection().link().backlog() < bytesPerReplay) {
                replaying.put(session, missed);
            }
        });
        waiting.keySet().removeAll(replaying.keySet());
        if (!replaying.isEmpty()) {
            replay = CompletableFuture.supplyAsync(
                    new JournalReplay(new ArrayList<>(replaying.values()))::run, background);
        }
    }

    private void deliver(ClientSession session, MissedReports missed, boolean succeeded) {
        if (!succeeded) {
            session.connection().close(GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        session.connection().send(missed.messages());
        if (missed.position() >= missed.upToSequence()) {
            session.goLive();
        } else {
            waiting.put(
                    session,
                    new MissedReports(session.filter(), missed.position(), missed.upToSequence(), bytesPerReplay));
        }
    }

    private final class JournalReplay implements History.Listener {
        private final List<MissedReports> collectors;

        JournalReplay(List<MissedReports> collectors) {
            this.collectors = collectors;
        }

        boolean run() {
            long after =
                    collectors.stream().mapToLong(MissedReports::position).min().orElseThrow();
            long upTo = collectors.stream()
                    .mapToLong(MissedReports::upToSequence)
                    .max()
                    .orElseThrow();
            try {
                sequencer.replay(after, upTo, this);
                return collectors.stream().allMatch(MissedReports::isDone);
            } catch (CancellationException allAreFull) {
                return true;
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                LoggerFactory.getLogger(ReportRecovery.class)
                        .warn(
                                "cannot replay commands {} to {} for returning clients: {}",
                                after + 1,
                                upTo,
                                e.toString());
                return false;
            }
        }

        @Override
        public void onCommand(long sequence, DirectBuffer buffer, int offset, int length) {
            boolean allDone = true;
            for (int i = 0; i < collectors.size(); i++) {
                collectors
                        .get(i)
                        .onCommand(
                                sequence,
                                RequestEnvelope.stream(buffer, offset),
                                RequestEnvelope.number(buffer, offset));
                allDone &= collectors.get(i).isDone();
            }
            if (allDone) {
                throw new CancellationException();
            }
        }

        @Override
        public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
            for (int i = 0; i < collectors.size(); i++) {
                collectors.get(i).onEvent(audience, buffer, offset, length);
            }
        }
    }
}
