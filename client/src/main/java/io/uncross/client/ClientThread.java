package io.uncross.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The thread that polls one connector for the clients that share it. It ends with the last of them. */
final class ClientThread {
    private final Connector connector = new Connector();
    private final Queue<AsyncSession> joining = new ConcurrentLinkedQueue<>();
    private final List<AsyncSession> desks = new ArrayList<>();
    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();
    private final IdleStrategy idle;
    private final Thread thread = new Thread(this::run, "uncross-client");
    private boolean ending;

    ClientThread(IdleStrategy idle) {
        this.idle = idle;
        thread.setDaemon(true);
    }

    synchronized void add(AsyncSession desk) {
        if (ending) {
            throw new IllegalStateException("the client is closed");
        }
        joining.add(desk);
        if (thread.getState() == Thread.State.NEW) {
            thread.start();
        }
    }

    /** Cuts a nap short. */
    void wake() {
        LockSupport.unpark(thread);
    }

    boolean isCurrent() {
        return Thread.currentThread() == thread;
    }

    /** Waits for the logouts and the driver's cleaning up, if no client is left. */
    void awaitIfEnding() {
        if (isEnding()) {
            end.join();
        }
    }

    private synchronized boolean isEnding() {
        return ending;
    }

    private void run() {
        try (connector) {
            do {
                idle.idle(admit() + serve() + connector.poll());
            } while (!isEnding());
        } catch (RuntimeException | Error e) {
            synchronized (this) {
                ending = true;
            }
            desks.addAll(joining);
            desks.forEach(desk -> desk.abandon(e));
        } finally {
            end.complete(null);
        }
    }

    private int admit() {
        AsyncSession desk = joining.poll();
        if (desk == null) {
            return 0;
        }
        desks.add(desk);
        desk.open(connector);
        return 1;
    }

    private int serve() {
        int work = 0;
        for (int i = desks.size() - 1; i >= 0; i--) {
            AsyncSession desk = desks.get(i);
            work += desk.poll();
            if (desk.isDone()) {
                desks.remove(i);
                synchronized (this) {
                    ending = desks.isEmpty() && joining.isEmpty();
                }
                desk.abandon(new IllegalStateException("the client is closed"));
            }
        }
        return work;
    }
}
