package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.aeron.cluster.service.ClusterClock;
import org.agrona.concurrent.EpochClock;

/**
 * Milliseconds since 1970 as of the member's start, and steady from there on. Aeron times its elections and sessions by
 * this, so setting the machine's clock neither causes nor delays a failover. Blocks are not dated by it.
 */
final class MonotonicClock implements ClusterClock, EpochClock {
    private final long startMillis = System.currentTimeMillis();
    private final long startNanos = System.nanoTime();

    @Override
    public long time() {
        return startMillis + NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    }
}
