package io.uncross.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CaughtUpDecoder;
import io.uncross.protocol.sbe.GoodbyeDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.HeartbeatDecoder;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MarketDataGapDecoder;
import io.uncross.protocol.sbe.MarketListEndDecoder;
import io.uncross.protocol.sbe.MarketListedDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.PastReportsEndDecoder;
import io.uncross.protocol.sbe.ReportsEndDecoder;
import io.uncross.protocol.sbe.ReportsPageEndDecoder;
import io.uncross.protocol.sbe.UnknownMarketDecoder;
import io.uncross.protocol.sbe.WelcomeV1Decoder;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.ReceiveBuffer;
import io.uncross.transport.SessionWriter;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The session protocol on one connection, from the logon to the goodbye. Events are held until the message that ends their group, so a
 * connection that breaks never leaves the session with half of one.
 */
final class SessionConnection implements ReceiveBuffer.MessageHandler {
    private static final long HEARTBEAT_NANOS = MILLISECONDS.toNanos(250);
    private static final int FIRST_EVENT = 300;
    private static final int FIRST_FINAL_REASON = 64;

    private final FramedConnection framed;
    private final SessionWriter writer;
    private final Session session;
    private final MarketSubscriptions subscriptions;
    private final PastReportRequests pastReports;
    private final ClientHandshake handshake;
    private final MessageBuffer group = new MessageBuffer();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final HeartbeatDecoder heartbeat = new HeartbeatDecoder();
    private final ReportsEndDecoder reportsEnd = new ReportsEndDecoder();
    private final MarketDataEndDecoder marketDataEnd = new MarketDataEndDecoder();
    private PendingRequests.@Nullable Sender sender;
    private @Nullable GoodbyeReason goodbye;
    private int nodeVersion;
    private boolean goodbyeIsFinal;

    private boolean welcomed;
    private boolean loggingOut;

    SessionConnection(
            Session session,
            MarketSubscriptions subscriptions,
            PastReportRequests pastReports,
            ClientHandshake handshake,
            FramedConnection framed) {
        this.session = session;
        this.subscriptions = subscriptions;
        this.pastReports = pastReports;
        this.handshake = handshake;
        this.framed = framed;
        writer = new SessionWriter(framed::send);
    }

    FramedConnection framed() {
        return framed;
    }

    ClientHandshake handshake() {
        return handshake;
    }

    int receive() {
        return framed.read(this);
    }

    int send(long nowNanos) {
        if (sender != null && !loggingOut) {
            sender.send();
            pastReports.send(writer, nodeVersion);
        }
        if (handshake.isDone() && framed.backlog() == 0 && nowNanos - framed.sentNanos() > HEARTBEAT_NANOS) {
            if (framed.isEncrypted()) {
                framed.keepAlive();
            } else {
                writer.heartbeat(0);
            }
        }
        return framed.flush();
    }

    /** Refuses the request whose turn has come, if the node lacks what it needs. Returns whether it did. */
    boolean refuseUnsupported() {
        String why = sender == null || loggingOut ? null : sender.unsupported();
        if (sender == null || why == null) {
            return false;
        }
        sender.skipUnsupported();
        session.onUnsupported(why, writer);
        return true;
    }

    /** Says goodbye, and from then on listens only for the node's. Returns false if there is nobody to tell. */
    boolean logOut() {
        if (handshake.isDone()) {
            if (sender != null) {
                sender.send();
            }
            writer.goodbye(GoodbyeReason.LOGOUT);
        }
        loggingOut = true;
        return handshake.isDone();
    }

    void stopReading() {
        loggingOut = true;
    }

    boolean isWelcomed() {
        return welcomed;
    }

    boolean isLive() {
        return sender != null;
    }

    /** Why the node ended the connection, if it has. */
    @Nullable
    GoodbyeReason goodbye() {
        return goodbye;
    }

    /** Whether the answer to the hello was that of a node which does not know the message. */
    boolean refusedEncryption() {
        return goodbye == GoodbyeReason.PROTOCOL_ERROR && handshake.awaitsNodeHello();
    }

    boolean goodbyeIsFinal() {
        return goodbyeIsFinal;
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        int template = Templates.templateId(buffer, offset);
        if (goodbye != null || handshake.objection() != null) {
            return false;
        } else if (template == GoodbyeDecoder.TEMPLATE_ID && length > MessageHeaderDecoder.ENCODED_LENGTH) {
            onGoodbye(Byte.toUnsignedInt(buffer.getByte(offset + MessageHeaderDecoder.ENCODED_LENGTH)));
        } else if (loggingOut) {
            return true;
        } else if (!handshake.isDone()) {
            onPlainMessage(template, buffer, offset, length);
        } else if (template >= FIRST_EVENT) {
            group.add(buffer, offset, length);
        } else {
            onSessionMessage(template, buffer, offset);
        }
        return true;
    }

    private void onSessionMessage(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case ReportsEndDecoder.TEMPLATE_ID, MarketDataEndDecoder.TEMPLATE_ID -> endGroup(template, buffer, offset);
            case PastReportsEndDecoder.TEMPLATE_ID -> {
                pastReports.onReports(
                        new PastReportsEndDecoder()
                                .wrapAndApplyHeader(buffer, offset, header)
                                .position(),
                        group);
                group.clear();
            }
            case ReportsPageEndDecoder.TEMPLATE_ID -> {
                ReportsPageEndDecoder end = new ReportsPageEndDecoder().wrapAndApplyHeader(buffer, offset, header);
                pastReports.onPageEnd(end.status(), end.position());
            }
            case HeartbeatDecoder.TEMPLATE_ID ->
                session.advanceTo(
                        heartbeat.wrapAndApplyHeader(buffer, offset, header).position());
            case WelcomeV1Decoder.TEMPLATE_ID -> {
                welcomed = true;
                WelcomeV1Decoder welcome = new WelcomeV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                nodeVersion = header.blockLength() < WelcomeV1Decoder.BLOCK_LENGTH ? 0 : welcome.schemaVersion();
                session.onWelcome(welcome);
            }
            case CaughtUpDecoder.TEMPLATE_ID -> {
                sender = session.restartOn(framed, writer, nodeVersion);
                session.onCaughtUp();
            }
            case MarketDataGapDecoder.TEMPLATE_ID ->
                subscriptions.onGap(new MarketDataGapDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .subscription());
            case MarketListedDecoder.TEMPLATE_ID ->
                subscriptions.onListed(new MarketListedDecoder().wrapAndApplyHeader(buffer, offset, header));
            case MarketListEndDecoder.TEMPLATE_ID -> subscriptions.onListEnd();
            case UnknownMarketDecoder.TEMPLATE_ID ->
                subscriptions.onUnknownMarket(new UnknownMarketDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .subscription());
            default -> {
                // A later release may add messages that an older client can do without.
            }
        }
    }

    private void endGroup(int template, DirectBuffer buffer, int offset) {
        if (template == ReportsEndDecoder.TEMPLATE_ID) {
            reportsEnd.wrapAndApplyHeader(buffer, offset, header);
            session.onReports(reportsEnd.position(), reportsEnd.number(), group);
        } else {
            session.onMarketData(marketDataEnd.wrapAndApplyHeader(buffer, offset, header), group);
        }
        group.clear();
    }

    private void onPlainMessage(int template, DirectBuffer buffer, int offset, int length) {
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        handshake.onMessage(template, message, session.position(), session.isTakingOver());
    }

    /** Anybody can forge what is not authenticated, so that never ends a session for good. Nor does the refusal of a
     * fallback, since the next logon asks for encryption again.
     */
    private void onGoodbye(int code) {
        goodbye = Arrays.stream(GoodbyeReason.values())
                .filter(reason -> reason.value() == code)
                .findFirst()
                .orElse(GoodbyeReason.NULL_VAL);
        goodbyeIsFinal =
                handshake.isDone() && code >= FIRST_FINAL_REASON && goodbye != GoodbyeReason.ENCRYPTION_REQUIRED;
    }
}
