package io.uncross.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.driver.status.SystemCounterDescriptor;
import io.uncross.engine.pipeline.EventPublisher;
import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.connection.ConnectionAcceptor;
import io.uncross.gateway.connection.ConnectionFlusher;
import io.uncross.gateway.connection.ConnectionLimit;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.requests.LogonHandler;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.SessionInfo;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.idle.Waiter;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.Address;
import io.uncross.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.jspecify.annotations.Nullable;

/**
 * Serves all of a node's clients, on one thread that never waits: as an agent it reads requests and offers them
 * to a {@link Sequencer}, and as a publisher it turns released events into reports and market data.
 */
public final class Gateway implements Agent, EventPublisher {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(100);
    private static final long CLOSING_PARK_NANOS = MILLISECONDS.toNanos(1);
    private static final long COUNT_NANOS = MILLISECONDS.toNanos(5);

    /** For this long after real work, the driver's own traffic keeps the thread awake too. */
    private static final long BUSY_NANOS = MILLISECONDS.toNanos(2);

    /** As many as may wait to be accepted. */
    private static final int FEW_CONNECTIONS = 8;

    private final Transport transport;
    private final GatewayCounters counters = new GatewayCounters();
    private final ExecutorService cryptography = GatewayComponents.newDaemonExecutor("uncross-logon");
    private final List<ClientConnection> connections = new ArrayList<>();
    private final ConnectionFlusher flusher = new ConnectionFlusher();
    private final ConnectionAcceptor acceptor;
    private final ConnectionLimit connectionLimit;
    private final BacklogLimit backlogs;
    private final Sequencer sequencer;
    private final GatewayLimits limits;
    private final SigningKey nodeKey;
    private final boolean hasLastingKey;
    private final GatewayComponents parts;
    private final EventDispatcher dispatcher;
    private final LongPredicate isReconnecting;

    private boolean leading;
    private boolean closed;
    private int firstToRead;
    private long nextTickNanos;
    private long nextCountNanos;
    private long busyUntilNanos;
    private volatile long lastTickNanos;
    private volatile boolean lingers = true;

    /**
     * Binds the port of the address and the next one.
     *
     * @param nodeKey null for one that lasts only as long as this gateway, which clients cannot pin
     * @throws UncrossException if it cannot
     */
    public Gateway(Address listen, @Nullable SigningKey nodeKey, GatewayLimits limits, Sequencer sequencer) {
        hasLastingKey = nodeKey != null;
        this.nodeKey = nodeKey == null ? SigningKey.generate() : nodeKey;
        this.limits = limits;
        this.sequencer = sequencer;
        connectionLimit = new ConnectionLimit(this::isBackedUp, limits, counters);
        transport = connectionLimit.transport();
        backlogs = new BacklogLimit(connections, limits, counters);
        try {
            acceptor = new ConnectionAcceptor(transport, listen, backlogs, counters);
        } catch (RuntimeException e) {
            transport.close();
            throw e;
        }

        parts = new GatewayComponents(sequencer, connections, connectionLimit, backlogs, limits, counters);
        dispatcher = parts.dispatcher;
        isReconnecting = stream -> parts.sessions.ofStream(stream) != null;
        cryptography.execute(() -> LogonHandler.loadClasses(this.nodeKey));
    }

    /** Where clients connect, with the port that was chosen for port 0. */
    public Address address() {
        return acceptor.address();
    }

    /** Blocks its thread until a client sends something. */
    public Waiter waiter() {
        return transport.waiter();
    }

    /** The key that clients can pin. */
    public Optional<VerifyingKey> nodeKey() {
        return hasLastingKey ? Optional.of(nodeKey.publicKey()) : Optional.empty();
    }

    public GatewayCounters counters() {
        return counters;
    }

    /** The open sessions. Any thread may ask. The future completes within a tick, unless the gateway has stopped. */
    public CompletableFuture<List<SessionInfo>> sessions() {
        return parts.control.list();
    }

    /** Ends sessions for good, as their own logouts would, and counts them. Any thread may call it. */
    public CompletableFuture<Integer> endSessions(Predicate<SessionInfo> chosen) {
        return parts.control.end(chosen);
    }

    /** Has it close without waiting until its clients have heard its goodbye. Any thread may call it. */
    public void skipLinger() {
        lingers = false;
    }

    /** Whether it admits sessions. Any thread may ask. */
    public boolean isReady() {
        return parts.stateLoader.isReady();
    }

    /** Whether an event that it was given has shown this key, live or revoked. Only its own thread may ask. */
    public boolean hasKey(VerifyingKey key) {
        return parts.keys.find(key) != null;
    }

    /** Whether its thread has run lately, and the shared memory has room for a logon. Any thread may ask. */
    public boolean isResponsive() {
        return System.nanoTime() - lastTickNanos < limits.silenceNanos() && connectionLimit.hasRoom();
    }

    @Override
    public int doWork() {
        // With many connections, a duty cycle costs too much to run it for nothing.
        if (connections.size() > Transport.MANY_CONNECTIONS
                && transport.nowNanos() >= busyUntilNanos
                && transport.isQuiet()) {
            return 0;
        }
        int traffic = transport.pollFor(connections.size());
        long nowNanos = transport.nowNanos();
        trackLeadership();
        parts.capacity.update();
        int work = accept(nowNanos) + read(nowNanos) + parts.recovery.poll(nowNanos);
        parts.queries.endCycle(nowNanos);
        parts.books.poll(nowNanos);
        work += flush() + (parts.queries.hasTurn() ? 1 : 0);
        if (nowNanos >= nextCountNanos) {
            nextCountNanos = nowNanos + COUNT_NANOS;
            backlogs.enforce();
        }
        if (nowNanos >= nextTickNanos) {
            nextTickNanos = nowNanos + TICK_NANOS;
            tick(nowNanos);
        }
        if (work > 0) {
            busyUntilNanos = nowNanos + BUSY_NANOS;
        }
        return nowNanos < busyUntilNanos ? work + traffic : 0;
    }

    @Override
    public boolean onInput(long sequence, long tag, DirectBuffer buffer, int offset, int length) {
        dispatcher.onInput(sequence, buffer, offset, length);
        return true;
    }

    @Override
    public boolean onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        dispatcher.onEvent(audience, buffer, offset, length);
        return true;
    }

    @Override
    public void onBatchEnd() {
        busyUntilNanos = transport.nowNanos() + BUSY_NANOS;
        flush();
    }

    /** Sends what is left and says goodbye, for at most a second. The clients' streams stay open for a restart. */
    @Override
    public void onClose() {
        if (closed) {
            return;
        }
        closed = true;
        parts.stateLoader.reset();
        try (transport;
                acceptor) {
            connections.forEach(ClientConnection::shutDown);
            while (lingers && !connections.isEmpty()) {
                if (transport.poll() + read(transport.nowNanos()) + flush() == 0) {
                    LockSupport.parkNanos(CLOSING_PARK_NANOS);
                }
                releaseFinished(transport.nowNanos());
            }
        } finally {
            cryptography.shutdown();
            parts.close();
        }
    }

    @Override
    public String roleName() {
        return "gateway";
    }

    private void trackLeadership() {
        boolean leader = sequencer.isLeader();
        if (leading && !leader) {
            parts.stateLoader.reset();
            parts.books.clear();
            parts.queries.onLeadershipLost();
            parts.quotas.onLeadershipLost();
            connections.forEach(connection -> connection.close(GoodbyeReason.NOT_LEADER));
        }
        if (leader != leading) {
            parts.disconnectTimers.clear();
        }
        leading = leader;
        if (leader) {
            parts.stateLoader.poll();
        }
    }

    /** A connection that is only told to try again costs as much as one that gets in, so most are not even begun. */
    private boolean isBackedUp() {
        return acceptor.waiting() > FEW_CONNECTIONS
                || parts.admission.logonsUnderWay() > limits.logons() + FEW_CONNECTIONS;
    }

    private int accept(long nowNanos) {
        ClientConnection connection = acceptor.accept();
        if (connection == null) {
            return 0;
        }
        if (!leading) {
            connection.close(GoodbyeReason.NOT_LEADER);
        }
        parts.admission.onLogonBegun(connection);
        connection.setHandler(
                new LogonHandler(connection, parts.admission, nodeKey, limits, counters, cryptography, nowNanos));
        connections.add(connection);
        return 1;
    }

    /** Starts with another connection each time, so that none has first call on a ring that is nearly full. */
    private int read(long nowNanos) {
        int count = connections.size();
        firstToRead = firstToRead + 1 < count ? firstToRead + 1 : 0;
        int work = 0;
        for (int i = 0; i < count; i++) {
            work += connections.get((firstToRead + i) % count).poll(nowNanos);
        }
        return work;
    }

    private int flush() {
        return flusher.flush(connections);
    }

    private void tick(long nowNanos) {
        for (int i = 0; i < connections.size(); i++) {
            connections.get(i).onTick(nowNanos);
            connections.get(i).link().flush();
        }
        releaseFinished(nowNanos);
        acceptor.onTick();
        connectionLimit.onTick();
        parts.capacity.onTick();
        parts.control.onTick();
        if (isReady()) {
            parts.disconnectTimers.onTick(nowNanos, isReconnecting);
        }
        copyDriverCounter(SystemCounterDescriptor.INVALID_PACKETS, CounterId.INVALID_DATAGRAMS);
        copyDriverCounter(SystemCounterDescriptor.RETRANSMITS_SENT, CounterId.RETRANSMITS);
        copyDriverCounter(SystemCounterDescriptor.ERRORS, CounterId.TRANSPORT_ERRORS);
        lastTickNanos = System.nanoTime();
    }

    private void releaseFinished(long nowNanos) {
        for (int i = connections.size() - 1; i >= 0; i--) {
            if (connections.get(i).isFinished(nowNanos)) {
                acceptor.release(connections.remove(i));
            }
        }
    }

    /** The driver's counters are in memory that is unmapped at the end, where no other thread may be reading. */
    private void copyDriverCounter(SystemCounterDescriptor from, CounterId to) {
        counters.set(to, transport.aeron().countersReader().getCounterValue(from.id()));
    }
}
