package io.uncross.perf.latency;

import io.uncross.protocol.UncrossException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;

/** Drives a load from one thread, at a fixed rate or flat out. */
final class Pacer {
    private static final int SENDS_PER_POLL = 256;

    /** How far sending may fall behind the end of the schedule before the rest is given up. */
    private static final long OVERRUN_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final long SETTLE_SECONDS = 60;

    private final IdleStrategy idle;

    Pacer(IdleStrategy idle) {
        this.idle = idle;
    }

    LatencyRecorder atRate(LoadGenerator load, int rate, int warmUpSeconds, int seconds) {
        long total = (long) rate * (warmUpSeconds + seconds);
        LatencyRecorder recorder = new LatencyRecorder(rate, (long) rate * warmUpSeconds);
        load.start(recorder);
        long giveUpNanos = recorder.dueNanos(total) + OVERRUN_NANOS;
        long next = 0;
        for (long now = System.nanoTime(); next < total && now - giveUpNanos < 0; now = System.nanoTime()) {
            long first = next;
            long last = Math.min(total, first + SENDS_PER_POLL);
            while (next < last && recorder.dueNanos(next) - now <= 0 && load.send(next)) {
                recorder.record(LatencyKind.SENT, next++);
            }
            idle.idle(load.poll() + (int) (next - first));
        }
        while (next < total) {
            recorder.recordUnsent(next++);
        }
        settle(load);
        return recorder;
    }

    /** Messages a second, from the first send to the last answer. */
    double flatOut(LoadGenerator load, Duration length) {
        load.start(new LatencyRecorder(1, Long.MAX_VALUE));
        long start = System.nanoTime();
        long next = 0;
        while (System.nanoTime() - start < length.toNanos()) {
            long first = next;
            while (next < first + SENDS_PER_POLL && load.send(next)) {
                next++;
            }
            idle.idle(load.poll() + (int) (next - first));
        }
        settle(load);
        return next * 1e9 / (System.nanoTime() - start);
    }

    void settle(LoadGenerator load) {
        long start = System.nanoTime();
        while (!load.isSettled()) {
            if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(SETTLE_SECONDS)) {
                throw UncrossException.failed("answers were still missing after " + SETTLE_SECONDS + " seconds");
            }
            idle.idle(load.poll());
        }
    }
}
