package io.uncross.gateway;

import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.HeartbeatDecoder;
import io.uncross.protocol.sbe.KeyScope;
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
final class SessionHandler implements ClientConnection.Phase, ReceiveBuffer.Reader {
    private static final int MAX_IN_FLIGHT = 16 * 1024;

    /** A client that has this much to read is given no cause for more. */
    private static final int PAUSE_BACKLOG = 1 << 20;

    /** A refusal is journaled too. Past this many a second, a client that is too fast is slowed down instead. */
    private static final int REFUSALS_PER_SECOND = 10_000;

    private final ClientConnection connection;
    private final FramedConnection link;
    private final @Nullable ClientSession session;
    private final Services services;
    private final TokenBucket messages;
    private final TokenBucket refusals;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private long nextNumber;

    /** A watcher, which has no key, has no session. */
    SessionHandler(ClientConnection connection, @Nullable ClientSession session, Services services, long nowNanos) {
        this.connection = connection;
        this.session = session;
        this.services = services;
        link = connection.link;
        messages = new TokenBucket(services.limits().rate, nowNanos);
        refusals = new TokenBucket(REFUSALS_PER_SECOND, nowNanos);
        if (session == null) {
            services.roster().addWatcher();
            connection.writer.welcome(-1, KeyScope.NONE, 0, 0);
            connection.writer.caughtUp();
        } else {
            services.roster().add(session);
        }
    }

    @Override
    public int poll(long nowNanos) {
        messages.refill(nowNanos);
        refusals.refill(nowNanos);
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
        if (messages.isSpent()) {
            return false;
        }
        messages.spend();
        if (!services.screen().isWellFormed(buffer, offset, length) || !onSessionMessage(template, buffer, offset)) {
            onProtocolError();
        }
        return true;
    }

    @Override
    public void onTick(long nowNanos) {
        long allowed = services.limits().silenceNanos;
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
            connection.writer.heartbeat(services.roster().positionOf(session));
        }
    }

    @Override
    public void onEnd(GoodbyeReason reason) {
        services.feed().unsubscribeAll(connection);
        if (session == null) {
            services.roster().removeWatcher();
        } else {
            services.roster().remove(session, reason);
        }
    }

    private boolean onRequest(boolean query, DirectBuffer buffer, int offset, int length) {
        ClientSession from = session;
        if (from == null || nextNumber <= 0) {
            onProtocolError();
            return true;
        }
        if (from.querying || from.inFlight >= MAX_IN_FLIGHT) {
            return false;
        }
        RequestFault fault =
                messages.isSpent() ? RequestFault.TOO_FAST : services.screen().fault(buffer, offset, length);
        if (!(fault == null ? submit(from, query, buffer, offset, length) : refuse(from, fault))) {
            return false;
        }
        from.inFlight++;
        nextNumber++;
        services.counters().counts.increment(Count.REQUESTS);
        return true;
    }

    private boolean submit(ClientSession from, boolean query, DirectBuffer buffer, int offset, int length) {
        boolean taken = query
                ? services.inputs().query(from.viewer, nextNumber, buffer, offset, length)
                : services.inputs().command(from.viewer, nextNumber, buffer, offset, length);
        if (taken) {
            messages.spend();
            from.querying = query;
        }
        return taken;
    }

    private boolean refuse(ClientSession from, RequestFault fault) {
        if (refusals.isSpent() || !services.inputs().refusal(from.viewer, nextNumber, fault)) {
            return false;
        }
        refusals.spend();
        if (fault == RequestFault.MALFORMED) {
            services.counters().counts.increment(Count.MALFORMED_MESSAGES);
        }
        return true;
    }

    /** Returns whether the message was in order. */
    private boolean onSessionMessage(int template, DirectBuffer buffer, int offset) {
        if (template == GoodbyeDecoder.TEMPLATE_ID) {
            connection.close(GoodbyeReason.LOGOUT);
            return true;
        }
        if (session != null && session.stage() != ClientSession.Stage.LIVE) {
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
                yield services.feed().subscribe(connection, subscribe.subscription(), subscribe.ticker());
            }
            case UnsubscribeDecoder.TEMPLATE_ID -> {
                UnsubscribeDecoder unsubscribe = new UnsubscribeDecoder().wrapAndApplyHeader(buffer, offset, header);
                services.feed().unsubscribe(connection, unsubscribe.subscription());
                yield true;
            }
            default -> false;
        };
    }

    private void onProtocolError() {
        services.counters().counts.increment(Count.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }
}
