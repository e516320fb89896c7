package io.uncross.replay.history;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Holds a table's new rows until they are written, many to a statement. Until then they can still be changed. */
final class RowAppender<R extends HistoryRow> {
    private static final int ROWS_PER_STATEMENT = 64;

    private final SqlTable<R> table;
    private final PreparedStatement insertMany;
    private final PreparedStatement insertOne;
    private final List<R> waiting = new ArrayList<>();
    private long lastWritten;

    RowAppender(Connection connection, SqlTable<R> table) throws SQLException {
        this.table = table;
        insertMany = connection.prepareStatement(table.insertOf(ROWS_PER_STATEMENT));
        insertOne = connection.prepareStatement(table.insertOf(1));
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

    int waitingRows() {
        return waiting.size();
    }

    /** Returns false if the row has been written already. */
    boolean changeIfWaiting(long id, UnaryOperator<R> change) {
        if (id <= lastWritten) {
            return false;
        }
        int index = (int) (id - lastWritten - 1);
        waiting.set(index, change.apply(waiting.get(index)));
        return true;
    }

    void write() throws SQLException {
        int from = 0;
        while (from < waiting.size()) {
            int count = waiting.size() - from >= ROWS_PER_STATEMENT ? ROWS_PER_STATEMENT : 1;
            PreparedStatement insert = count == 1 ? insertOne : insertMany;
            table.bind(insert, waiting.subList(from, from + count));
            insert.executeUpdate();
            from += count;
        }
        lastWritten += waiting.size();
        waiting.clear();
    }
}
