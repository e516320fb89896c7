package io.uncross.journal.log;

import static java.util.concurrent.TimeUnit.SECONDS;

/**
 * Bounds the lines of one kind that a stranger can make the node write. Call {@link #tryAdmit()} before making a line, so
 * that a line which is left out costs no allocation. One thread uses it.
 */
public final class LogThrottle {
    private static final long WINDOW_NANOS = SECONDS.toNanos(10);

    private final int linesPerWindow;
    private long windowStartNanos = System.nanoTime();
    private int admitted;
    private long omitted;

    /** It admits this many lines in each 10 s. */
    public LogThrottle(int linesPerWindow) {
        this.linesPerWindow = linesPerWindow;
    }

    /** Counts an event, and tells whether its line may be written. */
    public boolean tryAdmit() {
        long nowNanos = System.nanoTime();
        if (nowNanos - windowStartNanos >= WINDOW_NANOS) {
            windowStartNanos = nowNanos;
            admitted = 0;
        }
        if (admitted == linesPerWindow) {
            omitted++;
            return false;
        }
        admitted++;
        return true;
    }

    public void info(String message) {
        NodeLog.info(message + takeOmitted());
    }

    public void warn(String message) {
        NodeLog.warn(message + takeOmitted());
    }

    private String takeOmitted() {
        String note = omitted == 0 ? "" : " (" + omitted + " more lines of this kind were left out)";
        omitted = 0;
        return note;
    }
}
