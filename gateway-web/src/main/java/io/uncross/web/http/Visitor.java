package io.uncross.web.http;

import io.uncross.transport.TokenBucket;
import java.util.LinkedHashSet;
import java.util.Set;

/** What one address has open, and how much more it may ask. */
public final class Visitor {
    private static final int BURST_SECONDS = 3;
    /** A program subscribes to hundreds of channels at once. */
    private static final int MESSAGES_PER_REQUEST = 5;

    /** One of its connections, before or after an upgrade to a WebSocket. */
    public interface OpenConnection {
        boolean isWebSocket();

        /** Whether it only waits for a request, so that closing it loses nothing. */
        boolean isIdle();

        /** What waits to be sent, and what has come of a message that is not whole yet. */
        long heldBytes();

        void onTick(long nowNanos);

        /** Closes it without sending what waits. */
        void drop();
    }

    final Set<OpenConnection> connections = new LinkedHashSet<>();
    final TokenBucket requests;
    final TokenBucket handshakes;
    long seenNanos;

    private final String address;
    private final TokenBucket messages;

    Visitor(String address, int requestsPerSecond, long nowNanos) {
        this.address = address;
        requests = bucket(requestsPerSecond, nowNanos);
        handshakes = bucket(requestsPerSecond, nowNanos);
        messages = bucket(MESSAGES_PER_REQUEST * requestsPerSecond, nowNanos);
    }

    static TokenBucket bucket(int perSecond, long nowNanos) {
        return new TokenBucket(perSecond, BURST_SECONDS * perSecond, nowNanos);
    }

    public String address() {
        return address;
    }

    /** The allowance of its sockets while they have no token. */
    public TokenBucket messages() {
        return messages;
    }

    public void add(OpenConnection connection) {
        connections.add(connection);
    }

    public void remove(OpenConnection connection) {
        connections.remove(connection);
    }

    long sockets() {
        return connections.stream().filter(OpenConnection::isWebSocket).count();
    }
}
