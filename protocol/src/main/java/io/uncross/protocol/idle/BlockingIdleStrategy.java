package io.uncross.protocol.idle;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;
import org.agrona.concurrent.YieldingIdleStrategy;

/**
 * Blocks while work is sparse, and polls while it is dense. Waking a thread takes longer than answering an order, so
 * under load the thread stays awake. But polling through long pauses would cost a whole core at any rate.
 */
public final class BlockingIdleStrategy implements IdleStrategy {
    /** Whatever wakes nobody, such as a timer of the network driver, is seen to after this long. */
    static final long MAX_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** A pause of this length shows that work is sparse. */
    static final long LONG_PAUSE_NANOS = TimeUnit.MICROSECONDS.toNanos(250);

    /** Work is dense once there has been no long pause for this long. */
    static final long DENSE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final Waiter waiter;
    private final NanoClock clock;
    private boolean pausing;
    private long pauseStartNanos;
    private long sparseUntilNanos;

    public BlockingIdleStrategy(Waiter waiter) {
        this(waiter, SystemNanoClock.INSTANCE);
    }

    BlockingIdleStrategy(Waiter waiter, NanoClock clock) {
        this.waiter = waiter;
        this.clock = clock;
        sparseUntilNanos = clock.nanoTime() + DENSE_NANOS;
    }

    @Override
    public void idle(int work) {
        if (work > 0) {
            reset();
        } else {
            idle();
        }
    }

    @Override
    public void idle() {
        long now = clock.nanoTime();
        if (!pausing) {
            pausing = true;
            pauseStartNanos = now;
        }
        noteIfLong(now);
        if (now - sparseUntilNanos < 0) {
            waiter.await(MAX_WAIT_NANOS);
        } else {
            YieldingIdleStrategy.INSTANCE.idle();
        }
    }

    @Override
    public void reset() {
        if (pausing) {
            pausing = false;
            noteIfLong(clock.nanoTime());
        }
    }

    private void noteIfLong(long now) {
        if (now - pauseStartNanos >= LONG_PAUSE_NANOS) {
            sparseUntilNanos = now + DENSE_NANOS;
        }
    }
}
