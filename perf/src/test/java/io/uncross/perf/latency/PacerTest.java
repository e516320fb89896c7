package io.uncross.perf.latency;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.junit.jupiter.api.Test;

class PacerTest {
    private static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(800);

    /** Takes nothing at first, and from then on answers at once. */
    private static final class StallingLoad implements LoadGenerator {
        private LatencyRecorder recorder;

        @Override
        public void start(LatencyRecorder run) {
            recorder = run;
        }

        @Override
        public boolean send(long message) {
            boolean awake = System.nanoTime() - recorder.dueNanos(0) >= STALL_NANOS;
            if (awake) {
                recorder.record(LatencyKind.ACK, message);
            }
            return awake;
        }

        @Override
        public int poll() {
            return 0;
        }

        @Override
        public boolean isSettled() {
            return true;
        }

        @Override
        public void close() {}
    }

    @Test
    void aStallIsChargedToEveryMessageThatWasDueDuringIt() {
        LatencyRecorder recorder = new Pacer(new BackoffIdleStrategy()).atRate(new StallingLoad(), 1000, 0, 1);

        assertThat(recorder.of(LatencyKind.ACK).getTotalCount()).isEqualTo(1000);
        assertThat(recorder.medianMicros(LatencyKind.ACK)).isGreaterThan(295_000);
    }
}
