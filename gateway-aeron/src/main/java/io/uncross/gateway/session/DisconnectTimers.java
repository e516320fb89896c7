package io.uncross.gateway.session;

import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.function.LongPredicate;
import org.agrona.collections.Long2LongHashMap;

/**
 * A timer for each stream that the engine holds open, but whose session has gone. When it expires the engine is told,
 * and cancels the account's orders if the session asked for that. A client that is back by then loses nothing.
 */
public final class DisconnectTimers {
    private final InputEncoder inputs;
    private final long graceNanos;
    private final Long2LongHashMap dueNanosByStream = new Long2LongHashMap(Long.MIN_VALUE);

    public DisconnectTimers(InputEncoder inputs, GatewayLimits limits) {
        this.inputs = inputs;
        graceNanos = limits.silenceNanos();
    }

    /** A stream that had a session when this node started or became the leader. */
    public void startForInherited(long stream, long nowNanos) {
        dueNanosByStream.put(stream, nowNanos + graceNanos);
    }

    void onSessionEnded(ClientSession session, GoodbyeReason reason) {
        long stream = session.stream();
        boolean logout = reason == GoodbyeReason.LOGOUT || reason == GoodbyeReason.ENDED_BY_OPERATOR;
        // Until the engine has answered the logon, the stream may be another key's.
        boolean owned = session.state() != ClientSession.State.OPENING;
        if (logout && owned && inputs.closeStream(stream, true)) {
            return;
        }
        if (reason != GoodbyeReason.NOT_LEADER && !dueNanosByStream.containsKey(stream)) {
            dueNanosByStream.put(
                    stream, logout ? 0 : session.connection().link().heardNanos() + graceNanos);
        }
    }

    public void cancel(long stream) {
        dueNanosByStream.remove(stream);
    }

    public void clear() {
        dueNanosByStream.clear();
    }

    /** Closes the streams that are due, except those whose new logon is already with the engine. */
    public void onTick(long nowNanos, LongPredicate reconnecting) {
        Long2LongHashMap.KeyIterator streams = dueNanosByStream.keySet().iterator();
        while (streams.hasNext()) {
            long stream = streams.nextValue();
            if (nowNanos >= dueNanosByStream.get(stream)
                    && !reconnecting.test(stream)
                    && inputs.closeStream(stream, false)) {
                streams.remove();
            }
        }
    }
}
