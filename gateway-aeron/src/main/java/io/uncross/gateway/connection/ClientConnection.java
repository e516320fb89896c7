package io.uncross.gateway.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Image;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A client's connection, from its first datagram to its last. Its current handler reads what the client sends. */
public final class ClientConnection implements LimitCounter.Described {
    /** The handler of the logon, and then that of the session. */
    public interface ConnectionHandler {
        /** Reads and acts, within bounds. */
        int poll(long nowNanos);

        /** Called a few times a second, for heartbeats and timeouts. */
        void onTick(long nowNanos);

        /** Tells the client how far its reports have come. */
        default void sendPosition() {}

        /** Called once, and never from within another call of the gateway's. */
        void onEnd(GoodbyeReason reason);
    }

    /** The account of a connection that has not logged on, or has no key. */
    public static final int NO_ACCOUNT = -1;

    /** How long a goodbye has to reach the client. */
    private static final long LINGER_NANOS = MILLISECONDS.toNanos(1000);

    private static final int BYTES_PER_SUBSCRIPTION = 64;

    /** Enough to keep the link busy until the next duty cycle. */
    private static final int LINK_BACKLOG = 128 * 1024;

    private final long id;
    private final ConnectionStatistics statistics;
    private final FramedConnection link;
    private final Image image;
    private final SessionWriter writer;

    private final VersionedSender sender;
    private final GatewayCounters counters;
    private final BacklogLimit backlogs;

    /** Reports that wait behind missed ones which are still being fetched. */
    private final MessageQueue held = new MessageQueue();

    /** A long answer, which is handed to the link as that has room, and all that is sent after it. */
    private final MessageQueue deferred = new MessageQueue();

    private @Nullable ConnectionHandler handler;
    private @Nullable GoodbyeReason goodbye;
    private int account = NO_ACCOUNT;
    private @Nullable String owner;
    private long lingerUntilNanos;
    private long largestMarketData;
    private int subscriptions;
    private boolean aborted;

    ClientConnection(
            long id,
            FramedConnection link,
            Image image,
            MessageTranslator translator,
            BacklogLimit backlogs,
            GatewayCounters counters) {
        this.backlogs = backlogs;
        this.id = id;
        statistics = new ConnectionStatistics(link.heardNanos());
        this.link = link;
        this.image = image;
        this.counters = counters;
        sender = new VersionedSender(link, translator);
        writer = new SessionWriter(this::write);
    }

    public FramedConnection link() {
        return link;
    }

    /** Writes the messages of the session protocol to this client. */
    public SessionWriter writer() {
        return writer;
    }

    Image image() {
        return image;
    }

    /** Counts the node's connections from 1. */
    public long id() {
        return id;
    }

    /** The address that the client's datagrams come from. */
    public String address() {
        return image.sourceIdentity();
    }

    public int account() {
        return account;
    }

    public boolean isLoggedOn() {
        return owner != null;
    }

    /** The description says who has logged on, for the log. */
    public void onLoggedOn(int accountId, String description) {
        account = accountId;
        owner = description;
    }

    public ConnectionStatistics statistics() {
        return statistics;
    }

    public int schemaVersion() {
        return sender.version();
    }

    @Override
    public String describe() {
        return (owner == null ? "" : "session " + id + " of " + owner + " ") + "from " + address();
    }

    /** Sets the version of the schema in which the client gets everything from here on. */
    public void useSchemaVersion(int version) {
        sender.useVersion(version);
    }

    public void setHandler(ConnectionHandler next) {
        handler = next;
    }

    public boolean isOpen() {
        return goodbye == null;
    }

    /** Whether this one reached the gateway after another. */
    public boolean isNewerThan(ClientConnection other) {
        return image.correlationId() > other.image.correlationId();
    }

    public void send(DirectBuffer message, int offset, int length) {
        if (isOpen()) {
            write(message, offset, length);
            backlogs.onQueued(length);
        }
    }

    public void send(MessageBuffer messages) {
        if (!deferred.isEmpty()) {
            for (int at = messages.first(); messages.has(at); at = messages.next(at)) {
                send(messages.buffer(), at, messages.length(at));
            }
        } else if (isOpen()) {
            sender.send(messages);
            backlogs.onQueued(messages.size());
        }
    }

    /** Keeps a report back, behind the missed ones that are still being fetched. */
    public void hold(DirectBuffer message, int offset, int length) {
        if (isOpen()) {
            held.add(message, offset, length);
            backlogs.onQueued(length);
        }
    }

    public void sendHeld() {
        sendShared(held);
        held.clear();
    }

    /** Sends messages without copying them first, which takes no time however many they are. */
    public void sendShared(MessageQueue messages) {
        if (isOpen()) {
            deferred.addShared(messages);
            backlogs.onQueued(messages.size());
        }
    }

    /** Whether it has yet to send some that it did not copy. */
    public boolean hasSharedMessages() {
        return !deferred.isEmpty();
    }

    /** Hands the link as much of a long answer as it has room for, and returns the number of bytes. */
    long feedLink() {
        long before = deferred.size();
        while (!deferred.isEmpty() && link.backlog() < LINK_BACKLOG) {
            sender.send(deferred.remove());
        }
        return before - deferred.size();
    }

    /** The bytes that wait to be sent. */
    public long unsent() {
        return link.backlog() + deferred.size();
    }

    /** The same with those that are held. */
    public long backlog() {
        return unsent() + held.size();
    }

    public void setSubscriptions(int count) {
        subscriptions = count;
    }

    /** What it holds beyond an idle connection. */
    long bufferedBytes() {
        return aborted
                ? 0
                : link.bufferedBytes() + held.size() + deferred.size() + (long) subscriptions * BYTES_PER_SUBSCRIPTION;
    }

    /** Ends it and frees its buffers at once. The client gets no goodbye, since that would follow half a message. */
    void abort() {
        close(GoodbyeReason.TOO_SLOW);
        aborted = true;
        deferred.clear();
        link.abandon();
    }

    public void sendSnapshot(MessageQueue snapshot) {
        largestMarketData = Math.max(largestMarketData, snapshot.size());
        sendShared(snapshot);
    }

    /**
     * Sends an update, or returns false if the client has too much to read. The largest snapshot or update in its
     * backlog does not count, so that a deep book does not look like a slow reader.
     */
    public boolean offerMarketData(MessageBuffer update, int maxBacklog) {
        largestMarketData = Math.min(largestMarketData, unsent());
        if (unsent() - largestMarketData > maxBacklog) {
            return false;
        }
        largestMarketData = Math.max(largestMarketData, update.size());
        send(update);
        return true;
    }

    /** Says goodbye. Nothing is read or sent after it; the handler hears of it at the next poll. */
    public void close(GoodbyeReason reason) {
        if (isOpen()) {
            goodbye = reason;
            held.clear();
            if (reason != GoodbyeReason.SHUTTING_DOWN) {
                deferred.clear();
            }
            writer.goodbye(reason);
            counters.countGoodbye(reason);
        }
    }

    public int poll(long nowNanos) {
        if (handler == null) {
            return 0;
        }
        if (goodbye == null) {
            return handler.poll(nowNanos);
        }
        handler.onEnd(goodbye);
        handler = null;
        lingerUntilNanos = nowNanos + LINGER_NANOS;
        return 1;
    }

    public void onTick(long nowNanos) {
        statistics.onTick(nowNanos);
        link.trim();
        if (handler != null && isOpen()) {
            handler.onTick(nowNanos);
        }
    }

    /** Tells the client its final position, and says goodbye. */
    public void shutDown() {
        if (handler != null && isOpen()) {
            handler.sendPosition();
        }
        close(GoodbyeReason.SHUTTING_DOWN);
    }

    /** Whether nothing is left to do for it. */
    public boolean isFinished(long nowNanos) {
        return handler == null
                && (aborted || nowNanos >= lingerUntilNanos || image.isClosed() || image.isEndOfStream());
    }

    private void write(DirectBuffer message, int offset, int length) {
        if (!deferred.isEmpty()) {
            deferred.add(message, offset, length);
        } else if (!aborted) {
            sender.send(message, offset, length);
        }
    }
}
