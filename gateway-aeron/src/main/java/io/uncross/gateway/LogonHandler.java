package io.uncross.gateway;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.session.Handshake;
import io.uncross.transport.ReceiveBuffer;
import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Challenges a client, checks its logon, and admits it or not. The cryptography runs on another thread. */
final class LogonHandler implements ClientConnection.Phase, ReceiveBuffer.Reader {
    private static final int MAX_LOGON_LENGTH = 1024;

    private record Checked(LogonRequest logon, Handshake.Authenticators seals, boolean proven) {}

    private final ClientConnection connection;
    private final Services services;
    private final Executor cryptography;
    private final long deadlineNanos;
    private @Nullable CompletableFuture<Handshake> making;
    private @Nullable Handshake handshake;
    private @Nullable CompletableFuture<Optional<Checked>> checking;
    private @Nullable LogonRequest proven;

    LogonHandler(ClientConnection connection, Services services, Executor cryptography, long nowNanos) {
        this.connection = connection;
        this.services = services;
        this.cryptography = cryptography;
        deadlineNanos = nowNanos + services.limits().silenceNanos;
        services.roster().onLogonBegun();
    }

    @Override
    public int poll(long nowNanos) {
        if (proven != null) {
            return services.roster().isReady() && admit(proven, nowNanos) ? 1 : 0;
        } else if (checking != null) {
            if (!checking.isDone()) {
                return 0;
            }
            checking.join().ifPresentOrElse(this::onChecked, this::onMalformed);
        } else if (handshake != null) {
            return connection.link.read(this);
        } else if (making == null && connection.link.isConnected()) {
            // Not before: a datagram with a forged source should cost next to nothing.
            making = supplyAsync(Handshake::new, cryptography);
        } else if (making != null && making.isDone()) {
            handshake = making.join();
            byte[] challenge = handshake.challenge();
            connection.link.send(new UnsafeBuffer(challenge), 0, challenge.length);
        } else {
            return 0;
        }
        return 1;
    }

    @Override
    public boolean onMessage(DirectBuffer buffer, int offset, int length) {
        Handshake begun = handshake;
        if (begun == null || checking != null || !connection.isOpen()) {
            return false;
        }
        if (Templates.templateId(buffer, offset) != LogonDecoder.TEMPLATE_ID
                || length < LogonRequest.LENGTH
                || length > MAX_LOGON_LENGTH) {
            onMalformed();
            return false;
        }
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        checking = supplyAsync(() -> check(begun, message), cryptography);
        return false; // Stops the reading: what follows is sealed, and securing the link drops this message.
    }

    @Override
    public void onTick(long nowNanos) {
        if (connection.link.fault() != null) {
            onMalformed();
        } else if (nowNanos > deadlineNanos || connection.link.hasEnded()) {
            connection.close(GoodbyeReason.SILENT);
        }
    }

    @Override
    public void onEnd(GoodbyeReason reason) {
        services.roster().onLogonEnded();
    }

    private static Optional<Checked> check(Handshake handshake, byte[] message) {
        LogonRequest logon = LogonRequest.of(message);
        try {
            boolean proven = logon.isAnonymous() || handshake.proves(message, logon.key());
            return Optional.of(new Checked(logon, handshake.accept(message), proven));
        } catch (GeneralSecurityException unsoundExchangeKey) {
            return Optional.empty();
        }
    }

    private void onChecked(Checked checked) {
        connection.link.secure(checked.seals);
        if (checked.proven) {
            proven = checked.logon;
            connection.useSchemaVersion(Math.min(checked.logon.schemaVersion(), services.limits().schemaVersion));
        } else {
            connection.close(GoodbyeReason.BAD_SIGNATURE);
        }
    }

    private void onMalformed() {
        services.counters().counts.increment(Count.MALFORMED_MESSAGES);
        connection.close(GoodbyeReason.PROTOCOL_ERROR);
    }

    /** Returns false to be tried again. */
    private boolean admit(LogonRequest logon, long nowNanos) {
        KeyCache.Entry key = logon.isAnonymous() ? null : services.keys().find(logon.key());
        GoodbyeReason refusal = refusal(logon, key);
        if (refusal != null) {
            connection.close(refusal);
            return true;
        }
        if (key != null && !services.inputs().openStream(logon)) {
            return false;
        }
        ClientSession session = key == null ? null : new ClientSession(connection, logon, key, services.limits());
        services.roster().onLogonEnded();
        services.counters().counts.increment(Count.LOGONS);
        connection.enter(new SessionHandler(connection, session, services, nowNanos));
        return true;
    }

    private @Nullable GoodbyeReason refusal(LogonRequest logon, KeyCache.@Nullable Entry key) {
        if (logon.isAnonymous()) {
            return services.roster().hasRoomForWatcher() ? null : GoodbyeReason.TOO_MANY_SESSIONS;
        } else if (key == null) {
            return GoodbyeReason.UNKNOWN_KEY;
        } else if (key.revoked()) {
            return GoodbyeReason.REVOKED_KEY;
        } else if (logon.stream() == RequestEnvelope.NO_STREAM) {
            return GoodbyeReason.PROTOCOL_ERROR;
        }
        return services.roster().refusal(connection, logon, key.account());
    }
}
