package io.uncross.gateway.requests;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.limits.AccountQuota;
import io.uncross.gateway.sequencing.ReleasedInput;
import io.uncross.gateway.session.ClientSession;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ListOrdersDecoder;
import io.uncross.protocol.sbe.StateDecoder;
import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a query may go to the engine, which stands still while it answers. Most answers are small, and those go at
 * once. A subject whose last answer was large waits its turn: there is one such answer at a time, the accounts take turns,
 * and a pause follows each, so that reading gets a small share of the engine's time and of the heap.
 *
 * <p>A subject is one kind of list of one account. It has one query under way at most, so one that has
 * grown since it was last read costs a single answer out of turn. Books do not come here: see {@link BookQuery}.
 */
public final class QueryScheduler {
    /** Several times what it takes to make and send a byte. */
    private static final long PAUSE_NANOS_PER_BYTE = 20;

    private record RunningQuery(long stream, long number, long subject, AccountQuota quota, boolean inTurn) {}

    private final BacklogLimit backlogs;

    private final LongHashSet largeSubjects = new LongHashSet();
    private final LongHashSet busySubjects = new LongHashSet();
    private final ArrayDeque<RunningQuery> running = new ArrayDeque<>();

    /** Of the sessions that asked in this duty cycle, the one that is next. */
    private @Nullable ClientSession next;

    private long nextWaitingSinceNanos;

    /** The session that may have a large answer in this duty cycle. */
    private @Nullable ClientSession turn;

    private boolean turnRunning;
    private long nextTurnNanos;
    private long answerBytes;

    public QueryScheduler(BacklogLimit backlogs) {
        this.backlogs = backlogs;
    }

    /** The state has an account's orders in it, so the two are one subject. The query must be well formed. */
    static long subjectOf(int account, DirectBuffer query, int offset) {
        int template = Templates.templateId(query, offset);

        long kind = template == StateDecoder.TEMPLATE_ID ? ListOrdersDecoder.TEMPLATE_ID : template;
        return (kind << Integer.SIZE) | Integer.toUnsignedLong(account);
    }

    /** A session that gets false asks again in each duty cycle, with the time at which it first asked. */
    boolean mayStart(ClientSession session, long subject, long waitingSinceNanos) {
        if (busySubjects.contains(subject)) {
            return false;
        }
        if (!largeSubjects.contains(subject) || session == turn) {
            return true;
        }
        if (backlogs.isWithinShare(session.account()) && comesBeforeNext(session, waitingSinceNanos)) {
            next = session;
            nextWaitingSinceNanos = waitingSinceNanos;
        }
        return false;
    }

    void onStarted(ClientSession session, long number, long subject) {
        boolean inTurn = largeSubjects.contains(subject);
        busySubjects.add(subject);
        running.add(new RunningQuery(session.stream(), number, subject, session.quota(), inTurn));
        if (inTurn) {
            turnRunning = true;
            turn = null;
        }
    }

    /** After all sessions have been read. */
    public void endCycle(long nowNanos) {
        ClientSession candidate = next;
        next = null;
        boolean due = candidate != null && !turnRunning && nowNanos >= nextTurnNanos;
        turn = candidate != null && due && backlogs.admitLargeAnswer(candidate.account(), nowNanos) ? candidate : null;
    }

    /** Whether a session will go on in the next duty cycle. */
    public boolean hasTurn() {
        return turn != null;
    }

    public void onRow(int length) {
        answerBytes += length;
    }

    /** Answers come in the order of the queries. One from before a change of leader is not among those that run. */
    public void onAnswer(ReleasedInput input, long nowNanos) {
        long bytes = answerBytes;
        answerBytes = 0;
        RunningQuery query = running.peek();
        if (query == null || query.stream != input.stream() || query.number != input.number()) {
            return;
        }
        running.remove();
        busySubjects.remove(query.subject);
        turnRunning &= !query.inTurn;
        if (bytes > BacklogLimit.LARGE_ANSWER_BYTES) {
            largeSubjects.add(query.subject);
            query.quota.onLargeAnswer(nowNanos);
            nextTurnNanos = nowNanos + bytes * PAUSE_NANOS_PER_BYTE;
        } else {
            largeSubjects.remove(query.subject);
        }
        // A large answer out of turn counts against the account's rate, so that none can have them again and again.
        query.quota.chargeForAnswer(query.inTurn ? 0 : bytes);
    }

    /** Queries may be lost with the leadership. */
    public void onLeadershipLost() {
        running.clear();
        busySubjects.clear();
        turnRunning = false;
    }

    private boolean comesBeforeNext(ClientSession session, long waitingSinceNanos) {
        if (next == null) {
            return true;
        }
        int byAccount =
                Long.compare(session.quota().largeAnswerNanos(), next.quota().largeAnswerNanos());
        return byAccount == 0 ? waitingSinceNanos < nextWaitingSinceNanos : byAccount < 0;
    }
}
