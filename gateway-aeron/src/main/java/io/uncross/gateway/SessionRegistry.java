package io.uncross.gateway;

import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.session.VerifyingKey;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Who is connected, and whether there is room for more. */
final class SessionRegistry {
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final DisconnectTimers absences;
    private final List<ClientSession> all = new ArrayList<>();
    private final Long2ObjectHashMap<ClientSession> byStream = new Long2ObjectHashMap<>();
    private final Int2ObjectHashMap<List<ClientSession>> byAccount = new Int2ObjectHashMap<>();
    private final List<ClientSession> nobody = new ArrayList<>();
    private int watchers;
    private int logons;
    private long position;
    private volatile boolean ready;

    SessionRegistry(GatewayLimits limits, GatewayCounters counters, DisconnectTimers absences) {
        this.limits = limits;
        this.counters = counters;
        this.absences = absences;
    }

    /** Whether this node leads, and has learned the keys and the markets. Any thread may ask. */
    boolean isReady() {
        return ready;
    }

    void setReady(boolean value) {
        ready = value;
    }

    /** Notes that all reports up to a sequence have been handed to the sessions. */
    void advanceTo(long sequence) {
        position = sequence;
    }

    /** The sequence up to which a session has been sent all its reports, or 0 if it is catching up. */
    long positionOf(@Nullable ClientSession session) {
        return session != null && session.stage() == ClientSession.Stage.LIVE ? position : 0;
    }

    List<ClientSession> all() {
        return all;
    }

    List<ClientSession> ofAccount(int account) {
        return byAccount.getOrDefault(account, nobody);
    }

    @Nullable
    ClientSession ofStream(long stream) {
        return byStream.get(stream);
    }

    boolean hasRoomForLogon() {
        return logons < limits.logons;
    }

    void onLogonBegun() {
        logons++;
    }

    void onLogonEnded() {
        logons--;
    }

    boolean hasRoomForWatcher() {
        return watchers < limits.watchers;
    }

    void addWatcher() {
        counters.counts.set(Count.WATCHERS, ++watchers);
    }

    void removeWatcher() {
        counters.counts.set(Count.WATCHERS, --watchers);
    }

    /** Why a proven key cannot have a session now, or null. Taking over one's own stream needs no room. */
    @Nullable
    GoodbyeReason refusal(ClientConnection connection, LogonRequest logon, int account) {
        ClientSession holder = byStream.get(logon.stream());
        if (holder != null) {
            boolean takesOver = holder.logon.key().equals(logon.key()) && connection.isNewerThan(holder.connection);
            return takesOver ? null : GoodbyeReason.BUSY;
        }
        int operators = ofAccount(Templates.OPERATOR).size();
        boolean full = account == Templates.OPERATOR
                ? operators >= limits.sessions
                : all.size() - operators >= limits.sessions
                        || ofAccount(account).size() >= limits.sessionsPerAccount;
        return full ? GoodbyeReason.TOO_MANY_SESSIONS : null;
    }

    void add(ClientSession session) {
        ClientSession replaced = byStream.put(session.viewer.stream(), session);
        if (replaced != null) {
            replaced.connection.close(GoodbyeReason.REPLACED);
        }
        all.add(session);
        byAccount
                .computeIfAbsent(session.viewer.account(), account -> new ArrayList<>())
                .add(session);
        counters.counts.set(Count.SESSIONS, all.size());
    }

    void remove(ClientSession session, GoodbyeReason reason) {
        all.remove(session);
        List<ClientSession> siblings = ofAccount(session.viewer.account());
        siblings.remove(session);
        if (siblings.isEmpty()) {
            byAccount.remove(session.viewer.account());
        }
        if (byStream.remove(session.viewer.stream(), session)) {
            absences.onSessionEnded(session, reason);
        }
        counters.counts.set(Count.SESSIONS, all.size());
    }

    void closeSessionsOf(VerifyingKey key) {
        for (ClientSession session : all) {
            if (session.logon.key().equals(key)) {
                session.connection.close(GoodbyeReason.REVOKED_KEY);
            }
        }
    }
}
