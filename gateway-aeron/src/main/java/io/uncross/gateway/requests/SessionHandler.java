package io.uncross.gateway.requests;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.reports.PastReportService;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.HeartbeatDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.NextRequestDecoder;
import io.uncross.protocol.sbe.ReportsSinceDecoder;
import io.uncross.protocol.sbe.SubscribeDecoder;
import io.uncross.protocol.sbe.UnsubscribeDecoder;
import io.uncross.protocol.sbe.WatchMarketsDecoder;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.ReceiveBuffer;
import io.uncross.transport.SessionWriter;
import io.uncross.transport.TokenBucket;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a client sends after its logon. Where the client or the engine has no room, it stops reading, and Aeron's
 * flow control then holds that one client back.
 */
public final class SessionHandler implements ClientConnection.ConnectionHandler, ReceiveBuffer.MessageHandler {
    /** A client that has this much to read is given no cause for more. */
    private static final int PAUSE_BACKLOG = 1 << 20;

    /** Subscriptions begun or ended in a second. */
    private static final int SUBSCRIPTIONS_PER_SECOND = 2 * SessionWriter.MAX_SUBSCRIPTIONS;

    /** Every second tick. */
    private static final long HEARTBEAT_NANOS = MILLISECONDS.toNanos(150);

    private final ClientConnection connection;
    private final FramedConnection link;
    private final @Nullable ClientSession session;
    private final @Nullable RequestSource source;
    private final RequestGate gate;
    private final SessionRegistry sessions;
    private final MarketDataPublisher marketData;
    private final PastReportService pastReports;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final TokenBucket messageTokens;
    private final TokenBucket subscriptionTokens;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private long polledNanos;
    private long heartbeatDueNanos;
    private int heartbeatsRead;

    /** A watcher, which has no key, has no session. */
    public SessionHandler(
            ClientConnection connection,
            @Nullable ClientSession session,
            RequestGate gate,
            SessionRegistry sessions,
            MarketDataPublisher marketData,
            PastReportService pastReports,
            GatewayLimits limits,
            GatewayCounters counters,
            long nowNanos) {
        this.connection = connection;
        this.session = session;
        this.gate = gate;
        this.sessions = sessions;
        this.marketData = marketData;
        this.pastReports = pastReports;
        this.limits = limits;
        this.counters = counters;
        link = connection.link();
        messageTokens = new TokenBucket(limits.rate(), nowNanos);
        subscriptionTokens = new TokenBucket(SUBSCRIPTIONS_PER_SECOND, nowNanos);
        source = session == null ? null : new RequestSource(session, messageTokens);
    }

    /** A heartbeat and its batch count as no work, so that idle sessions let the thread sleep. */
    @Override
    public int poll(long nowNanos) {
        polledNanos = nowNanos;
        heartbeatsRead = 0;
        messageTokens.refill(nowNanos);
        int work = link.read(this);
        return Math.max(0, work - 2 * heartbeatsRead);
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        if (!connection.isOpen() || connection.unsent() > PAUSE_BACKLOG) {
            return false;
        }
        int template = Templates.templateId(buffer, offset);
        if (Templates.isCommand(template) || Templates.isQuery(template)) {
            return onRequest(buffer, offset, length);
        }
        boolean ofSubscription = template == SubscribeDecoder.TEMPLATE_ID || template == UnsubscribeDecoder.TEMPLATE_ID;
        if (messageTokens.isEmpty() || (ofSubscription && !subscriptionTokens.tryTake(polledNanos))) {
            return false;
        }
        messageTokens.take();
        if (!gate.isWellFormed(buffer, offset, length) || !handleSessionMessage(template, buffer, offset)) {
            onProtocolError();
        }
        return true;
    }

    @Override
    public void onTick(long nowNanos) {
        long allowed = limits.silenceNanos();
        ReceiveBuffer.Fault fault = link.fault();
        if (fault == ReceiveBuffer.Fault.MESSAGE_TOO_SHORT) {
            onProtocolError();
        } else if (fault != null) {
            connection.close(
                    fault == ReceiveBuffer.Fault.BATCH_MISSING
                            ? GoodbyeReason.BATCH_MISSING
                            : GoodbyeReason.MESSAGE_TOO_LONG);
        } else if (link.hasEnded() || (!link.hasUnread() && nowNanos - link.heardNanos() > allowed)) {
            connection.close(GoodbyeReason.SILENT);
        } else if (link.backlog() > 0 && nowNanos - link.sentNanos() > allowed) {
            connection.close(GoodbyeReason.TOO_SLOW);
        } else if (nowNanos >= heartbeatDueNanos) {
            heartbeatDueNanos = nowNanos + HEARTBEAT_NANOS;
            sendPosition();
        }
    }

    @Override
    public void sendPosition() {
        if (connection.unsent() < PAUSE_BACKLOG) {
            connection.writer().heartbeat(sessions.positionOf(session));
        }
    }

    @Override
    public void onEnd(GoodbyeReason reason) {
        marketData.unsubscribeAll(connection);
        sessions.log().onEnd(connection, reason);
        if (session == null) {
            sessions.removeWatcher();
        } else {
            sessions.remove(session, reason);
        }
    }

    private boolean onRequest(DirectBuffer buffer, int offset, int length) {
        if (source == null || source.number() <= 0) {
            onProtocolError();
            return true;
        }
        source.onRead(polledNanos);
        return gate.offer(source, buffer, offset, length);
    }

    /** Returns whether the message was in order. */
    private boolean handleSessionMessage(int template, DirectBuffer buffer, int offset) {
        if (template == HeartbeatDecoder.TEMPLATE_ID) {
            heartbeatsRead++;
            return true;
        }
        if (template == GoodbyeDecoder.TEMPLATE_ID) {
            connection.close(GoodbyeReason.LOGOUT);
            return true;
        }
        if (session != null && session.state() != ClientSession.State.LIVE) {
            return false;
        }
        return switch (template) {
            case NextRequestDecoder.TEMPLATE_ID ->
                onNextRequest(new NextRequestDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .number());
            case SubscribeDecoder.TEMPLATE_ID -> {
                SubscribeDecoder subscribe = new SubscribeDecoder().wrapAndApplyHeader(buffer, offset, header);
                yield marketData.subscribe(connection, subscribe.subscription(), subscribe.ticker());
            }
            case UnsubscribeDecoder.TEMPLATE_ID -> {
                UnsubscribeDecoder unsubscribe = new UnsubscribeDecoder().wrapAndApplyHeader(buffer, offset, header);
                marketData.unsubscribe(connection, unsubscribe.subscription());
                yield true;
            }
            case WatchMarketsDecoder.TEMPLATE_ID -> {
                marketData.watchMarkets(connection);
                yield true;
            }
            case ReportsSinceDecoder.TEMPLATE_ID -> {
                ReportsSinceDecoder since = new ReportsSinceDecoder().wrapAndApplyHeader(buffer, offset, header);
                yield session != null && pastReports.onRequest(session, since.position(), since.time(), polledNanos);
            }
            default -> false;
        };
    }

    private boolean onNextRequest(long number) {
        if (source != null && number > 0) {
            source.setNumber(number);
            if (source.session().isNumberOfAnotherHolder(number)) {
                connection.close(GoodbyeReason.REPLACED);
            }
        }
        return number > 0;
    }

    private void onProtocolError() {
        counters.increment(CounterId.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }
}
