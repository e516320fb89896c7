package io.uncross.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Image;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A client's connection, from its first datagram to its last. What is said on it is its current phase's matter. */
final class ClientConnection {
    /** A logon, and then a session. */
    interface Phase {
        /** Reads and acts, within bounds. */
        int poll(long nowNanos);

        /** Called a few times a second, for heartbeats and timeouts. */
        void onTick(long nowNanos);

        /** Called once, and never from within another call of the gateway's. */
        void onEnd(GoodbyeReason reason);
    }

    /** How long a goodbye has to reach the client. */
    private static final long LINGER_NANOS = MILLISECONDS.toNanos(1000);

    final FramedConnection link;
    final Image image;
    final SessionWriter writer;

    private final VersionedSender sender;
    private final GatewayCounters counters;
    private @Nullable Phase phase;
    private @Nullable GoodbyeReason goodbye;
    private long goneAtNanos;
    private long largestMarketData;

    ClientConnection(FramedConnection link, Image image, MessageTranslator translator, GatewayCounters counters) {
        this.link = link;
        this.image = image;
        this.counters = counters;
        sender = new VersionedSender(link, translator);
        writer = new SessionWriter(sender::send);
    }

    /** Sets the version of the schema in which the client gets everything from here on. */
    void useSchemaVersion(int version) {
        sender.useVersion(version);
    }

    void enter(Phase next) {
        phase = next;
    }

    boolean isOpen() {
        return goodbye == null;
    }

    /** Whether this one reached the gateway after another. */
    boolean isNewerThan(ClientConnection other) {
        return image.correlationId() > other.image.correlationId();
    }

    void send(DirectBuffer message, int offset, int length) {
        if (isOpen()) {
            sender.send(message, offset, length);
        }
    }

    void send(MessageBuffer messages) {
        if (isOpen()) {
            sender.send(messages);
        }
    }

    void sendMarketData(MessageBuffer events) {
        largestMarketData = Math.max(largestMarketData, events.size());
        send(events);
    }

    /** The backlog but for its largest snapshot or update, so that a deep book does not look like a slow reader. */
    long feedBacklog() {
        largestMarketData = Math.min(largestMarketData, link.backlog());
        return link.backlog() - largestMarketData;
    }

    /** Says goodbye. Nothing is read or sent after it; the phase hears of it at the next poll. */
    void close(GoodbyeReason reason) {
        if (isOpen()) {
            goodbye = reason;
            writer.goodbye(reason);
            counters.goodbyes.increment(reason);
        }
    }

    int poll(long nowNanos) {
        if (phase == null) {
            return 0;
        }
        if (goodbye == null) {
            return phase.poll(nowNanos);
        }
        phase.onEnd(goodbye);
        phase = null;
        goneAtNanos = nowNanos + LINGER_NANOS;
        return 1;
    }

    void onTick(long nowNanos) {
        if (phase != null && isOpen()) {
            phase.onTick(nowNanos);
        }
    }

    /** Whether nothing is left to do for it. */
    boolean isGone(long nowNanos) {
        return phase == null && (nowNanos >= goneAtNanos || image.isClosed() || image.isEndOfStream());
    }
}
