package io.uncross.journal.log;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.protocol.io.ControlCharacters;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Logs one line for each event, with control characters escaped, so that a user's text can neither forge a line nor steer
 * a terminal. The caller never waits: a standard error that nobody reads must not stop trading.
 */
public final class NodeLog {
    private static final int QUEUED_LINES = 4096;
    private static final int MAX_LINE_LENGTH = 2000;
    private static final Logger LOG = LoggerFactory.getLogger(NodeLog.class);
    private static final AtomicLong DROPPED = new AtomicLong();
    private static final ThreadPoolExecutor WRITER = new ThreadPoolExecutor(
            1,
            1,
            0,
            SECONDS,
            new ArrayBlockingQueue<>(QUEUED_LINES),
            NodeLog::newWriterThread,
            (line, writer) -> DROPPED.incrementAndGet());

    private static volatile boolean muted;

    private NodeLog() {}

    public static void info(String message) {
        log(Level.INFO, message);
    }

    public static void warn(String message) {
        log(Level.WARN, message);
    }

    /** Drops the lines of all threads while the task runs. */
    public static <T> T whileMuted(Supplier<T> task) {
        muted = true;
        try {
            return task.get();
        } finally {
            muted = false;
        }
    }

    /** How many lines were lost because the log's reader fell behind. */
    public static long droppedLines() {
        return DROPPED.get();
    }

    /** Waits until the lines so far are written, for at most a second. */
    public static void flush() {
        CompletableFuture.runAsync(() -> {}, WRITER)
                .completeOnTimeout(null, 1, SECONDS)
                .join();
    }

    private static void log(Level level, String message) {
        if (muted) {
            return;
        }
        String line = message.length() > MAX_LINE_LENGTH ? message.substring(0, MAX_LINE_LENGTH) + "..." : message;
        WRITER.execute(() -> LOG.atLevel(level).log(ControlCharacters.escape(line)));
    }

    private static Thread newWriterThread(Runnable task) {
        Thread thread = new Thread(task, "uncross-log");
        thread.setDaemon(true);
        return thread;
    }
}
