package io.uncross.client;

import io.uncross.protocol.OutOfMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The thread that polls one connector for the clients that share it. It ends with the last of them. */
final class ClientThread {
    private final Connector connector = new Connector();
    private final Queue<AsyncSession> joining = new ConcurrentLinkedQueue<>();
    private final List<AsyncSession> sessions = new ArrayList<>();
    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();
    private final IdleStrategy idle;
    private final Thread thread = new Thread(this::run, "uncross-client");
    private boolean ending;

    ClientThread(Function<Connector, IdleStrategy> idling) {
        idle = idling.apply(connector);
        thread.setDaemon(true);
    }

    synchronized void add(AsyncSession session) {
        if (ending) {
            throw new IllegalStateException("the client is closed");
        }
        joining.add(session);
        if (thread.getState() == Thread.State.NEW) {
            thread.start();
        }
    }

    /** Wakes the thread if it is blocked or parked. */
    void wake() {
        connector.wake();
        LockSupport.unpark(thread);
    }

    boolean isCurrent() {
        return Thread.currentThread() == thread;
    }

    /** Completes after the logouts and the driver's cleaning up if no client is left, and otherwise at once. */
    CompletableFuture<@Nullable Void> endIfEnding() {
        return isEnding() ? end : CompletableFuture.completedFuture(null);
    }

    private synchronized boolean isEnding() {
        return ending;
    }

    private void run() {
        try (connector) {
            do {
                idle.idle(openNewSession() + pollSessions() + connector.poll());
            } while (!isEnding());
        } catch (RuntimeException | Error e) {
            OutOfMemory.exitIfCauseOf(e);
            synchronized (this) {
                ending = true;
            }
            sessions.addAll(joining);
            sessions.forEach(session -> session.abandon(e));
        } finally {
            end.complete(null);
        }
    }

    private int openNewSession() {
        AsyncSession session = joining.poll();
        if (session == null) {
            return 0;
        }
        sessions.add(session);
        session.open(connector);
        return 1;
    }

    private int pollSessions() {
        int work = 0;
        for (int i = sessions.size() - 1; i >= 0; i--) {
            AsyncSession session = sessions.get(i);
            work += session.poll();
            if (session.isDone()) {
                sessions.remove(i);
                synchronized (this) {
                    ending = sessions.isEmpty() && joining.isEmpty();
                }
                session.abandon(new IllegalStateException("the client is closed"));
            }
        }
        return work;
    }
}
