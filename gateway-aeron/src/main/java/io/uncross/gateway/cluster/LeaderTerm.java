package io.uncross.gateway.cluster;

import io.uncross.engine.pipeline.BlockClock;
import io.uncross.engine.pipeline.Replica;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.clock.BoundedClock;
import io.uncross.protocol.Templates;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A member's time as the leader in one term. It lasts for as long as its session with the consensus module does. */
final class LeaderTerm implements AutoCloseable {
    private static final int BACKFILL_PER_POLL = 4096;
    private static final long UNKNOWN = -1;

    private final IngressSession ingress;
    private final MemberSettings settings;
    private final Replica replica;
    private final LongSupplier released;
    private final JournalCursor journal;
    private final BooleanSupplier hasOperatorKey;
    private final BoundedClock blockTime;
    private final MarkWriter marks;
    /** It writes into the log among the other commands, so no other member's clock has a say. */
    private @Nullable BlockClock clock;

    /** The count of commands in the log, those on their way there included. */
    private long sequence = UNKNOWN;

    private boolean serving;
    private boolean ended;

    /**
     * @param released the sequence of the last command whose events the pipeline has released
     * @param hasOperatorKey whether the exchange has or had the key in the settings, so that a revoked one stays so
     */
    LeaderTerm(
            IngressSession ingress,
            MemberSettings settings,
            Replica replica,
            LongSupplier released,
            JournalCursor journal,
            BooleanSupplier hasOperatorKey,
            BoundedClock blockTime,
            MarkWriter marks) {
        this.blockTime = blockTime;
        this.marks = marks;
        this.ingress = ingress;
        this.settings = settings;
        this.replica = replica;
        this.released = released;
        this.journal = journal;
        this.hasOperatorKey = hasOperatorKey;
    }

    boolean owns(long session) {
        return session == ingress.sessionId();
    }

    boolean isValidFor(long term) {
        return !ended && ingress.isValidFor(term);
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
            serving = sequence != UNKNOWN && !stopping && backfillLog() && takeOver();
        } else if (clock != null && stopping) {
            clock.ensureEnded();
        } else if (clock != null) {
            clock.poll();
        }
        if (serving && !stopping) {
            marks.poll(ingress, nowNanos);
        }
        return ingress.flush(nowNanos);
    }

    @Override
    public void close() {
        journal.close();
        ingress.close();
    }

    /**
     * Where the journal goes further than the log, as a single node's does, the log gets the rest first. That is how a
     * member with an empty disk comes by the time before the cluster. If some of that has been archived, the log only
     * says where it goes on. Returns whether the log has reached the end of the journal.
     */
    private boolean backfillLog() {
        if (sequence + 1 < journal.firstKept() && sequence < journal.last()) {
            if (!ingress.add(new LogMark().encode(LogMark.BASE, journal.last(), journal.lastDigest()))) {
                return false;
            }
            sequence = journal.last();
        }
        for (int i = 0; i < BACKFILL_PER_POLL && sequence < journal.last(); i++) {
            DirectBuffer command = journal.read(sequence + 1);
            if (!ingress.add(command)) {
                return false;
            }
            sequence++;
        }
        return sequence >= journal.last();
    }

    /** Waits for the engine to apply the whole log. It is then at rest, so this thread may look at it. */
    private boolean takeOver() {
        if (released.getAsLong() < sequence) {
            return false;
        }

        if (settings.blockInterval() != null) {
            blockTime.continueAfter(replica.time());
            clock = new BlockClock(ingress, settings.blockInterval(), blockTime, replica);
        }
        DirectBuffer registration = OperatorKey.registration(settings.operatorKey());
        return hasOperatorKey.getAsBoolean() || ingress.add(registration);
    }
}
