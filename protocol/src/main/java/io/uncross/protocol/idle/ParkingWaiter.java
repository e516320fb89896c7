package io.uncross.protocol.idle;

import java.util.concurrent.locks.LockSupport;

/** For a thread whose work all comes from other threads. */
public final class ParkingWaiter implements Waiter {
    private final Thread thread;

    public ParkingWaiter(Thread thread) {
        this.thread = thread;
    }

    @Override
    public void await(long nanos) {
        LockSupport.parkNanos(nanos);
    }

    @Override
    public void wake() {
        LockSupport.unpark(thread);
    }
}
