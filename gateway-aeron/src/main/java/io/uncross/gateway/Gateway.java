package io.uncross.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.driver.status.SystemCounterDescriptor;
import io.uncross.engine.pipeline.EventPublisher;
import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.session.Handshake;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.Address;
import io.uncross.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;

/**
 * All of a node's dealings with clients, on one thread that never waits: as an agent it reads requests and offers them
 * to a {@link Sequencer}, and as a publisher it turns released events into reports and market data.
 */
public final class Gateway implements Agent, EventPublisher {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(100);
    private static final long CLOSING_NAP_NANOS = MILLISECONDS.toNanos(1);

    private final Transport transport;
    private final GatewayCounters counters = new GatewayCounters();
    private final ExecutorService cryptography = daemon("uncross-logon");
    private final ExecutorService history = daemon("uncross-history");
    private final List<ClientConnection> connections = new ArrayList<>();
    private final ConnectionAcceptor acceptor;
    private final Services services;
    private final DisconnectTimers absences;
    private final ReportRecovery catchUps;
    private final EventDispatcher dispatcher;
    private final LongPredicate isReturning;
    private boolean leading;
    private boolean askedForState;
    private boolean closed;
    private int firstToRead;
    private long tickNanos;

    /**
     * Binds the port of the address and the next one.
     *
     * @throws UncrossException if it cannot
     */
    public Gateway(Address listen, GatewayLimits limits, Sequencer sequencer) {
        transport = new Transport();
        try {
            acceptor = new ConnectionAcceptor(transport, listen, counters);
        } catch (RuntimeException e) {
            transport.close();
            throw e;
        }
        InputEncoder inputs = new InputEncoder(sequencer);
        absences = new DisconnectTimers(inputs, limits);
        SessionRegistry roster = new SessionRegistry(limits, counters, absences);
        RequestValidator screen = new RequestValidator(sequencer.hasBlockClock());
        MarketDataPublisher feed = new MarketDataPublisher(inputs, limits, counters);
        services = new Services(sequencer, limits, counters, inputs, screen, new KeyCache(), roster, feed);
        RecentEvents recent = new RecentEvents(limits.historyBytes);
        catchUps = new ReportRecovery(services, recent, history);
        dispatcher = new EventDispatcher(services, transport, recent, catchUps, absences);
        isReturning = stream -> roster.ofStream(stream) != null;
        cryptography.execute(Handshake::new); // Loads the classes before the first client has to wait for them.
    }

    /** Where clients connect, with the port that was chosen for port 0. */
    public Address address() {
        return acceptor.address();
    }

    public GatewayCounters counters() {
        return counters;
    }

    /** Whether it admits sessions. Any thread may ask. */
    public boolean isReady() {
        return services.roster().isReady();
    }

    /** Whether an event that it was given has shown this key, live or revoked. Only its own thread may ask. */
    public boolean knows(VerifyingKey key) {
        return services.keys().find(key) != null;
    }

    /** Whether its thread has run lately. Any thread may ask. */
    public boolean isResponsive() {
        return System.nanoTime() - counters.counts.get(Count.ALIVE_AT_NANOS) < services.limits().silenceNanos;
    }

    @Override
    public int doWork() {
        int work = transport.poll();
        long nowNanos = transport.nowNanos();
        followLead();
        work += accept(nowNanos) + read(nowNanos);
        services.feed().poll(nowNanos);
        catchUps.poll();
        if (nowNanos >= tickNanos) {
            tickNanos = nowNanos + TICK_NANOS;
            tick(nowNanos);
        }
        return work + flush();
    }

    @Override
    public boolean onInput(long sequence, long tag, DirectBuffer buffer, int offset, int length) {
        dispatcher.onInput(sequence, buffer, offset);
        return true;
    }

    @Override
    public boolean onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        dispatcher.onEvent(audience, buffer, offset, length);
        return true;
    }

    @Override
    public void onBatchEnd() {
        flush();
    }

    /** Sends what is left and says goodbye, for at most a second. The clients' streams stay open for a restart. */
    @Override
    public void onClose() {
        if (closed) {
            return;
        }
        closed = true;
        services.roster().setReady(false);
        try (transport;
                acceptor) {
            for (ClientConnection connection : connections) {
                connection.onTick(transport.nowNanos()); // Its heartbeat carries the final position.
                connection.close(GoodbyeReason.SHUTTING_DOWN);
            }
            while (!connections.isEmpty()) {
                if (transport.poll() + read(transport.nowNanos()) + flush() == 0) {
                    LockSupport.parkNanos(CLOSING_NAP_NANOS);
                }
                releaseGone(transport.nowNanos());
            }
        } finally {
            cryptography.shutdown();
            history.shutdown();
        }
    }

    @Override
    public String roleName() {
        return "gateway";
    }

    /** A new leader first asks the engine for what it has not seen happen. The second answer makes it ready. */
    private void followLead() {
        boolean leader = services.sequencer().isLeader();
        if (leading && !leader) {
            askedForState = false;
            services.roster().setReady(false);
            services.feed().onLeadLost();
            connections.forEach(connection -> connection.close(GoodbyeReason.NOT_LEADER));
        }
        if (leader != leading) {
            absences.clear();
        }
        leading = leader;
        if (leader && !askedForState) {
            askedForState = services.inputs().listNames() && services.inputs().listKeys();
        }
    }

    private int accept(long nowNanos) {
        ClientConnection connection = acceptor.accept();
        if (connection == null) {
            return 0;
        }
        if (!leading || !services.roster().hasRoomForLogon()) {
            connection.close(leading ? GoodbyeReason.BUSY : GoodbyeReason.NOT_LEADER);
        }
        connection.enter(new LogonHandler(connection, services, cryptography, nowNanos));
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
        int work = 0;
        for (int i = 0; i < connections.size(); i++) {
            work += connections.get(i).link.flush();
        }
        return work;
    }

    private void tick(long nowNanos) {
        for (int i = 0; i < connections.size(); i++) {
            connections.get(i).onTick(nowNanos);
        }
        releaseGone(nowNanos);
        acceptor.onTick();
        if (isReady()) {
            absences.onTick(nowNanos, isReturning);
        }
        copy(SystemCounterDescriptor.INVALID_PACKETS, Count.INVALID_DATAGRAMS);
        copy(SystemCounterDescriptor.RETRANSMITS_SENT, Count.RETRANSMITS);
        copy(SystemCounterDescriptor.ERRORS, Count.TRANSPORT_ERRORS);
        counters.counts.set(Count.ALIVE_AT_NANOS, System.nanoTime());
    }

    private void releaseGone(long nowNanos) {
        for (int i = connections.size() - 1; i >= 0; i--) {
            if (connections.get(i).isGone(nowNanos)) {
                acceptor.release(connections.remove(i));
            }
        }
    }

    /** The driver's counters are in memory that is unmapped at the end, where no other thread may be reading. */
    private void copy(SystemCounterDescriptor from, Count to) {
        counters.counts.set(to, transport.aeron().countersReader().getCounterValue(from.id()));
    }

    private static ExecutorService daemon(String name) {
        return Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }
}
