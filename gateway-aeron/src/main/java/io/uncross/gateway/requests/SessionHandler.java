package io.uncross.gateway.requests;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.limits.TokenBucket;
import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.HeartbeatDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.NextRequestDecoder;
import io.uncross.protocol.sbe.RequestFault;
import io.uncross.protocol.sbe.SubscribeDecoder;
import io.uncross.protocol.sbe.UnsubscribeDecoder;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.ReceiveBuffer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a client sends after its logon. Where the client or the engine has no room, it stops reading, and Aeron's
 * flow control then holds that one client back.
 */
public final class SessionHandler implements ClientConnection.ConnectionHandler, ReceiveBuffer.MessageHandler {

    /** A client that has this much to read is given no cause for more. */
    private static final int PAUSE_BACKLOG = 1 << 20;

    /** A refusal is journaled too. Past this many a second, a client that is too fast is slowed down instead. */
    private static final int REFUSALS_PER_SECOND = 10_000;

    private final ClientConnection connection;
    private final FramedConnection link;
    private final @Nullable ClientSession session;
    private final RequestValidator validator;
    private final InputEncoder inputs;
    private final SessionRegistry sessions;
    private final MarketDataPublisher marketData;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final TokenBucket messageTokens;
    private final TokenBucket refusalTokens;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private long nextNumber;

    /** A watcher, which has no key, has no session. */
    public SessionHandler(
            ClientConnection connection,
            @Nullable ClientSession session,
            RequestValidator validator,
            InputEncoder inputs,
            SessionRegistry sessions,
            MarketDataPublisher marketData,
            GatewayLimits limits,
            GatewayCounters counters,
            long nowNanos) {
        this.connection = connection;
        this.session = session;
        this.validator = validator;
        this.inputs = inputs;
        this.sessions = sessions;
        this.marketData = marketData;
        this.limits = limits;
        this.counters = counters;
        link = connection.link();
        messageTokens = new TokenBucket(limits.rate(), nowNanos);
        refusalTokens = new TokenBucket(REFUSALS_PER_SECOND, nowNanos);
    }

    @Override
    public int poll(long nowNanos) {
        messageTokens.refill(nowNanos);
        refusalTokens.refill(nowNanos);
        return link.read(this);
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        if (!connection.isOpen() || link.backlog() > PAUSE_BACKLOG) {
            return false;
        }
        int template = Templates.templateId(buffer, offset);
        if (Templates.isCommand(template) || Templates.isQuery(template)) {
            return onRequest(Templates.isQuery(template), buffer, offset, length);
        }
        if (messageTokens.isEmpty()) {
            return false;
        }
        messageTokens.take();
        if (!validator.isWellFormed(buffer, offset, length) || !handleSessionMessage(template, buffer, offset)) {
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
        } else if (link.backlog() < PAUSE_BACKLOG) {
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

    private boolean onRequest(boolean query, DirectBuffer buffer, int offset, int length) {
        ClientSession from = session;
        if (from == null || nextNumber <= 0) {
            onProtocolError();
            return true;
        }
        if (!from.hasRoomForRequest()) {
            return false;
        }
        RequestFault fault = messageTokens.isEmpty() ? RequestFault.TOO_FAST : validator.fault(buffer, offset, length);
        if (!(fault == null ? submit(from, query, buffer, offset, length) : refuse(from, fault))) {
            return false;
        }
        from.onRequestSubmitted(query && fault == null);
        nextNumber++;
        counters.increment(CounterId.REQUESTS);
        connection.statistics().onRequest();
        return true;
    }

    private boolean submit(ClientSession from, boolean query, DirectBuffer buffer, int offset, int length) {
        boolean taken = query
                ? inputs.query(from.account(), from.stream(), nextNumber, buffer, offset, length)
                : inputs.command(from.account(), from.stream(), nextNumber, buffer, offset, length);
        if (taken) {
            messageTokens.take();
        }
        return taken;
    }

    private boolean refuse(ClientSession from, RequestFault fault) {
        if (refusalTokens.isEmpty() || !inputs.refusal(from.account(), from.stream(), nextNumber, fault)) {
            return false;
        }
        refusalTokens.take();
        if (fault == RequestFault.MALFORMED) {
            counters.increment(CounterId.MALFORMED_MESSAGES);
        }
        return true;
    }

    /** Returns whether the message was in order. */
    private boolean handleSessionMessage(int template, DirectBuffer buffer, int offset) {
        if (template == GoodbyeDecoder.TEMPLATE_ID) {
            connection.close(GoodbyeReason.LOGOUT);
            return true;
        }
        if (session != null && session.state() != ClientSession.State.LIVE) {
            return template == HeartbeatDecoder.TEMPLATE_ID;
        }
        return switch (template) {
            case HeartbeatDecoder.TEMPLATE_ID -> true;
            case NextRequestDecoder.TEMPLATE_ID -> {
                nextNumber = new NextRequestDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .number();
                yield nextNumber > 0;
            }
            case SubscribeDecoder.TEMPLATE_ID -> {
                SubscribeDecoder subscribe = new SubscribeDecoder().wrapAndApplyHeader(buffer, offset, header);
                yield marketData.subscribe(connection, subscribe.subscription(), subscribe.ticker());
            }
            case UnsubscribeDecoder.TEMPLATE_ID -> {
                UnsubscribeDecoder unsubscribe = new UnsubscribeDecoder().wrapAndApplyHeader(buffer, offset, header);
                marketData.unsubscribe(connection, unsubscribe.subscription());
                yield true;
            }
            default -> false;
        };
    }

    private void onProtocolError() {
        counters.increment(CounterId.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }
}
