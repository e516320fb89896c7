package io.uncross.protocol.idle;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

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

    /** A yield of this length gave the core to a thread that does not give it back, such as the compiler's. */
    static final long LOST_CORE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** For this long after that it blocks, since a thread that wakes gets its core at once. */
    static final long CONTENDED_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Waiter waiter;
    private final NanoClock clock;
    private final Runnable yielding;
    private boolean pausing;
    private long pauseStartNanos;
    private long blockUntilNanos;

    public BlockingIdleStrategy(Waiter waiter) {
        this(waiter, SystemNanoClock.INSTANCE, Thread::yield);
    }

    BlockingIdleStrategy(Waiter waiter, NanoClock clock, Runnable yielding) {
        this.yielding = yielding;
        this.waiter = waiter;
        this.clock = clock;
        blockUntilNanos = clock.nanoTime() + DENSE_NANOS;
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
        if (now - blockUntilNanos < 0) {
            waiter.await(MAX_WAIT_NANOS);
        } else {
            poll(now);
        }
    }

    @Override
    public void reset() {
        if (pausing) {
            pausing = false;
            noteIfLong(clock.nanoTime());
        }
    }

    private void poll(long now) {
        yielding.run();
        long after = clock.nanoTime();
        if (after - now >= LOST_CORE_NANOS) {
            blockUntil(after + CONTENDED_NANOS);
        }
    }

    private void blockUntil(long nanos) {
        if (nanos - blockUntilNanos > 0) {
            blockUntilNanos = nanos;
        }
    }

    private void noteIfLong(long now) {
        if (now - pauseStartNanos >= LONG_PAUSE_NANOS) {
            blockUntil(now + DENSE_NANOS);
        }
    }
}
