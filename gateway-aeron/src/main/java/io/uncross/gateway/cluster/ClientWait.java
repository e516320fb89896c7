package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Aeron;
import io.aeron.exceptions.AeronException;
import io.aeron.exceptions.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits on the thread that runs an Aeron client's conductor. */
final class ClientWait {
    private static final long PARK_NANOS = MILLISECONDS.toNanos(1);

    private ClientWait() {}

    /** Throws an {@link AeronException} when the time is up, or the thread is interrupted. */
    static void until(Aeron aeron, long timeoutNanos, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > timeoutNanos
                    || Thread.currentThread().isInterrupted()) {
                throw new TimeoutException("an archive did not answer in time");
            }
            aeron.conductorAgentInvoker().invoke();
            LockSupport.parkNanos(PARK_NANOS);
        }
    }
}
