package io.uncross.perf.latency;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * The schedule of one run, and its latencies in nanoseconds. A latency counts from when a message was due, not from
 * when it was sent, so a stall is charged to every message that it held up.
 */
final class LatencyRecorder {
    private static final long LONGEST_NANOS = TimeUnit.HOURS.toNanos(1);

    private final int rate;

    private final Map<LatencyKind, Histogram> histograms = new EnumMap<>(LatencyKind.class);
    private final long warmUpMessages;
    private final long startNanos;
    private long unsent;

    /** The first message is due at once. */
    LatencyRecorder(int rate, long warmUpMessages) {
        this.rate = rate;
        this.warmUpMessages = warmUpMessages;
        for (LatencyKind measure : LatencyKind.values()) {
            histograms.put(measure, newHistogram());
        }
        startNanos = System.nanoTime();
    }

    static Histogram newHistogram() {
        return new Histogram(LONGEST_NANOS, 3);
    }

    /** NaN if nothing was recorded. */
    static double micros(Histogram histogram, double percentile) {
        return histogram.getTotalCount() == 0 ? Double.NaN : histogram.getValueAtPercentile(percentile) / 1e3;
    }

    long dueNanos(long message) {
        return startNanos + (long) (message * 1e9 / rate);
    }

    /** Records how long ago the message was due, unless it belongs to the warm-up. */
    void record(LatencyKind measure, long message) {
        if (message >= warmUpMessages) {
            of(measure).recordValue(Math.max(0, Math.min(System.nanoTime() - dueNanos(message), LONGEST_NANOS)));
        }
    }

    /** Counts a message that was never sent. It has waited at least until now, and leaving it out would flatter the result. */
    void recordUnsent(long message) {
        unsent++;
        record(LatencyKind.ACK, message);
    }

    /** How many messages were never sent, since the other end fell too far behind. */
    long unsent() {
        return unsent;
    }

    Histogram of(LatencyKind measure) {
        return Objects.requireNonNull(histograms.get(measure));
    }

    double medianMicros(LatencyKind measure) {
        return micros(of(measure), 50);
    }
}
