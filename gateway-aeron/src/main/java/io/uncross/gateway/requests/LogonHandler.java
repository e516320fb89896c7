package io.uncross.gateway.requests;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.session.LogonRequest;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.session.Handshake;
import io.uncross.transport.ReceiveBuffer;
import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Challenges a client, and authenticates its logon. The cryptography runs on another thread. */
public final class LogonHandler implements ClientConnection.ConnectionHandler, ReceiveBuffer.MessageHandler {
    private static final int MAX_LOGON_LENGTH = 1024;

    private record VerifiedLogon(LogonRequest logon, Handshake.Authenticators authenticators, boolean signatureValid) {}

    private final ClientConnection connection;
    private final SessionAdmission admission;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final Executor cryptography;
    private final long deadlineNanos;
    private @Nullable CompletableFuture<Handshake> pendingHandshake;
    private @Nullable Handshake handshake;
    private @Nullable CompletableFuture<Optional<VerifiedLogon>> pendingVerification;
    private @Nullable LogonRequest authenticated;

    public LogonHandler(
            ClientConnection connection,
            SessionAdmission admission,
            GatewayLimits limits,
            GatewayCounters counters,
            Executor cryptography,
            long nowNanos) {
        this.connection = connection;
        this.admission = admission;
        this.limits = limits;
        this.counters = counters;
        this.cryptography = cryptography;
        connection.link().limitMessages(MAX_LOGON_LENGTH);
        deadlineNanos = nowNanos + limits.silenceNanos();
    }

    @Override
    public int poll(long nowNanos) {
        if (authenticated != null) {
            return admission.admit(connection, authenticated, nowNanos) ? 1 : 0;
        } else if (pendingVerification != null) {
            if (!pendingVerification.isDone()) {
                return 0;
            }
            pendingVerification.join().ifPresentOrElse(this::onVerified, this::onMalformed);
        } else if (handshake != null) {
            return connection.link().read(this);
        } else if (pendingHandshake == null && connection.link().isConnected()) {
            // Not before: a datagram with a forged source should cost next to nothing.
            pendingHandshake = inBackground(Handshake::new);
        } else if (pendingHandshake != null && pendingHandshake.isDone()) {
            handshake = pendingHandshake.join();
            byte[] challenge = handshake.challenge();
            connection.link().send(new UnsafeBuffer(challenge), 0, challenge.length);
        } else {
            return 0;
        }
        return 1;
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        Handshake begun = handshake;
        if (begun == null || pendingVerification != null || !connection.isOpen()) {
            return false;
        }
        if (Templates.templateId(buffer, offset) != LogonDecoder.TEMPLATE_ID || length < LogonRequest.LENGTH) {
            onMalformed();
            return false;
        }
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        pendingVerification = inBackground(() -> verify(begun, message));
        return false; // Stops the reading: what follows is authenticated, and securing the link drops this message.
    }

    @Override
    public void onTick(long nowNanos) {
        if (connection.link().fault() != null) {
            onMalformed();
        } else if (nowNanos > deadlineNanos || connection.link().hasEnded()) {
            connection.close(authenticated == null ? GoodbyeReason.SILENT : GoodbyeReason.BUSY);
        }
    }

    @Override
    public void onEnd(GoodbyeReason reason) {
        admission.onLogonEnded();
    }

    private <T> CompletableFuture<T> inBackground(Supplier<T> work) {
        return supplyAsync(work, cryptography).whenComplete((result, error) -> OutOfMemory.exitIfCauseOf(error));
    }

    private static Optional<VerifiedLogon> verify(Handshake handshake, byte[] message) {
        LogonRequest logon = LogonRequest.of(message);
        try {
            boolean signatureValid = logon.isAnonymous() || handshake.proves(message, logon.key());
            return Optional.of(new VerifiedLogon(logon, handshake.accept(message), signatureValid));
        } catch (GeneralSecurityException unsoundExchangeKey) {
            return Optional.empty();
        }
    }

    private void onVerified(VerifiedLogon verified) {
        connection.link().secure(verified.authenticators);
        if (verified.signatureValid) {
            authenticated = verified.logon();
            connection.useSchemaVersion(Math.min(verified.logon().schemaVersion(), limits.schemaVersion()));
        } else {
            admission.refuse(connection, verified.logon(), GoodbyeReason.BAD_SIGNATURE);
        }
    }

    private void onMalformed() {
        counters.increment(CounterId.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }
}
