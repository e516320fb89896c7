package io.uncross.web.session;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.web.json.JsonValues;
import org.HdrHistogram.Histogram;

/** How long the node took to answer the requests of about the last minute, as seen from the gateway. */
public final class LatencyWindow {
    private static final long HALF_NANOS = SECONDS.toNanos(30);
    private static final int DIGITS = 2;

    private Histogram earlier = new Histogram(DIGITS);
    private Histogram current = new Histogram(DIGITS);
    private long turnedNanos = System.nanoTime();

    /** In microseconds. */
    public ObjectNode describe() {
        Histogram all = earlier.copy();
        all.setAutoResize(true);
        all.add(current);
        return JsonValues.object()
                .put("count", all.getTotalCount())
                .put("p50", all.getValueAtPercentile(50))
                .put("p99", all.getValueAtPercentile(99))
                .put("max", all.getMaxValue());
    }

    void record(long nanos) {
        current.recordValue(NANOSECONDS.toMicros(nanos));
    }

    void onTick(long nowNanos) {
        if (nowNanos - turnedNanos > HALF_NANOS) {
            turnedNanos = nowNanos;
            earlier = current;
            current = new Histogram(DIGITS);
        }
    }
}
