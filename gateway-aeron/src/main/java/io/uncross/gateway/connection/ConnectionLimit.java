package io.uncross.gateway.connection;

import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.transport.TokenBucket;
import io.uncross.transport.Transport;
import java.util.function.BooleanSupplier;

/** Bounds how fast connections begin, which anybody's datagram can cause, and keeps them from filling the shared memory. */
public final class ConnectionLimit {
    private static final int PER_SECOND = 500;
    private static final int BURST = 32;

    /** With less, a connection could not even be told that there is no room for it. */
    private static final long ROOM_FOR_REFUSAL = 16 << 20;

    private static final long ROOM_FOR_SESSION = 32 << 20;

    private final TokenBucket tokens = new TokenBucket(PER_SECOND, BURST, System.nanoTime());
    private final LimitCounter rate;
    private final LimitCounter memory;
    private final Transport transport;
    private final BooleanSupplier backedUp;
    private volatile boolean hasRoom = true;

    /**
     * Starts the transport that it guards, which is the caller's to close.
     *
     * @param backedUp whether the gateway has more new connections than it can deal with
     */
    public ConnectionLimit(BooleanSupplier backedUp, GatewayLimits limits, GatewayCounters counters) {
        this.backedUp = backedUp;
        rate = counters.limit("connection_rate");
        memory = counters.limit("shared_memory");
        transport = new Transport(limits.sessions() + limits.watchers(), this::admitImage);
    }

    public Transport transport() {
        return transport;
    }

    /** Whether the shared memory had room for a session at the last tick. Any thread may ask. */
    public boolean hasRoom() {
        return hasRoom;
    }

    public void onTick() {
        hasRoom = transport.directory().freeBytes() >= ROOM_FOR_SESSION;
    }

    /** Takes all the shared memory that a session can need, so that it goes on if somebody else takes the rest. */
    public boolean reserveFor(ClientConnection connection) {
        boolean reserved = transport.directory().freeBytes() >= ROOM_FOR_SESSION
                && connection.link().reserveBuffers();
        if (!reserved) {
            memory.onReachedBy(connection);
        }
        return reserved;
    }

    /** A client whose datagram is dropped sends it again. */
    private boolean admitImage() {
        if (backedUp.getAsBoolean() || !tokens.tryTake(System.nanoTime())) {
            rate.onReached();
            return false;
        }
        transport.directory().restore();
        if (transport.directory().freeBytes() < ROOM_FOR_REFUSAL) {
            memory.onReached();
            return false;
        }
        return true;
    }
}
