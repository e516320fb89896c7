package io.uncross.gateway.requests;

import io.uncross.gateway.session.ClientSession;
import io.uncross.transport.TokenBucket;

/** The sending side of a session: the number of its next request, how long that has waited, and its rate. */
final class RequestSource {
    private static final long NOT_WAITING = -1;

    private final ClientSession session;
    private final TokenBucket messageTokens;
    private long number;
    private long nowNanos;
    private long waitingSinceNanos = NOT_WAITING;

    /** The session's other messages draw on the same tokens. */
    RequestSource(ClientSession session, TokenBucket messageTokens) {
        this.session = session;
        this.messageTokens = messageTokens;
    }

    ClientSession session() {
        return session;
    }

    /** Of the next request; 0 until the client has said it. */
    long number() {
        return number;
    }

    void setNumber(long next) {
        number = next;
    }

    long nowNanos() {
        return nowNanos;
    }

    /** When the next request was first read. */
    long waitingSinceNanos() {
        return waitingSinceNanos;
    }

    boolean isTooFast() {
        return messageTokens.isEmpty();
    }

    /** The next request has been read, for the first time or again. */
    void onRead(long cycleNanos) {
        nowNanos = cycleNanos;
        if (waitingSinceNanos == NOT_WAITING) {
            waitingSinceNanos = cycleNanos;
        }
    }

    /** A request that the gateway refuses uses up its number, but no token. */
    void onTaken(boolean submitted) {
        if (submitted) {
            messageTokens.take();
        }
        number++;
        waitingSinceNanos = NOT_WAITING;
        session.connection().statistics().onRequest();
    }
}
