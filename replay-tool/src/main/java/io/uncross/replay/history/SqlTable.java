package io.uncross.replay.history;

import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How a kind of row is stored: its columns, in the order of the record's components, and its index. */
final class SqlTable<R extends HistoryRow> {
    @FunctionalInterface
    interface RowParser<R> {
        R read(RowCells cells) throws SQLException;
    }

    @FunctionalInterface
    private interface CellBinder<R> {
        void bind(PreparedStatement statement, int parameter, R row) throws SQLException;
    }

    private record SqlColumn<R>(String name, String type, CellBinder<R> binder) {}

    final String name;
    private final RowParser<R> parser;
    private final List<SqlColumn<R>> columns = new ArrayList<>();
    private String indexed = "";
    private @Nullable Function<R, String> listedAccount;

    SqlTable(String name, RowParser<R> parser) {
        this.name = name;
        this.parser = parser;
        integer("id", HistoryRow::id);
        integer("time", row -> row.at().time());
        integer("block", row -> row.at().block());
        integer("sequence", row -> row.at().sequence());
    }

    SqlTable<R> integer(String column, ToLongFunction<R> value) {
        columns.add(new SqlColumn<>(
                column, "INTEGER", (statement, at, row) -> statement.setLong(at, value.applyAsLong(row))));
        return this;
    }

    SqlTable<R> text(String column, Function<R, String> value) {
        columns.add(new SqlColumn<>(column, "TEXT", (statement, at, row) -> statement.setString(at, value.apply(row))));
        return this;
    }

    /** SQLite has no exact decimal type, so an amount is stored as its digits. */
    SqlTable<R> amount(String column, Function<R, BigDecimal> value) {
        return text(column, row -> TextForms.plain(value.apply(row)));
    }

    /** The rows of one value can then be read in the order of their ids. */
    SqlTable<R> indexedBy(String column) {
        indexed = column;
        return this;
    }

    /** The same for the accounts of a very large table, by an {@link AccountIndex}. */
    SqlTable<R> listedBy(Function<R, String> account) {
        listedAccount = account;
        return this;
    }

    String listedAccountOf(R row) {
        return Objects.requireNonNull(listedAccount).apply(row);
    }

    boolean isListed() {
        return listedAccount != null;
    }

    /** Selects the rows whose indexed column is parameter 1, and whose ids are from parameter 2 to parameter 3. */
    String selectSql(String direction) {
        return isListed()
                ? AccountIndex.selectSql(name, direction)
                : "SELECT * FROM " + name + " WHERE " + indexed + " = ?1 AND id BETWEEN ?2 AND ?3 ORDER BY id "
                        + direction;
    }

    void create(Statement statement) throws SQLException {
        String definitions =
                columns.stream().map(column -> column.name + " " + column.type).collect(Collectors.joining(", "));
        statement.execute("CREATE TABLE " + name + " (" + definitions + ", PRIMARY KEY (id))");
        statement.execute(
                isListed()
                        ? AccountIndex.createSql(name)
                        : "CREATE INDEX " + name + "_by_" + indexed + " ON " + name + " (" + indexed + ")");
    }

    /** For one row. A statement for many would have SQLite copy each page that it changes, to be able to undo it. */
    String insertSql() {
        return "INSERT INTO " + name + " VALUES (" + String.join(", ", Collections.nCopies(columns.size(), "?")) + ")";
    }

    void bind(PreparedStatement insert, R row) throws SQLException {
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).binder.bind(insert, i + 1, row);
        }
    }

    R read(ResultSet row) throws SQLException {
        return parser.read(new RowCells(row));
    }
}
