package io.uncross.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Aeron;
import io.aeron.exceptions.AeronException;
import io.uncross.protocol.idle.BlockingIdleStrategy;
import io.uncross.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.IdleStrategy;

/**
 * An embedded Aeron media driver and the sessions that share it. It has no thread: nothing moves but in {@link #poll},
 * which should be called at least once a second. One thread at a time uses a connector and its sessions.
 */
public final class Connector implements AutoCloseable {
    private static final long CLOSING_PARK_NANOS = 200_000;
    private static final long SHORTEST_PAUSE_NANOS = MILLISECONDS.toNanos(1);
    private static final long LONGEST_CATCH_UP_NANOS = MILLISECONDS.toNanos(100);

    private final Transport transport = startTransport();
    private final List<Session> sessions = new ArrayList<>();
    private final LogonSlots slots = new LogonSlots();
    private long polledNanos = System.nanoTime();
    private boolean closed;

    /** Starts a session. It connects in the course of later polls, and takes requests at once. */
    public Session open(SessionOptions options, SessionListener listener) {
        if (closed) {
            throw new IllegalStateException("the connector is closed");
        }
        Session session = new Session(transport, slots, options, listener);
        sessions.add(session);
        return session;
    }

    /**
     * Sends what was offered and calls the listeners with what has come. After a pause it works off what has waited, for
     * no longer than the pause or 100 ms. Returns 0 if there was nothing to do.
     *
     * @throws SessionException if the thread is interrupted, which it stays. An interrupt that comes in the middle of a poll
     *     can stop the driver, and then each later poll throws too
     */
    public int poll() {
        requireRunning();
        long pauseNanos = System.nanoTime() - polledNanos;
        int work;
        try {
            work = pauseNanos < SHORTEST_PAUSE_NANOS ? turn() : catchUp(Math.min(pauseNanos, LONGEST_CATCH_UP_NANOS));
        } catch (AeronException e) {
            throw Thread.currentThread().isInterrupted() ? interrupted() : e;
        }
        polledNanos = System.nanoTime();
        return work;
    }

    /**
     * Makes what a program's loop can do between polls: {@code idle.idle(connector.poll())}. It blocks until the node sends
     * something, for at most 1 ms, and only yields while there is much to do.
     */
    public IdleStrategy idleStrategy() {
        return new BlockingIdleStrategy(transport.waiter());
    }

    /** Ends a wait of that strategy, or else the next. Any thread may call it. */
    public void wake() {
        transport.waiter().wake();
    }

    /** Closes every session, and waits a moment for the node to confirm it. It does so on an interrupted thread too. Not to be
     * called from a listener. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        boolean interrupted = Thread.interrupted();
        try (transport) {
            sessions.forEach(Session::close);
            while (!sessions.isEmpty() && isDriverRunning()) {
                interrupted |= Thread.interrupted();
                if (turn() == 0) {
                    LockSupport.parkNanos(CLOSING_PARK_NANOS);
                }
            }
        } catch (SessionException | AeronException e) {
            if (!Thread.currentThread().isInterrupted()) {
                throw e;
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    static SessionException interrupted() {
        return new SessionException("the thread was interrupted", null);
    }

    private static Transport startTransport() {
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
        return new Transport();
    }

    /** Aeron ends an agent that is interrupted at its work, and would wait for ever for that agent's answer. */
    private void requireRunning() {
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
        if (!closed && !isDriverRunning()) {
            throw new SessionException("the network driver has stopped, as an interrupt can make it", null);
        }
    }

    private boolean isDriverRunning() {
        Aeron aeron = transport.aeron();
        return !aeron.isClosed()
                && aeron.conductorAgentInvoker().isRunning()
                && aeron.context().driverAgentInvoker().isRunning();
    }

    /** A turn may read as little as one datagram, so a program that polls seldom would fall ever further behind. */
    private int catchUp(long allowedNanos) {
        long start = System.nanoTime();
        int total = 0;
        int work;
        do {
            work = turn();
            total += work;
        } while (work > 0 && System.nanoTime() - start < allowedNanos);
        return total;
    }

    private int turn() {
        int work = 0;
        for (int i = 0; i < sessions.size(); i++) {
            work += sessions.get(i).send();
        }
        work += transport.pollFor(sessions.size());
        requireRunning();
        for (int i = sessions.size() - 1; i >= 0; i--) {
            Session session = sessions.get(i);
            work += session.receive();
            if (session.isFinished()) {
                sessions.remove(i);
            }
        }
        return work;
    }
}
