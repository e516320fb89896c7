package io.uncross.gateway;

import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;

/** The session of a key on one connection, as the receiver of reports. */
final class ClientSession {
    enum Stage {
        /** The engine has yet to answer the logon. */
        OPENING,
        /** Missed reports are being fetched, and live ones are held. */
        CATCHING_UP,
        LIVE
    }

    final ClientConnection connection;
    final LogonRequest logon;
    final KeyCache.Entry key;
    final ReportFilter viewer;

    /** The requests that are with the engine. */
    int inFlight;

    /** Whether the last of them is a query. */
    boolean querying;

    private final int maxBacklog;
    private final MessageBuffer held = new MessageBuffer();
    private final SessionWriter writer = new SessionWriter(this::send);
    private Stage stage = Stage.OPENING;
    private long groupBytes;
    private long largestGroupBytes;

    ClientSession(ClientConnection connection, LogonRequest logon, KeyCache.Entry key, GatewayLimits limits) {
        this.connection = connection;
        this.logon = logon;
        this.key = key;
        viewer = new ReportFilter(logon.stream(), key.account(), logon.allAccounts());
        maxBacklog = limits.reportBacklog;
    }

    Stage stage() {
        return stage;
    }

    void welcome(long position, long lastNumber) {
        stage = Stage.CATCHING_UP;
        connection.writer.welcome(key.account(), key.scope(), position, lastNumber);
    }

    void goLive() {
        stage = Stage.LIVE;
        if (connection.isOpen()) {
            connection.writer.caughtUp();
            connection.send(held);
        }
        held.clear();
    }

    /** Whether some reports of the current input have been sent, and their end has not. */
    boolean isInGroup() {
        return groupBytes > 0;
    }

    void report(DirectBuffer event, int offset, int length) {
        groupBytes += Integer.BYTES + length;
        send(event, offset, length);
    }

    /**
     * One group may be of any size, so that every answer can arrive whole. A client that falls behind by more than the
     * limit on top of that is cut off, and loses nothing: it resumes from its position.
     */
    void endGroup(long position, long number) {
        writer.reportsEnd(position, number);
        long backlog = connection.link.backlog() + held.size();
        largestGroupBytes = Math.min(backlog, Math.max(largestGroupBytes, groupBytes));
        groupBytes = 0;
        if (backlog - largestGroupBytes > maxBacklog) {
            connection.close(GoodbyeReason.TOO_SLOW);
        }
    }

    private void send(DirectBuffer message, int offset, int length) {
        if (!connection.isOpen()) {
            return;
        }
        if (stage == Stage.LIVE) {
            connection.send(message, offset, length);
        } else {
            held.add(message, offset, length);
        }
    }
}
