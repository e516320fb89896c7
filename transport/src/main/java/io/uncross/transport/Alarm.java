package io.uncross.transport;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Runs an action after a time that may be shorter than a millisecond. Its thread starts when it is first set. */
final class Alarm implements AutoCloseable {
    private static final long OFF = Long.MIN_VALUE;

    /** Setting it again for about the same moment does not disturb its thread. */
    private static final long SAME_MOMENT_NANOS = MICROSECONDS.toNanos(20);

    private final AtomicLong dueNanos = new AtomicLong(OFF);
    private final Thread thread = new Thread(this::run, "uncross-alarm");
    private final Runnable action;
    private boolean started;
    private volatile boolean closed;

    Alarm(Runnable action) {
        this.action = action;
        thread.setDaemon(true);
    }

    /** Replaces the time that was set before. One thread sets it. */
    void ringIn(long nanos) {
        long due = System.nanoTime() + nanos;
        long before = dueNanos.get();
        if (before != OFF && Math.abs(due - before) < SAME_MOMENT_NANOS) {
            return;
        }
        dueNanos.set(due);
        if (started) {
            LockSupport.unpark(thread);
        } else {
            started = true;
            thread.start();
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void run() {
        while (!closed) {
            long due = dueNanos.get();
            long left = due == OFF ? Long.MAX_VALUE : due - System.nanoTime();
            if (left > 0) {
                LockSupport.parkNanos(left);
            } else if (dueNanos.compareAndSet(due, OFF)) {
                action.run();
            }
        }
    }
}
