package io.uncross.replay.history;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Holds a table's new rows until they are written. Until then they can still be changed. */
final class RowAppender<R extends HistoryRow> {

    private final SqlTable<R> table;
    private final PreparedStatement insert;
    private final List<R> waiting = new ArrayList<>();
    private final @Nullable AccountIndex index;
    private long lastWritten;

    RowAppender(Connection connection, SqlTable<R> table) throws SQLException {
        this.table = table;
        insert = connection.prepareStatement(table.insertSql());
        index = table.isListed() ? new AccountIndex(connection, table.name) : null;
        lastWritten = HistoryFile.number(connection, "SELECT max(id) FROM " + table.name);
    }

    long nextId() {
        return lastWritten + waiting.size() + 1;
    }

    void add(R row) {
        if (row.id() != nextId()) {
            throw new IllegalStateException(table.name + " gets the id " + row.id() + " in place of " + nextId());
        }
        waiting.add(row);
    }

    /** Returns false if the row has been written already. */
    boolean changeIfWaiting(long id, UnaryOperator<R> change) {
        if (id <= lastWritten) {
            return false;
        }
        int at = (int) (id - lastWritten - 1);
        waiting.set(at, change.apply(waiting.get(at)));
        return true;
    }

    void writeAllBut(int newest) throws SQLException {
        List<R> due = waiting.subList(0, Math.max(0, waiting.size() - newest));
        for (R row : due) {
            table.bind(insert, row);
            insert.addBatch();
            if (index != null) {
                index.add(table.listedAccountOf(row), row.id());
            }
        }
        insert.executeLargeBatch();
        lastWritten += due.size();
        due.clear();
    }

    /** Completes the table for the end of a transaction. */
    void writeAll() throws SQLException {
        writeAllBut(0);
        if (index != null) {
            index.write();
        }
    }
}
