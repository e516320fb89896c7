package io.uncross.replay.history;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Has SQLite store one batch of rows on a thread of its own, while the replay makes the next. */
final class BackgroundWriter implements AutoCloseable {
    /** Statements that touch nothing which the replay still uses. */
    @FunctionalInterface
    interface SqlWork {
        void run() throws SQLException;
    }

    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread writer = new Thread(task, "uncross-sqlite");
        writer.setDaemon(true);
        return writer;
    });
    private CompletableFuture<@Nullable SQLException> latest = CompletableFuture.completedFuture(null);

    /** Waits for the batch before, and throws what that threw. */
    void start(List<SqlWork> batch) throws SQLException {
        await();
        latest = CompletableFuture.supplyAsync(() -> run(batch), thread);
    }

    void await() throws SQLException {
        SQLException failure = latest.join();
        if (failure != null) {
            throw failure;
        }
    }

    /** Afterwards the connection is no longer in use here. */
    @Override
    public void close() {
        latest.exceptionally(reportedByAwait -> null).join();
        thread.shutdown();
    }

    private static @Nullable SQLException run(List<SqlWork> batch) {
        try {
            for (SqlWork work : batch) {
                work.run();
            }
            return null;
        } catch (SQLException e) {
            return e;
        }
    }
}
