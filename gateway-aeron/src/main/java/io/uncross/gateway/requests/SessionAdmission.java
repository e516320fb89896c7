package io.uncross.gateway.requests;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.connection.ConnectionLimit;
import io.uncross.gateway.limits.AccountQuotas;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.session.AccountNames;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.HistoryCheck;
import io.uncross.gateway.session.KeyCache;
import io.uncross.gateway.session.LogonRequest;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.KeyScope;
import java.util.OptionalLong;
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
    private final HistoryCheck history;
    private final AccountQuotas quotas;
    private final ConnectionLimit sharedMemory;
    private final InputEncoder inputs;
    private final BooleanSupplier ready;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final HandlerFactory handlers;
    private final LimitCounter logonLimit;
    private final LimitCounter logonRateLimit;
    private int logonsUnderWay;

    /** Logons wait while the gateway is not ready, since until then it does not know the keys. */
    public SessionAdmission(
            KeyCache keys,
            AccountNames names,
            SessionRegistry sessions,
            HistoryCheck history,
            AccountQuotas quotas,
            ConnectionLimit sharedMemory,
            InputEncoder inputs,
            BooleanSupplier ready,
            GatewayLimits limits,
            GatewayCounters counters,
            HandlerFactory handlers) {
        this.keys = keys;
        this.names = names;
        this.sessions = sessions;
        this.history = history;
        this.quotas = quotas;
        this.sharedMemory = sharedMemory;
        this.inputs = inputs;
        this.ready = ready;
        this.limits = limits;
        this.counters = counters;
        this.handlers = handlers;
        logonLimit = counters.limit("logons_under_way");
        logonRateLimit = counters.limit("logon_rate");
    }

    /** Counts a new connection among the logons under way, and closes it if they are too many. */
    public void onLogonBegun(ClientConnection connection) {
        if (++logonsUnderWay > limits.logons() && connection.isOpen()) {
            logonLimit.onReachedBy(connection);
            connection.close(GoodbyeReason.BUSY);
        }
    }

    public int logonsUnderWay() {
        return logonsUnderWay;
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
        if (refusal == null && !connection.link().hasReservedBuffers()) {
            refusal = claimResources(connection, key, nowNanos);
        }
        if (refusal != null) {
            refuse(connection, logon, refusal);
            return true;
        }

        if (key != null && !openStream(logon)) {
            return false;
        }

        ClientSession session = null;
        if (key == null) {
            sessions.addWatcher();
            connection.onLoggedOn(ClientConnection.NO_ACCOUNT, "a watcher");
            connection.writer().welcome(-1, KeyScope.NONE, 0, 0);
            connection.writer().caughtUp();
        } else {
            session = new ClientSession(connection, logon, key, quotas.of(key.account()), limits, counters);
            sessions.add(session);
            connection.onLoggedOn(key.account(), "account " + names.of(key.account()));
            connection.link().limitMessages(Templates.MAX_COMMAND_LENGTH);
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
            return sessions.refusalOfWatcher(connection);
        } else if (key == null) {
            return GoodbyeReason.UNKNOWN_KEY;
        } else if (key.revoked()) {
            return GoodbyeReason.REVOKED_KEY;
        } else if (logon.stream() == RequestEnvelope.NO_STREAM) {
            return GoodbyeReason.PROTOCOL_ERROR;
        } else if (history.isOfAnotherHistory(logon)) {
            return GoodbyeReason.HISTORY_UNAVAILABLE;
        }
        return sessions.refusal(connection, logon, key.account());
    }

    /** Each logon of a key is journaled, so an account has a rate of them. */
    private @Nullable GoodbyeReason claimResources(
            ClientConnection connection, KeyCache.@Nullable CachedKey key, long nowNanos) {
        if (key != null && !quotas.of(key.account()).tryLogOn(nowNanos)) {
            logonRateLimit.onReachedBy(connection);
            return GoodbyeReason.BUSY;
        }
        return sharedMemory.reserveFor(connection) ? null : GoodbyeReason.TOO_MANY_SESSIONS;
    }

    private boolean openStream(LogonRequest logon) {
        OptionalLong position =
                logon.resumes() && history.engineChecks() ? OptionalLong.of(logon.position()) : OptionalLong.empty();
        return inputs.openStream(logon.key(), logon.stream(), logon.resumes(), position, logon.cancelOnDisconnect());
    }
}
