package io.uncross.cli.options;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.YieldingIdleStrategy;

/** What a thread does when it has no work. */
public enum IdleMode {
    /** A thread that has nothing to block on, as in a cluster member, backs off instead. */
    BLOCK,
    BACKOFF,
    YIELD,
    SPIN;

    public IdleStrategy strategy() {
        return switch (this) {
            case BLOCK, BACKOFF -> new BackoffIdleStrategy(100, 20, 10_000, TimeUnit.MILLISECONDS.toNanos(1));
            case YIELD -> YieldingIdleStrategy.INSTANCE;
            case SPIN -> BusySpinIdleStrategy.INSTANCE;
        };
    }
}
