package io.uncross.gateway;

import io.uncross.gateway.GatewayCounters.Count;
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
 * Brings sessions up to date: from memory where that reaches back far enough, else by replaying the journal on another
 * thread. One replay serves all who wait, as after a restart they all do, and gathers a bounded amount for each.
 */
final class ReportRecovery {
    private final Sequencer sequencer;
    private final RecentEvents recent;
    private final Executor background;
    private final GatewayCounters counters;
    private final int bytesPerReplay;
    private final Map<ClientSession, MissedReports> waiting = new LinkedHashMap<>();
    private final Map<ClientSession, MissedReports> served = new LinkedHashMap<>();
    private @Nullable CompletableFuture<Boolean> replay;

    ReportRecovery(Services services, RecentEvents recent, Executor background) {
        this.recent = recent;
        this.background = background;
        sequencer = services.sequencer();
        counters = services.counters();
        bytesPerReplay = services.limits().reportBacklog / 2;
    }

    /** Welcomes a session whose logon the engine has just accepted, as the command with this sequence. */
    void begin(ClientSession session, long sequence, long lastNumber) {
        long position = session.logon.resumes() ? session.logon.position() : sequence;
        if (session.logon.position() >= sequence) {
            session.connection.close(GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        session.welcome(position, lastNumber);
        MissedReports missed = new MissedReports(session.viewer, position, sequence, Integer.MAX_VALUE);
        if (recent.replay(missed)) {
            session.connection.send(missed.messages());
            session.goLive();
        } else {
            counters.counts.increment(Count.JOURNAL_CATCH_UPS);
            waiting.put(session, new MissedReports(session.viewer, position, sequence, bytesPerReplay));
        }
    }

    void poll() {
        if (replay != null && replay.isDone()) {
            boolean succeeded = replay.join();
            served.forEach((session, missed) -> deliver(session, missed, succeeded));
            served.clear();
            replay = null;
        }
        if (replay == null && !waiting.isEmpty()) {
            start();
        }
    }

    private void start() {
        waiting.keySet().removeIf(session -> !session.connection.isOpen());
        waiting.forEach((session, missed) -> {
            if (session.connection.link.backlog() < bytesPerReplay) {
                served.put(session, missed);
            }
        });
        waiting.keySet().removeAll(served.keySet());
        if (!served.isEmpty()) {
            replay = CompletableFuture.supplyAsync(new Replay(new ArrayList<>(served.values()))::run, background);
        }
    }

    private void deliver(ClientSession session, MissedReports missed, boolean succeeded) {
        if (!succeeded) {
            session.connection.close(GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        session.connection.send(missed.messages());
        if (missed.position() >= missed.upToSequence()) {
            session.goLive();
        } else {
            waiting.put(
                    session,
                    new MissedReports(session.viewer, missed.position(), missed.upToSequence(), bytesPerReplay));
        }
    }

    private final class Replay implements History.Listener {
        private final List<MissedReports> gatherers;

        Replay(List<MissedReports> gatherers) {
            this.gatherers = gatherers;
        }

        boolean run() {
            long after =
                    gatherers.stream().mapToLong(MissedReports::position).min().orElseThrow();
            long upTo = gatherers.stream()
                    .mapToLong(MissedReports::upToSequence)
                    .max()
                    .orElseThrow();
            try {
                sequencer.replay(after, upTo, this);
                return gatherers.stream().allMatch(MissedReports::isDone);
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
            for (int i = 0; i < gatherers.size(); i++) {
                gatherers
                        .get(i)
                        .onCommand(
                                sequence,
                                RequestEnvelope.stream(buffer, offset),
                                RequestEnvelope.number(buffer, offset));
                allDone &= gatherers.get(i).isDone();
            }
            if (allDone) {
                throw new CancellationException();
            }
        }

        @Override
        public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
            for (int i = 0; i < gatherers.size(); i++) {
                gatherers.get(i).onEvent(audience, buffer, offset, length);
            }
        }
    }
}
