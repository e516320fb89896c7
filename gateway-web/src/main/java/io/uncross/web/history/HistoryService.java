package io.uncross.web.history;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.history.HistoryFollower;
import io.uncross.replay.history.HistoryReader;
import io.uncross.web.json.ApiException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a database of the journal up to date, and reads from it. After trouble it opens the database again by itself. */
public final class HistoryService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HistoryService.class);
    private static final int READERS = 2;
    private static final int MAX_READS_OF_VISITOR = 64;
    private static final int MAX_READS = 1024;
    private static final long CATCH_UP_NANOS = SECONDS.toNanos(2);
    private static final long RETRY_NANOS = SECONDS.toNanos(2);
    private static final long RECHECK_MILLIS = 5;

    private final History journal;
    private final Path file;
    private final Thread writer = new Thread(this::write, "uncross-web-history");
    private final ScheduledExecutorService reads =
            Executors.newScheduledThreadPool(READERS, new DefaultThreadFactory("uncross-web-read", true));
    private final Map<String, Integer> readsByVisitor = new HashMap<>();
    private volatile @Nullable OpenDatabase open;
    private volatile boolean closed;

    private record OpenDatabase(HistoryFollower follower, BlockingQueue<HistoryReader> readers) {}

    public HistoryService(History journal, Path file) {
        this.journal = journal;
        this.file = file;
        writer.setDaemon(true);
        writer.start();
    }

    /** The sequence in the journal that the database has reached. Empty while it cannot be read. */
    public OptionalLong position() {
        OpenDatabase database = open;
        return database == null
                ? OptionalLong.empty()
                : OptionalLong.of(database.follower.position().sequence());
    }

    /** Reads on another thread, once the database has reached the sequence or has had a moment to. */
    public <T> CompletableFuture<T> read(String visitor, long sequence, Function<HistoryReader, T> query) {
        beginRead(visitor);
        CompletableFuture<T> result = new CompletableFuture<>();
        long deadlineNanos = System.nanoTime() + CATCH_UP_NANOS;
        reads.execute(() -> readWhenDue(sequence, deadlineNanos, query, result));
        return result.whenComplete((rows, failure) -> endRead(visitor));
    }

    /** A replay that takes long is left behind, which loses nothing. */
    @Override
    public void close() {
        closed = true;
        reads.shutdownNow();
        LockSupport.unpark(writer);
        try {
            SECONDS.timedJoin(writer, 5);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void beginRead(String visitor) {
        if (readsByVisitor.getOrDefault(visitor, 0) >= MAX_READS_OF_VISITOR
                || readsByVisitor.values().stream().mapToInt(count -> count).sum() >= MAX_READS) {
            throw ApiException.tooMany("rate_limited", "too many reads of the history are under way");
        }
        readsByVisitor.merge(visitor, 1, Integer::sum);
    }

    private synchronized void endRead(String visitor) {
        readsByVisitor.computeIfPresent(visitor, (same, count) -> count == 1 ? null : count - 1);
    }

    private <T> void readWhenDue(
            long sequence, long deadlineNanos, Function<HistoryReader, T> query, CompletableFuture<T> result) {
        OpenDatabase database = open;
        if ((database == null || database.follower.position().sequence() < sequence)
                && System.nanoTime() - deadlineNanos < 0) {
            var unused = reads.schedule(
                    () -> readWhenDue(sequence, deadlineNanos, query, result), RECHECK_MILLIS, MILLISECONDS);
            return;
        }
        HistoryReader reader = database == null ? null : database.readers.poll();
        if (database == null || reader == null) {
            result.completeExceptionally(
                    ApiException.unavailable("history_unavailable", "the history database is being opened; try again"));
            return;
        }
        try {
            result.complete(query.apply(reader));
        } catch (RuntimeException e) {
            result.completeExceptionally(e);
        } finally {
            database.readers.add(reader);
        }
    }

    private void write() {
        String lastTrouble = "";
        while (!closed) {
            try (HistoryFollower follower = HistoryFollower.openOrRebuild(journal, file)) {
                follow(follower);
            } catch (IOException | RuntimeException e) {
                String trouble = ControlCharacters.escape(String.valueOf(e.getMessage()));
                if (!trouble.equals(lastTrouble)) {
                    LOG.error("the history has stopped, and will be tried again: {}", trouble);
                }
                lastTrouble = trouble;
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    private void follow(HistoryFollower follower) throws IOException {
        List<HistoryReader> readers = new ArrayList<>();
        try {
            while (readers.size() < READERS) {
                readers.add(HistoryReader.open(file));
            }
            open = new OpenDatabase(follower, new LinkedBlockingQueue<>(readers));
            while (!closed) {
                follower.poll();
                if (follower.isCaughtUp()) {
                    LockSupport.parkNanos(HistoryFollower.IDLE_TIME.toNanos());
                }
            }
        } finally {
            open = null;
            readers.forEach(HistoryReader::close);
        }
    }
}
