package io.uncross.gateway.session;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.session.VerifyingKey;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The open sessions, by stream and by account, and whether there is room for more. */
public final class SessionRegistry {
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final DisconnectTimers disconnectTimers;
    private final List<ClientSession> all = new ArrayList<>();
    private final Long2ObjectHashMap<ClientSession> byStream = new Long2ObjectHashMap<>();
    private final Int2ObjectHashMap<List<ClientSession>> byAccount = new Int2ObjectHashMap<>();
    private final List<ClientSession> noSessions = new ArrayList<>();
    private final List<ClientSession> ofOperator = new ArrayList<>();
    private final SessionLog log = new SessionLog();
    private final LimitCounter sessionLimit;
    private final LimitCounter accountLimit;
    private final LimitCounter watcherLimit;
    private int watchers;

    private long position;
    private @Nullable VerifyingKey revokedByCommand;

    public SessionRegistry(GatewayLimits limits, GatewayCounters counters, DisconnectTimers disconnectTimers) {
        this.limits = limits;
        this.counters = counters;
        this.disconnectTimers = disconnectTimers;
        sessionLimit = counters.limit("sessions");
        accountLimit = counters.limit("sessions_per_account");
        watcherLimit = counters.limit("watchers");
    }

    /**
     * A new scope holds at once for the key's sessions. Those of a revoked key end after the current command, so that one
     * which revokes its own key still gets the answer.
     */
    public void onKeyUpdate(KeyCache.CachedKey key) {
        if (key.revoked()) {
            revokedByCommand = key.key();
        }
        for (ClientSession session : ofAccount(key.account())) {
            if (session.logon().key().equals(key.key())) {
                session.onKeyUpdate(key);
            }
        }
    }

    /** All reports of the command with this sequence have been handed to the sessions. */
    public void onCommandEnd(long sequence) {
        position = sequence;
        if (revokedByCommand != null) {
            closeSessionsOf(revokedByCommand);
            revokedByCommand = null;
        }
    }

    /** The sequence up to which a session has been sent all its reports, or 0 if it is catching up. */
    public long positionOf(@Nullable ClientSession session) {
        return session != null && session.state() == ClientSession.State.LIVE ? position : 0;
    }

    public SessionLog log() {
        return log;
    }

    public List<ClientSession> all() {
        return all;
    }

    public List<ClientSession> ofAccount(int account) {
        return account == Templates.OPERATOR ? ofOperator : byAccount.getOrDefault(account, noSessions);
    }

    public @Nullable ClientSession ofStream(long stream) {
        return byStream.get(stream);
    }

    /** Why a connection with no key cannot have a session now, or null. */
    public @Nullable GoodbyeReason refusalOfWatcher(ClientConnection connection) {
        return watchers < limits.watchers() && fitsHeap() ? null : tooMany(watcherLimit, connection);
    }

    public void addWatcher() {
        counters.increment(CounterId.LOGONS);
        counters.set(CounterId.WATCHERS, ++watchers);
    }

    public void removeWatcher() {
        counters.set(CounterId.WATCHERS, --watchers);
    }

    /** Why a proven key cannot have a session now, or null. Taking over one's own stream needs no room. */
    public @Nullable GoodbyeReason refusal(ClientConnection connection, LogonRequest logon, int account) {
        ClientSession holder = byStream.get(logon.stream());
        if (holder != null) {
            return refusalOfHeldStream(connection, logon, holder);
        }
        int operators = ofAccount(Templates.OPERATOR).size();
        if (account == Templates.OPERATOR) {
            return operators < limits.sessions() ? null : tooMany(sessionLimit, connection);
        }
        if (ofAccount(account).size() >= limits.sessionsPerAccount()) {
            return tooMany(accountLimit, connection);
        }
        return all.size() - operators < limits.sessions() && fitsHeap() ? null : tooMany(sessionLimit, connection);
    }

    public void add(ClientSession session) {
        counters.increment(CounterId.LOGONS);
        ClientSession replaced = byStream.put(session.stream(), session);
        if (replaced != null) {
            replaced.connection().close(GoodbyeReason.REPLACED);
        }
        all.add(session);
        byAccount
                .computeIfAbsent(
                        session.account(), account -> account == Templates.OPERATOR ? ofOperator : new ArrayList<>())
                .add(session);
        counters.set(CounterId.SESSIONS, all.size());
    }

    public void remove(ClientSession session, GoodbyeReason reason) {
        all.remove(session);
        List<ClientSession> siblings = ofAccount(session.account());
        siblings.remove(session);
        if (siblings.isEmpty()) {
            byAccount.remove(session.account());
        }
        if (byStream.remove(session.stream(), session)) {
            disconnectTimers.onSessionEnded(session, reason);
        }
        counters.set(CounterId.SESSIONS, all.size());
    }

    private void closeSessionsOf(VerifyingKey key) {
        for (ClientSession session : all) {
            if (session.logon().key().equals(key)) {
                session.connection().close(GoodbyeReason.REVOKED_KEY);
            }
        }
    }

    /** A program that only reconnects never takes the stream back from one that has taken it over. */
    private static @Nullable GoodbyeReason refusalOfHeldStream(
            ClientConnection connection, LogonRequest logon, ClientSession holder) {
        if (!holder.logon().key().equals(logon.key()) || !connection.isNewerThan(holder.connection())) {
            return GoodbyeReason.BUSY;
        }
        if (!logon.reconnects() || logon.holder() == holder.logon().holder()) {
            return null;
        }
        // Until it is live, the other may still turn out to be the one that was replaced.
        return holder.state() == ClientSession.State.LIVE ? GoodbyeReason.REPLACED : GoodbyeReason.BUSY;
    }

    private boolean fitsHeap() {
        return all.size() + watchers < limits.sessionsFittingHeap();
    }

    private static GoodbyeReason tooMany(LimitCounter limit, ClientConnection connection) {
        limit.onReachedBy(connection);
        return GoodbyeReason.TOO_MANY_SESSIONS;
    }
}
