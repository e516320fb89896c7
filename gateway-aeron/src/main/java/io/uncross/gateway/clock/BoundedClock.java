package io.uncross.gateway.clock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.engine.pipeline.LocalCounters;
import io.uncross.gateway.metrics.MetricSource;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.journal.log.LogThrottle;
import io.uncross.journal.log.NodeLog;
import java.time.Instant;
import org.agrona.concurrent.EpochClock;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemEpochClock;
import org.agrona.concurrent.SystemNanoClock;
import org.agrona.concurrent.status.AtomicCounter;

/**
 * Dates a node's blocks. It follows the wall clock, but no faster than the monotonic clock allows: in any span, block time
 * gains at most {@link #TOLERANCE_MILLIS} and a tenth of the span on it. So a wall clock that is wrong for a moment does no
 * harm, and one that was put right is caught up with.
 *
 * <p>Only the wall clock can say how long a node was stopped, so it is believed at the start.
 */
public final class BoundedClock implements EpochClock, MetricSource {
    static final long TOLERANCE_MILLIS = 2000;
    private static final long CATCH_UP_DIVISOR = 10;

    /** A restart or an upgrade takes less. */
    private static final long LONGEST_USUAL_STOP_SECONDS = 3600;

    private static final int LINES_PER_WINDOW = 2;

    private final EpochClock wallClock;
    private final NanoClock monotonicClock;
    private final LogThrottle log = new LogThrottle(LINES_PER_WINDOW);
    private final AtomicCounter leaps = LocalCounters.startingAt(0);
    private final AtomicCounter offsetSeconds = LocalCounters.startingAt(0);
    private final long startNanos;

    // The two clocks at the last reading. The monotonic one counts from the start.
    private long wallMillis;
    private long monotonicMillis;

    /** The latest that a block may be dated now. */
    private long limitMillis;

    private long blockSeconds;
    private boolean hasSeenBlocks;

    public BoundedClock(EpochClock wallClock, NanoClock monotonicClock) {
        this.wallClock = wallClock;
        this.monotonicClock = monotonicClock;
        startNanos = monotonicClock.nanoTime();
        wallMillis = wallClock.time();
        limitMillis = wallMillis + TOLERANCE_MILLIS;
    }

    public static BoundedClock ofSystem() {
        return new BoundedClock(SystemEpochClock.INSTANCE, SystemNanoClock.INSTANCE);
    }

    /** This node makes the blocks from now on. It is given the time of the exchange's last one, or 0 if it has had none. */
    public void continueAfter(long lastBlockSeconds) {
        readClocks();
        long gapSeconds = MILLISECONDS.toSeconds(wallMillis) - lastBlockSeconds;
        if (!hasSeenBlocks && lastBlockSeconds != 0) {
            noteStop(gapSeconds, lastBlockSeconds);
        }
        hasSeenBlocks = true;
        blockSeconds = lastBlockSeconds;
        limitMillis = Math.max(limitMillis, SECONDS.toMillis(lastBlockSeconds) + TOLERANCE_MILLIS);
        if (wallMillis - limitMillis > TOLERANCE_MILLIS) {
            leaps.incrementRelease();
            NodeLog.warn("the clock is " + MILLISECONDS.toSeconds(wallMillis - limitMillis)
                    + " s ahead of the exchange's time; block time catches up by at most 6 s a minute");
        }
    }

    /**
     * Another member has just begun a block. Should this one take over, it goes on from there, whatever its own wall clock
     * says. Blocks that are replayed from an old log say nothing of the present, and must not be given.
     */
    public void onBlockOfLeader(long seconds) {
        readClocks();
        if (seconds > blockSeconds) {
            blockSeconds = seconds;
            limitMillis = SECONDS.toMillis(seconds) + TOLERANCE_MILLIS;
        }
        hasSeenBlocks = true;
        publishOffset();
    }

    /** The time for a block that begins now. It may be before that of the last, which then stands. */
    @Override
    public long time() {
        readClocks();
        long millis = Math.min(wallMillis, limitMillis);
        if (MILLISECONDS.toSeconds(millis) > blockSeconds) {
            blockSeconds = MILLISECONDS.toSeconds(millis);
            limitMillis = Math.min(limitMillis, millis + TOLERANCE_MILLIS);
        }
        publishOffset();
        return millis;
    }

    @Override
    public void addTo(NodeMetrics metrics) {
        metrics.counter("clock_leaps", "Steps of the wall clock, and long stops.", leaps())
                .gauge("clock_offset_seconds", "How far the wall clock is ahead of block time.", offsetSeconds());
    }

    long leaps() {
        return leaps.get();
    }

    long offsetSeconds() {
        return offsetSeconds.get();
    }

    private void readClocks() {
        long before = NANOSECONDS.toMillis(monotonicClock.nanoTime() - startNanos);
        long wall = wallClock.time();
        long after = NANOSECONDS.toMillis(monotonicClock.nanoTime() - startNanos);
        if (after - before > TOLERANCE_MILLIS / 4) {
            return; // The thread was paused between the readings, which would look like a step.
        }
        long elapsed = after - monotonicMillis;
        long step = wall - wallMillis - elapsed;
        long catchUp = after / CATCH_UP_DIVISOR - monotonicMillis / CATCH_UP_DIVISOR;
        limitMillis += elapsed;
        limitMillis += Math.max(0, Math.min(catchUp, wall + TOLERANCE_MILLIS - limitMillis));
        wallMillis = wall;
        monotonicMillis = after;
        if (Math.abs(step) > TOLERANCE_MILLIS) {
            noteStep(step);
        }
    }

    private void publishOffset() {
        offsetSeconds.setRelease(MILLISECONDS.toSeconds(wallMillis) - blockSeconds);
    }

    private void noteStep(long millis) {
        leaps.incrementRelease();
        if (log.tryAdmit()) {
            log.warn("the clock leapt " + MILLISECONDS.toSeconds(Math.abs(millis)) + " s "
                    + (millis > 0 ? "ahead" : "back") + ", to " + Instant.ofEpochMilli(wallMillis)
                    + "; block time never goes back, and catches up by at most 6 s a minute");
        }
    }

    private void noteStop(long gapSeconds, long lastBlockSeconds) {
        String lastBlock = " the last block, of " + Instant.ofEpochSecond(lastBlockSeconds);
        if (gapSeconds > LONGEST_USUAL_STOP_SECONDS) {
            leaps.incrementRelease();
            NodeLog.warn("the clock is " + gapSeconds + " s past" + lastBlock
                    + "; block time follows it, and all that fell due meanwhile happens now");
        } else if (SECONDS.toMillis(-gapSeconds) > TOLERANCE_MILLIS) {
            leaps.incrementRelease();
            NodeLog.warn("the clock is " + -gapSeconds + " s behind" + lastBlock
                    + "; block time stands still until the clock has caught up");
        }
    }
}
