package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Reads the cells of a result's current row from left to right. */
final class RowCells {
    private final ResultSet row;
    private int column;

    RowCells(ResultSet row) {
        this.row = row;
    }

    long integer() throws SQLException {
        return row.getLong(++column);
    }

    String text() throws SQLException {
        return row.getString(++column);
    }

    BigDecimal amount() throws SQLException {
        return new BigDecimal(text());
    }

    BlockMoment moment() throws SQLException {
        return new BlockMoment(integer(), integer(), integer());
    }
}
