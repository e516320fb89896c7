package io.uncross.gateway.requests;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.session.AccountNames;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.KeyCache;
import io.uncross.gateway.session.LogonRequest;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.KeyScope;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides whether an authenticated logon gets a session, and opens it. It also bounds the logons under way. */
public final class SessionAdmission {
    /** Makes the handler of an admitted connection. A watcher has no session. */
    @FunctionalInterface
    public interface HandlerFactory {
        SessionHandler create(ClientConnection connection, @Nullable ClientSession session, long nowNanos);
    }

    private final KeyCache keys;
    private final AccountNames names;
    private final SessionRegistry sessions;
    private final InputEncoder inputs;
    private final BooleanSupplier ready;
    private final GatewayLimits limits;
    private final HandlerFactory handlers;
    private int logonsUnderWay;

    /** Logons wait while the gateway is not ready, since until then it does not know the keys. */
    public SessionAdmission(
            KeyCache keys,
            AccountNames names,
            SessionRegistry sessions,
            InputEncoder inputs,
            BooleanSupplier ready,
            GatewayLimits limits,
            HandlerFactory handlers) {
        this.keys = keys;
        this.names = names;
        this.sessions = sessions;
        this.inputs = inputs;
        this.ready = ready;
        this.limits = limits;
        this.handlers = handlers;
    }

    public boolean hasRoomForLogon() {
        return logonsUnderWay < limits.logons();
    }

    public void onLogonBegun() {
        logonsUnderWay++;
    }

    void onLogonEnded() {
        logonsUnderWay--;
    }

    /** Gives the connection a session, or closes it. Returns false if it has done neither, and is to be asked again. */
    boolean admit(ClientConnection connection, LogonRequest logon, long nowNanos) {
        if (!ready.getAsBoolean()) {
            return false;
        }
        KeyCache.CachedKey key = logon.isAnonymous() ? null : keys.find(logon.key());
        GoodbyeReason refusal = refusal(connection, logon, key);
        if (refusal != null) {
            refuse(connection, logon, refusal);
            return true;
        }
        ClientSession session = null;
        if (key == null) {
            sessions.addWatcher();
            connection.onLoggedOn(ClientConnection.NO_ACCOUNT, "a watcher");
            connection.writer().welcome(-1, KeyScope.NONE, 0, 0);
            connection.writer().caughtUp();
        } else if (inputs.openStream(logon.key(), logon.stream(), logon.resumes(), logon.cancelOnDisconnect())) {
            session = new ClientSession(connection, logon, key, limits);
            sessions.add(session);
            connection.onLoggedOn(key.account(), "account " + names.of(key.account()));
        } else {
            return false;
        }
        sessions.log().onLogon(connection, logon);
        onLogonEnded();
        connection.setHandler(handlers.create(connection, session, nowNanos));
        return true;
    }

    void refuse(ClientConnection connection, LogonRequest logon, GoodbyeReason reason) {
        sessions.log().onRefusal(connection, logon, reason);
        connection.close(reason);
    }

    private @Nullable GoodbyeReason refusal(
            ClientConnection connection, LogonRequest logon, KeyCache.@Nullable CachedKey key) {
        if (logon.isAnonymous()) {
            return sessions.hasRoomForWatcher() ? null : GoodbyeReason.TOO_MANY_SESSIONS;
        } else if (key == null) {
            return GoodbyeReason.UNKNOWN_KEY;
        } else if (key.revoked()) {
            return GoodbyeReason.REVOKED_KEY;
        } else if (logon.stream() == RequestEnvelope.NO_STREAM) {
            return GoodbyeReason.PROTOCOL_ERROR;
        }
        return sessions.refusal(connection, logon, key.account());
    }
}
