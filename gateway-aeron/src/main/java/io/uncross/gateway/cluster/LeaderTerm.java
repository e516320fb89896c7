package io.uncross.gateway.cluster;

import io.uncross.engine.pipeline.BlockClock;
import io.uncross.engine.pipeline.PipelineCounters;
import io.uncross.engine.pipeline.Replica;
import io.uncross.gateway.OperatorKey;
import io.uncross.protocol.Templates;
import io.uncross.protocol.session.VerifyingKey;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.SystemEpochClock;
import org.jspecify.annotations.Nullable;

/** One spell of a member as the leader, from its session with the consensus module until that is of no more use. */
final class LeaderTerm implements AutoCloseable {
    private static final int SEEDS_PER_POLL = 4096;
    private static final long UNKNOWN = -1;

    /** What a lead needs of its member. */
    record Local(
            MemberSettings settings,
            Replica replica,
            PipelineCounters pipeline,
            JournalCursor journal,
            Predicate<VerifyingKey> isKnown) {}

    private final IngressSession ingress;
    private final Local local;
    /** It writes into the log among the other commands, so no other member's clock has a say. */
    private @Nullable BlockClock clock;

    /** The count of commands in the log, those on their way there included. */
    private long sequence = UNKNOWN;

    private boolean serving;
    private boolean ended;

    LeaderTerm(IngressSession ingress, Local local) {
        this.ingress = ingress;
        this.local = local;
    }

    boolean owns(long session) {
        return session == ingress.sessionId();
    }

    boolean isGoodFor(long term) {
        return !ended && ingress.isGoodFor(term);
    }

    boolean isServing() {
        return serving;
    }

    /** Its own session in the log is the sign that all which earlier leaders committed has been handed over. */
    void onSessionOpened(long session, long logSequence) {
        if (owns(session)) {
            sequence = logSequence;
        } else if (session > ingress.sessionId() || sequence != UNKNOWN) {
            ended = true;
        }
    }

    void onSessionClosed(long session) {
        ended |= owns(session);
    }

    boolean offer(DirectBuffer buffer, int offset, int length) {
        if (!serving) {
            return false;
        }
        boolean command = Templates.isCommand(Templates.templateId(buffer, offset));
        return (!command || clock == null || clock.ensureOpen()) && ingress.add(buffer, offset, length);
    }

    /** Ends a duty cycle. A member that is stopping ends its block and opens no other. */
    int poll(long nowNanos, boolean stopping) {
        if (!serving) {
            serving = sequence != UNKNOWN && !stopping && seed() && takeOver();
        } else if (clock != null && stopping) {
            clock.ensureEnded();
        } else if (clock != null) {
            clock.poll();
        }
        return ingress.flush(nowNanos);
    }

    @Override
    public void close() {
        local.journal.close();
        ingress.close();
    }

    /**
     * Where the journal goes further than the log, as a single node's does, the log gets the rest first. That is how a
     * member with an empty disk comes by the time before the cluster. Returns whether the log has it all.
     */
    private boolean seed() {
        for (int i = 0; i < SEEDS_PER_POLL && sequence < local.journal.last(); i++) {
            DirectBuffer command = local.journal.read(sequence + 1);
            if (!ingress.add(command)) {
                return false;
            }
            sequence++;
        }
        return sequence >= local.journal.last();
    }

    /** Waits for the engine to apply the whole log. It is then at rest, so this thread may look at it. */
    private boolean takeOver() {
        if (local.pipeline.released() < sequence) {
            return false;
        }
        MemberSettings settings = local.settings;
        if (settings.blockInterval() != null) {
            clock = new BlockClock(ingress, settings.blockInterval(), SystemEpochClock.INSTANCE, local.replica);
        }
        DirectBuffer registration = OperatorKey.registration(settings.operatorKey());
        return local.isKnown.test(settings.operatorKey()) || ingress.add(registration);
    }
}
