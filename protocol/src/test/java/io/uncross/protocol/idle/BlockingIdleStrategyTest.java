package io.uncross.protocol.idle;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BlockingIdleStrategyTest implements Waiter {
    private static final long STEP_NANOS = 10_000;
    private long now;
    private int waits;
    private long yieldNanos;
    private final BlockingIdleStrategy idle = new BlockingIdleStrategy(this, () -> now, () -> now += yieldNanos);

    @Override
    public void await(long nanos) {
        assertThat(nanos).isEqualTo(1_000_000);
        waits++;
    }

    @Override
    public void wake() {}

    @Test
    void sparseWorkIsNeverPolledForThoughItComesInSeveralSteps() {
        for (int order = 0; order < 100; order++) {
            assertThat(waitsInPauseOf(800)).isEqualTo(80);
            assertThat(waitsInPauseOf(100)).isEqualTo(10);
        }
    }

    @Test
    void denseWorkIsPolledForUntilAPauseIsLong() {
        for (int order = 0; order < 40; order++) {
            assertThat(waitsInPauseOf(50)).isEqualTo(5);
        }
        assertThat(waitsInPauseOf(50)).isZero();
        assertThat(waitsInPauseOf(240)).isZero();
        assertThat(waitsInPauseOf(1000)).as("all but the first 250 µs").isEqualTo(75);
        assertThat(waitsInPauseOf(50)).isEqualTo(5);
    }

    @Test
    void aThreadThatLosesItsCoreByYieldingBlocksForAWhile() {
        for (int order = 0; order < 40; order++) {
            waitsInPauseOf(50);
        }
        yieldNanos = 3_000_000;
        assertThat(waitsInPauseOf(10)).isZero();
        yieldNanos = 0;
        for (int order = 0; order < 999; order++) {
            assertThat(waitsInPauseOf(50)).isEqualTo(5);
        }
        waitsInPauseOf(50);
        assertThat(waitsInPauseOf(50)).isZero();
    }

    private int waitsInPauseOf(int micros) {
        waits = 0;
        for (long end = now + micros * 1000L; now < end; now += STEP_NANOS) {
            idle.idle(0);
        }
        idle.idle(1);
        return waits;
    }
}
