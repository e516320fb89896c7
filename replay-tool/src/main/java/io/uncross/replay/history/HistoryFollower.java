package io.uncross.replay.history;

import io.uncross.journal.DamageException;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.replay.EventContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Writes the durable part of a journal into a database, on an engine of its own. Each transaction holds the rows of
 * some commands together with the sequence of the last, so a kill loses no row and doubles none. One thread uses it,
 * and after an exception it must be closed.
 */
public final class HistoryFollower implements AutoCloseable {
    /** How long to wait after a {@link #poll()} that has caught up, so that transactions are not tiny. */
    public static final Duration IDLE_TIME = Duration.ofMillis(50);

    private static final int COMMANDS_PER_WRITE = 256;
    private static final int COMMANDS_PER_TRANSACTION = 100_000;
    private static final long COMMANDS_BETWEEN_RESUME_POINTS = 1_000_000;

    private final History history;
    private final Path file;
    private final Connection connection;
    private final EventContext context = new EventContext();
    private final HistoryRecorder recorder;
    private final ResumePoint resumePoint;
    private final Replay replay;
    private final long resumedFrom;
    private long mark;
    private volatile long durable;
    private volatile BlockMoment position;

    private HistoryFollower(History history, Path file, Connection connection, long resumeInterval)
            throws IOException, SQLException {
        this.history = history;
        this.file = file;
        this.connection = connection;
        position = HistoryFile.position(connection);
        long digest = HistoryFile.number(connection, "SELECT digest FROM progress");
        mark = history.durableSequence();
        durable = history.extent().sequence();
        if (durable < position.sequence()) {
            throw HistoryFile.otherHistory(
                    file, "it covers " + position.sequence() + " commands, and this journal has only " + durable);
        }
        recorder = new HistoryRecorder(connection, context);
        resumePoint = new ResumePoint(connection, resumeInterval);
        Replay shortcut = fromResumePoint();
        replay = shortcut != null ? shortcut : history.fromSnapshot(position.sequence(), replica -> true, durable);
        resumedFrom =
                shortcut != null ? resumePoint.sequence() : replay.replica().sequence();
        try {
            connection.commit();
            skipToPosition(replay);
            if (replay.replica().digest() != digest && position.sequence() > 0) {
                throw HistoryFile.otherHistory(file, "their events up to sequence " + position.sequence() + " differ");
            }
            context.attachTo(replay.replica());
        } catch (IOException | SQLException | RuntimeException e) {
            replay.close();
            throw e;
        }
    }

    /** Creates the database, or makes sure that it is of this journal and goes on where it ends. */
    public static HistoryFollower open(History history, Path file) throws IOException {
        return open(history, file, COMMANDS_BETWEEN_RESUME_POINTS);
    }

    /** The same for a file that a program keeps for itself: one of another history or release is built again. */
    public static HistoryFollower openOrRebuild(History history, Path file) throws IOException {
        try {
            return open(history, file);
        } catch (HistoryFile.OutdatedException outdated) {
            Files.delete(file);
            return open(history, file);
        }
    }

    static HistoryFollower open(History history, Path file, long resumeInterval) throws IOException {
        try {
            Connection connection = HistoryFile.openToWrite(file);
            try {
                return new HistoryFollower(history, file, connection, resumeInterval);
            } catch (IOException | SQLException | RuntimeException e) {
                connection.close();
                throw e;
            }
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** Writes one transaction of what has become durable, and returns how many commands it covers. */
    public int poll() throws IOException {
        findDurableEnd();
        int commands = (int) Math.min(durable - position.sequence(), COMMANDS_PER_TRANSACTION);
        try {
            if (commands > 0) {
                writeTransaction(commands);
            }
            return commands;
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** The last command that the database covers. Any thread may ask. */
    public BlockMoment position() {
        return position;
    }

    /** How far the journal was durable at the latest poll. Any thread may ask. */
    public long durableSequence() {
        return durable;
    }

    /** Whether the database covers all that was durable at the latest poll. */
    public boolean isCaughtUp() {
        return position.sequence() == durable;
    }

    /** How many orders the database has. */
    public long orderCount() {
        return recorder.orderCount();
    }

    /** The sequence of the state from which this run replayed. */
    long resumedFrom() {
        return resumedFrom;
    }

    @Override
    public void close() throws IOException {
        try (replay) {
            connection.close();
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** Null if a snapshot is nearer, or if the journal does not confirm the copy. The longer way then finds out why. */
    private @Nullable Replay fromResumePoint() throws IOException, SQLException {
        long copied = resumePoint.sequence();
        if (copied == 0
                || history.snapshots().stream()
                        .anyMatch(snapshot ->
                                snapshot.sequence() >= copied && snapshot.sequence() <= position.sequence())) {
            return null;
        }
        Replay shortcut = history.fromState(resumePoint.restore(), durable);
        boolean confirmed = false;
        try {
            skipToPosition(shortcut);
            confirmed = shortcut.digestsCompared() > 0;
        } catch (DamageException otherEvents) {
            return null;
        } finally {
            if (!confirmed) {
                shortcut.close();
            }
        }
        return confirmed ? shortcut : null;
    }

    private void skipToPosition(Replay from) throws IOException {
        while (from.replica().sequence() < position.sequence() && from.next()) {
            from.apply();
        }
    }

    private void findDurableEnd() throws IOException {
        long latest = history.durableSequence();
        if (latest < mark) {
            throw HistoryFile.otherHistory(file, "the journal has gone back from sequence " + mark + " to " + latest);
        }
        mark = latest;
        if (latest > durable) {
            replay.extendTo(latest);
            durable = latest;
        }
    }

    private void writeTransaction(int commands) throws IOException, SQLException {
        // This takes the lock, and shows whether another writer has been here.
        if (!updateProgress(position, 0)) {
            throw HistoryFile.otherWriter(file);
        }
        for (int count = 1; count <= commands && replay.next(); count++) {
            context.apply(replay);
            resumePoint.copyIfDue(replay.replica());
            if (count % COMMANDS_PER_WRITE == 0) {
                recorder.writeMost();
            }
        }
        recorder.writeAll();
        resumePoint.storeIfConfirmed(replay);
        BlockMoment reached = BlockMoment.of(context);
        updateProgress(reached, replay.replica().digest());
        connection.commit();
        position = reached;
    }

    private boolean updateProgress(BlockMoment reached, long digest) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement(
                "UPDATE progress SET time = ?, block = ?, sequence = ?, digest = ? WHERE sequence = ?")) {
            update.setLong(1, reached.time());
            update.setLong(2, reached.block());
            update.setLong(3, reached.sequence());
            update.setLong(4, digest);
            update.setLong(5, position.sequence());
            return update.executeUpdate() == 1;
        }
    }
}
