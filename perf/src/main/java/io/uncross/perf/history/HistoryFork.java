package io.uncross.perf.history;

import io.uncross.journal.History;
import io.uncross.replay.history.HistoryFollower;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The process that writes a journal's history, in a JVM like that of {@code uncross history}. Its arguments are the data
 * directory and two new databases, the first for a warm-up. It prints how many orders it wrote, and in how many nanoseconds.
 */
public final class HistoryFork {
    static final String RESULT = "history";
    /** The JVM compiles while these are written. */
    static final long WARM_UP_COMMANDS = 400_000;

    private HistoryFork() {}

    public static void main(String[] args) throws IOException {
        Path data = Path.of(args[0]);
        writeHistory(data, Path.of(args[1]), WARM_UP_COMMANDS);
        long start = System.nanoTime();
        long orders = writeHistory(data, Path.of(args[2]), Long.MAX_VALUE);
        System.out.println(RESULT + " " + orders + " " + (System.nanoTime() - start));
    }

    /** Returns how many orders it has written. */
    private static long writeHistory(Path data, Path file, long commands) throws IOException {
        try (HistoryFollower follower = HistoryFollower.open(History.open(data), file)) {
            while (!follower.isCaughtUp() && follower.position().sequence() < commands) {
                follower.poll();
            }
            return follower.orderCount();
        }
    }
}
