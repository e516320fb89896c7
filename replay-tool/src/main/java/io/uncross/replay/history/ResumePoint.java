package io.uncross.replay.history;

import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.Replay;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the exchange's state in the database, so that a restart need not replay all that the tables cover. The
 * node's own snapshots may all be too late for that.
 *
 * <p>A replay from the copy says nothing about the journal before it, until it meets a digest that the journal has
 * recorded. So a copy is stored only once such a digest has followed it, and is trusted only if it meets one again.
 */
final class ResumePoint {
    static final String CREATE_TABLE = "CREATE TABLE resume_point (sequence INTEGER, digest INTEGER, state BLOB)";

    /** A larger state is left to the node's snapshots. */
    private static final long MAX_STATE_BYTES = 1L << 30;

    /** A larger state is copied less often, so that copying takes a small share of the time. */
    private static final long STATE_BYTES_PER_COMMAND = 100;

    private final Connection connection;
    private final long minCommandsBetween;
    private long sequence;
    private long digest;
    private byte @Nullable [] unstored;

    ResumePoint(Connection connection, long minCommandsBetween) throws SQLException {
        this.connection = connection;
        this.minCommandsBetween = minCommandsBetween;
        sequence = HistoryFile.number(connection, "SELECT sequence FROM resume_point");
    }

    /** Of the latest copy, or 0. */
    long sequence() {
        return sequence;
    }

    Replica restore() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT sequence, digest, state FROM resume_point")) {
            row.next();
            return new Replica(new ByteArrayInputStream(row.getBytes(3)), row.getLong(1), row.getLong(2));
        }
    }

    void copyIfDue(Replica replica) {
        long since = replica.sequence() - sequence;
        if (since < minCommandsBetween || replica.blockOpen() || unstored != null) {
            return;
        }
        if (replica.stateBytes() <= Math.min(MAX_STATE_BYTES, since * STATE_BYTES_PER_COMMAND)) {
            ByteArrayOutputStream state = new ByteArrayOutputStream();
            replica.writeState(state);
            unstored = state.toByteArray();
            sequence = replica.sequence();
            digest = replica.digest();
        }
    }

    void storeIfConfirmed(Replay replay) throws SQLException {
        if (unstored != null && replay.lastDigestSequence() > sequence) {
            try (PreparedStatement store = connection.prepareStatement(
                    "REPLACE INTO resume_point (rowid, sequence, digest, state) VALUES (1, ?, ?, ?)")) {
                store.setLong(1, sequence);
                store.setLong(2, digest);
                store.setBytes(3, unstored);
                store.executeUpdate();
            }
            unstored = null;
        }
    }
}
