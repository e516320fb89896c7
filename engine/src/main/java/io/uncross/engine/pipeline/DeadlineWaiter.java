package io.uncross.engine.pipeline;

import io.uncross.protocol.idle.Waiter;
import java.util.function.LongSupplier;

/** Cuts each wait short at a deadline, which it is given as the nanoseconds that are left. */
record DeadlineWaiter(Waiter waiter, LongSupplier nanosLeft) implements Waiter {
    @Override
    public void await(long nanos) {
        waiter.await(Math.min(nanos, nanosLeft.getAsLong()));
    }

    @Override
    public void wake() {
        waiter.wake();
    }
}
