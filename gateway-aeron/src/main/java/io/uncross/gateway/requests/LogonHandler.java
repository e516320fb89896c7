package io.uncross.gateway.requests;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.session.LogonRequest;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ClientHelloDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.session.EncryptedKeyExchange;
import io.uncross.protocol.session.ExchangeKeyPair;
import io.uncross.protocol.session.Handshake;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.UnencryptedKeyExchange;
import io.uncross.transport.ReceiveBuffer;
import java.security.GeneralSecurityException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Challenges a client, agrees on keys with it, and authenticates its logon. A client that answers the challenge with a
 * hello gets an encrypted session, and one that answers with its logon an unencrypted one. The cryptography runs on
 * another thread, and nothing is read meanwhile.
 */
public final class LogonHandler implements ClientConnection.ConnectionHandler, ReceiveBuffer.MessageHandler {
    private static final int MAX_LOGON_LENGTH = 1024;

    /** Work for the other thread. It returns what this thread then does with the result. */
    @FunctionalInterface
    private interface BackgroundStep {
        Runnable compute() throws GeneralSecurityException;
    }

    private final ClientConnection connection;
    private final SessionAdmission admission;
    private final SigningKey nodeKey;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final Executor cryptography;
    private final long deadlineNanos;
    private @Nullable CompletableFuture<Runnable> pendingStep;
    private @Nullable ExchangeKeyPair challengeKey;
    private @Nullable Handshake encrypted;
    private @Nullable LogonRequest authenticated;

    public LogonHandler(
            ClientConnection connection,
            SessionAdmission admission,
            SigningKey nodeKey,
            GatewayLimits limits,
            GatewayCounters counters,
            Executor cryptography,
            long nowNanos) {
        this.connection = connection;
        this.admission = admission;
        this.nodeKey = nodeKey;
        this.limits = limits;
        this.counters = counters;
        this.cryptography = cryptography;
        connection.link().limitMessages(MAX_LOGON_LENGTH);
        deadlineNanos = nowNanos + limits.silenceNanos();
    }

    /** Goes through a key exchange, which loads its classes before the first client has to wait for them. */
    public static void loadClasses(SigningKey nodeKey) {
        try {
            ExchangeKeyPair key = ExchangeKeyPair.generate();
            EncryptedKeyExchange.accept(key, EncryptedKeyExchange.clientHello(key), nodeKey);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a new exchange key is unsound", e);
        }
    }

    @Override
    public int poll(long nowNanos) {
        if (authenticated != null) {
            return admission.admit(connection, authenticated, nowNanos) ? 1 : 0;
        } else if (pendingStep != null) {
            if (!pendingStep.isDone()) {
                return 0;
            }
            Runnable outcome = pendingStep.join();
            pendingStep = null;
            outcome.run();
        } else if (challengeKey != null) {
            return connection.link().read(this);
        } else if (connection.link().isConnected()) {
            // Not before: a datagram with a forged source should cost next to nothing.
            inBackground(this::makeChallenge);
        } else {
            return 0;
        }
        return 1;
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        ExchangeKeyPair own = challengeKey;
        if (own == null || pendingStep != null || !connection.isOpen()) {
            return false;
        }
        Handshake agreed = encrypted;
        int template = Templates.templateId(buffer, offset);
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        if (template == LogonDecoder.TEMPLATE_ID && length >= LogonRequest.LENGTH) {
            inBackground(() -> agreed == null ? verifyUnencrypted(own, message) : verify(agreed, message));
        } else if (agreed == null && isHello(template, length)) {
            inBackground(() -> answerHello(own, message));
        } else {
            onMalformed();
        }
        // What follows a plain message is sealed, so the reading stops. Securing the link drops this message.
        return agreed != null;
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

    private boolean canEncrypt() {
        return limits.schemaVersion() >= ClientHelloDecoder.SCHEMA_VERSION;
    }

    private boolean isHello(int template, int length) {
        return canEncrypt()
                && template == ClientHelloDecoder.TEMPLATE_ID
                && length >= EncryptedKeyExchange.CLIENT_HELLO_LENGTH;
    }

    private Runnable makeChallenge() {
        ExchangeKeyPair own = ExchangeKeyPair.generate();
        return () -> {
            challengeKey = own;
            send(own.challenge());
        };
    }

    private Runnable answerHello(ExchangeKeyPair own, byte[] hello) throws GeneralSecurityException {
        EncryptedKeyExchange.Acceptance accepted = EncryptedKeyExchange.accept(own, hello, nodeKey);
        return () -> {
            send(accepted.nodeHello());
            encrypted = accepted.handshake();
            connection.link().secure(accepted.handshake().sealers());
        };
    }

    private Runnable verifyUnencrypted(ExchangeKeyPair own, byte[] message) throws GeneralSecurityException {
        Handshake handshake = UnencryptedKeyExchange.accept(own, message);
        Runnable verdict = verify(handshake, message);
        return () -> {
            connection.link().secure(handshake.sealers());
            verdict.run();
        };
    }

    private Runnable verify(Handshake handshake, byte[] message) {
        LogonRequest logon = LogonRequest.of(message);
        return logon.isAnonymous() || handshake.proves(message, logon.key())
                ? () -> onVerified(logon)
                : () -> admission.refuse(connection, logon, GoodbyeReason.BAD_SIGNATURE);
    }

    /** This node refuses no hello, so a client that says it fell back was deceived by somebody on the way. */
    private void onVerified(LogonRequest logon) {
        connection.useSchemaVersion(Math.min(logon.schemaVersion(), limits.schemaVersion()));
        if (encrypted == null && (limits.requiresEncryption() || (logon.fallback() && canEncrypt()))) {
            admission.refuse(connection, logon, GoodbyeReason.ENCRYPTION_REQUIRED);
        } else {
            authenticated = logon;
        }
    }

    private void inBackground(BackgroundStep step) {
        pendingStep = supplyAsync(() -> outcomeOf(step), cryptography)
                .whenComplete((result, error) -> OutOfMemory.exitIfCauseOf(error));
    }

    private Runnable outcomeOf(BackgroundStep step) {
        try {
            return step.compute();
        } catch (GeneralSecurityException unsoundExchangeKey) {
            return this::onMalformed;
        }
    }

    private void send(byte[] message) {
        connection.link().send(new UnsafeBuffer(message), 0, message.length);
    }

    private void onMalformed() {
        counters.increment(CounterId.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }
}
