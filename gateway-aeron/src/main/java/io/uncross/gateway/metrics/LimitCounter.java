package io.uncross.gateway.metrics;

import io.uncross.engine.pipeline.LocalCounters;
import io.uncross.journal.log.LogThrottle;
import org.agrona.concurrent.status.AtomicCounter;

/** Counts and logs the times that one limit was reached. The gateway's thread writes, and any may read. */
public final class LimitCounter {
    private static final int LINES_PER_WINDOW = 2;

    private final String name;
    private final AtomicCounter count = LocalCounters.startingAt(0);
    private final LogThrottle log = new LogThrottle(LINES_PER_WINDOW);

    LimitCounter(String name) {
        this.name = name;
    }

    /** The limit was reached by the node as a whole. */
    public void onReached() {
        count.incrementRelease();
        if (log.tryAdmit()) {
            log.warn("limit reached: " + name);
        }
    }

    /** The client is turned into text only if the line is written. */
    public void onReachedBy(Described client) {
        count.incrementRelease();
        if (log.tryAdmit()) {
            log.warn("limit reached: " + name + ", by " + client.describe());
        }
    }

    public long count() {
        return count.get();
    }

    String name() {
        return name;
    }

    /** A connection or a session, as the log names it. */
    @FunctionalInterface
    public interface Described {
        String describe();
    }
}
