package io.uncross.gateway.session;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.AccountQuota;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.transport.MessageQueue;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;

/** The session of a key on one connection: its requests in flight, and the reports on their way to it. */
public final class ClientSession {
    public enum State {
        /** The engine has yet to answer the logon. */
        OPENING,
        /** Missed reports are being fetched, and live ones are held. */
        CATCHING_UP,
        LIVE
    }

    private static final int MAX_REQUESTS_IN_FLIGHT = 16 * 1024;

    private final ClientConnection connection;
    private final LogonRequest logon;

    private final int maxBacklog;
    private final AccountQuota quota;
    private final LimitCounter backlogLimit;
    private final SessionWriter writer = new SessionWriter(this::send);
    private KeyCache.CachedKey key;
    private ReportFilter filter;
    private State state = State.OPENING;
    private long lastNumberAtLogon;
    private int requestsInFlight;
    private boolean queryInFlight;
    private boolean sawAnotherHolder;
    private long groupBytes;
    private long largestGroupBytes;

    public ClientSession(
            ClientConnection connection,
            LogonRequest logon,
            KeyCache.CachedKey key,
            AccountQuota quota,
            GatewayLimits limits,
            GatewayCounters counters) {
        this.quota = quota;
        backlogLimit = counters.limit("report_backlog");
        this.connection = connection;
        this.logon = logon;
        this.key = key;
        filter = ReportFilter.of(logon, key);
        maxBacklog = limits.reportBacklog();
    }

    public ClientConnection connection() {
        return connection;
    }

    public LogonRequest logon() {
        return logon;
    }

    public ReportFilter filter() {
        return filter;
    }

    public AccountQuota quota() {
        return quota;
    }

    public long stream() {
        return logon.stream();
    }

    public int account() {
        return key.account();
    }

    public KeyScope scope() {
        return key.scope();
    }

    /** Whether its key may learn of the account's orders and money. */
    public boolean mayRead() {
        return filter.mayRead();
    }

    /** Its key has been registered again, perhaps with another scope. */
    void onKeyUpdate(KeyCache.CachedKey updated) {
        key = updated;
        filter = ReportFilter.of(logon, updated);
    }

    /** Whether the engine may be given another of its requests. None may follow a query that has no answer yet. */
    public boolean hasRoomForRequest() {
        return !queryInFlight && requestsInFlight < MAX_REQUESTS_IN_FLIGHT;
    }

    public void onRequestSubmitted(boolean query) {
        requestsInFlight++;
        queryInFlight = query;
    }

    /** The request may be one that an earlier connection of the stream sent. */
    public void onRequestAnswered(boolean query) {
        requestsInFlight = Math.max(0, requestsInFlight - 1);
        queryInFlight &= !query;
    }

    public State state() {
        return state;
    }

    /** The engine has opened its stream, in which it has applied the requests up to this number. */
    public void onStreamOpened(long lastNumber) {
        lastNumberAtLogon = lastNumber;
    }

    public void welcome(long position) {
        state = State.CATCHING_UP;
        connection.writer().welcome(key.account(), key.scope(), position, lastNumberAtLogon);
    }

    /**
     * Ends the catching up. The heartbeat moves the client's position past its own logon before it can send. So a logon that
     * lies after a client's position, and was followed by requests, is never its own.
     */
    public void goLive(long logonSequence, boolean afterAnotherHolder) {
        state = State.LIVE;
        sawAnotherHolder = afterAnotherHolder;
        if (connection.isOpen()) {
            connection.writer().heartbeat(logonSequence);
            connection.writer().caughtUp();
        }
        connection.sendHeld();
    }

    /** Whether another holder of the stream has used this number, which a client that takes over would have skipped. */
    public boolean isNumberOfAnotherHolder(long number) {
        return sawAnotherHolder && number <= lastNumberAtLogon;
    }

    /** Whether some reports of the current input have been sent, and their end has not. */
    public boolean isInGroup() {
        return groupBytes > 0;
    }

    public void report(DirectBuffer event, int offset, int length) {
        groupBytes += Integer.BYTES + length;
        send(event, offset, length);
    }

    /** Answers its query with rows that other sessions may get too. */
    public void answerQuery(long number, MessageQueue rows) {
        groupBytes = rows.size();
        connection.sendShared(rows);
        endGroup(0, number);
        onRequestAnswered(true);
    }

    /**
     * One group may be of any size, so that every answer can arrive whole. A client that falls behind by more than the
     * limit on top of that is cut off, and loses nothing: it resumes from its position.
     */
    public void endGroup(long position, long number) {
        writer.reportsEnd(position, number);
        long backlog = connection.backlog();
        largestGroupBytes = Math.min(backlog, Math.max(largestGroupBytes, groupBytes));
        groupBytes = 0;
        if (backlog - largestGroupBytes > maxBacklog && connection.isOpen()) {
            backlogLimit.onReachedBy(connection);
            connection.close(GoodbyeReason.TOO_SLOW);
        }
    }

    private void send(DirectBuffer message, int offset, int length) {
        if (!connection.isOpen()) {
            return;
        }
        if (state == State.LIVE) {
            connection.send(message, offset, length);
        } else {
            connection.hold(message, offset, length);
        }
    }
}
