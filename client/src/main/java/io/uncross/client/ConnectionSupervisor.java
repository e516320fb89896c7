package io.uncross.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.Transport;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Session} connected: it replaces a connection that breaks or falls silent, and fails the session if none can work. */
final class ConnectionSupervisor {
    private static final long MIN_SILENCE_NANOS = SECONDS.toNanos(1);
    private static final long MAX_SILENCE_NANOS = SECONDS.toNanos(32);

    private final Session session;
    private final Transport transport;
    private final Credentials credentials;
    private final NodeTrust trust;
    private final ConnectionManager connections;
    private @Nullable SessionConnection connection;
    private long allowedSilenceNanos = MIN_SILENCE_NANOS;
    private boolean everWelcomed;

    ConnectionSupervisor(
            Session session, Transport transport, LogonSlots slots, Credentials credentials, SessionOptions options) {
        this.session = session;
        this.transport = transport;
        this.credentials = credentials;
        trust = new NodeTrust(options);
        // A logon that waits for a trader's signature must not hold up the others.
        connections = new ConnectionManager(transport, options.signer == null ? slots : new LogonSlots(), options);
    }

    /** Turns to the node that another session, which was given the same addresses, has found. */
    void startAt(ConnectionSupervisor other) {
        connections.startAt(other.connections);
    }

    boolean isLive() {
        return connection != null && connection.isLive();
    }

    /** Whether there is no connection, or the node has said goodbye on it. */
    boolean isOver() {
        return connection == null || connection.goodbye() != null;
    }

    Optional<VerifyingKey> nodeKey() {
        return connection == null
                ? Optional.empty()
                : Optional.ofNullable(connection.handshake().nodeKey());
    }

    /** For how long the node has sent nothing on the present connection. */
    long silentNanos() {
        return connection == null
                ? 0
                : transport.nowNanos() - connection.framed().heardNanos();
    }

    int send() {
        return connection == null ? 0 : connection.send(transport.nowNanos());
    }

    int receive() {
        SessionConnection current = connection;
        return current == null ? 0 : current.receive() + (current.refuseUnsupported() ? 1 : 0);
    }

    /** Takes the next step that the state of the connection calls for. */
    void supervise() {
        SessionConnection current = connection;
        if (current != null && current.refusedEncryption()) {
            onUntrustedNode(trust.onEncryptionRefused());
        } else if (current != null && current.handshake().objection() != null) {
            onUntrustedNode(current.handshake().objection());
        } else if (current != null && current.goodbye() != null) {
            onGoodbye(current.goodbye(), current.goodbyeIsFinal());
        } else if (current != null && current.isWelcomed()) {
            checkLiveness(current.framed());
        } else if (credentials.signer() == null || credentials.signer().wantsConnection()) {
            connect();
        }
    }

    void onLoggedOn() {
        connections.onLoggedOn();
        everWelcomed = true;
    }

    /** The node is not busy with a long answer, so a short silence counts as a lost connection again. */
    void onNodeKeepingUp() {
        allowedSilenceNanos = MIN_SILENCE_NANOS;
    }

    /** Returns false if there is nobody to tell. */
    boolean logOut() {
        return connection != null && connection.logOut();
    }

    /** Stops reading the connection and forgets it, with no logout. */
    void abandon() {
        if (connection != null) {
            connection.stopReading();
        }
        connection = null;
    }

    void disconnect(@Nullable String why) {
        boolean wasLive = isLive();
        connection = null;
        connections.disconnect(why);
        session.onDisconnected(why, wasLive);
    }

    private void connect() {
        FramedConnection framed = connections.poll();
        if (connections.hasGivenUp()) {
            session.fail(connections.whyGivenUp(), null);
        } else if (connections.isOverdue() || (framed != null && connection != null && framed.hasEnded())) {
            disconnect(null);
        } else if (framed != null && connection == null) {
            connection = new SessionConnection(
                    session,
                    session.subscriptions(),
                    session.pastReports(),
                    new ClientHandshake(framed, credentials, trust),
                    framed);
        }
    }

    private void checkLiveness(FramedConnection framed) {
        if (framed.fault() != null || framed.hasEnded()) {
            disconnect("the connection to " + connections.address() + " broke");
        } else if (credentials.signer() == null && silentNanos() > allowedSilenceNanos) {
            // The node may only be busy with a long answer, which asking again at the same pace would never let end.
            allowedSilenceNanos = Math.min(2 * allowedSilenceNanos, MAX_SILENCE_NANOS);
            disconnect("the node at " + connections.address() + " fell silent");
        }
    }

    private void onGoodbye(GoodbyeReason reason, boolean isFinal) {
        String why = "the node at " + connections.address()
                + (everWelcomed ? " ended the session: " : " refused the logon: ") + SessionException.describe(reason);
        if (isFinal || (reason == GoodbyeReason.TOO_MANY_SESSIONS && !everWelcomed)) {
            session.fail(why, reason);
        } else {
            disconnect(why);
        }
    }

    /** Anybody on the way can cause this, so a session that has logged on before goes on trying. */
    private void onUntrustedNode(@Nullable String objection) {
        String why = "the node at " + connections.address() + " " + objection;
        if (objection == null) {
            connection = null;
            connections.tryAgain();
        } else if (everWelcomed) {
            connections.warnOnce(why);
            disconnect(why);
        } else {
            connection = null;
            session.fail(why, null);
        }
    }
}
