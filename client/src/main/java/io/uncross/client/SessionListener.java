package io.uncross.client;

import io.uncross.protocol.sbe.ErrorCode;
import org.agrona.DirectBuffer;

/** Called from {@link Connector#poll}. A call may offer requests, but must not poll. */
public interface SessionListener {
    /**
     * One SBE event, valid only during the call. Each comes once, in the engine's order, whatever becomes of the
     * connection.
     *
     * @param request the number of the request that caused it, or 0 if another's did, as with a fill in an auction
     */
    default void onReport(long request, DirectBuffer buffer, int offset, int length) {}

    /** Follows the reports of one command, which has this position in the node's journal. A query has none. */
    default void onReportsEnd(long position) {}

    /**
     * Follows the reports of a request. Requests are answered in the order of their numbers.
     *
     * @param error {@link ErrorCode#NONE} if it was accepted
     */
    default void onAnswer(long request, ErrorCode error) {}

    /** The session is logged on and has every report so far. This comes again after each reconnection. */
    default void onConnected() {}

    /** The connection is lost. The session reconnects by itself, and still takes requests. */
    default void onDisconnected(String why) {}

    /** The session has given up. A request with no answer may or may not have been applied. */
    default void onFailed(SessionException failure) {}
}
