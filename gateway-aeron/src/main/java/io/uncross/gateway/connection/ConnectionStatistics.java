package io.uncross.gateway.connection;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

/** The age of a connection, and the count and the rate of its requests. */
public final class ConnectionStatistics {
    private static final long WINDOW_NANOS = SECONDS.toNanos(1);

    private final long openedNanos;
    private long requests;
    private long windowStartNanos;
    private long requestsAtWindowStart;
    private double requestsPerSecond;

    ConnectionStatistics(long nowNanos) {
        openedNanos = nowNanos;
        windowStartNanos = nowNanos;
    }

    public void onRequest() {
        requests++;
    }

    public long requests() {
        return requests;
    }

    public double requestsPerSecond() {
        return requestsPerSecond;
    }

    public long ageSeconds(long nowNanos) {
        return NANOSECONDS.toSeconds(nowNanos - openedNanos);
    }

    void onTick(long nowNanos) {
        long elapsed = nowNanos - windowStartNanos;
        if (elapsed >= WINDOW_NANOS) {
            requestsPerSecond = (double) (requests - requestsAtWindowStart) * WINDOW_NANOS / elapsed;
            requestsAtWindowStart = requests;
            windowStartNanos = nowNanos;
        }
    }
}
