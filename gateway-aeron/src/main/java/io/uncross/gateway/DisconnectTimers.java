package io.uncross.gateway;

import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.function.LongPredicate;
import org.agrona.collections.Long2LongHashMap;

/**
 * Streams that the engine takes to have a session, and that have none. When its time is up the engine is told, and
 * cancels the account's orders if the session asked for that. A client that is back by then loses nothing.
 */
final class DisconnectTimers {
    private final InputEncoder inputs;
    private final long graceNanos;
    private final Long2LongHashMap dueNanosByStream = new Long2LongHashMap(Long.MIN_VALUE);

    DisconnectTimers(InputEncoder inputs, GatewayLimits limits) {
        this.inputs = inputs;
        graceNanos = limits.silenceNanos;
    }

    /** A stream that had a session when this node started or took the lead. */
    void onInherited(long stream, long nowNanos) {
        dueNanosByStream.put(stream, nowNanos + graceNanos);
    }

    void onSessionEnded(ClientSession session, GoodbyeReason reason) {
        long stream = session.viewer.stream();
        boolean logout = reason == GoodbyeReason.LOGOUT;
        // Until the engine has answered the logon, the stream may be another key's.
        boolean owned = session.stage() != ClientSession.Stage.OPENING;
        if (logout && owned && inputs.closeStream(stream, true)) {
            return;
        }
        if (reason != GoodbyeReason.NOT_LEADER && !dueNanosByStream.containsKey(stream)) {
            dueNanosByStream.put(stream, logout ? 0 : session.connection.link.heardNanos() + graceNanos);
        }
    }

    void onReturned(long stream) {
        dueNanosByStream.remove(stream);
    }

    void clear() {
        dueNanosByStream.clear();
    }

    /** A stream is returning while a logon for it is with the engine, and is not closed behind that logon's back. */
    void onTick(long nowNanos, LongPredicate returning) {
        Long2LongHashMap.KeyIterator streams = dueNanosByStream.keySet().iterator();
        while (streams.hasNext()) {
            long stream = streams.nextValue();
            if (nowNanos >= dueNanosByStream.get(stream)
                    && !returning.test(stream)
                    && inputs.closeStream(stream, false)) {
                streams.remove();
            }
        }
    }
}
