package io.uncross.replay.history;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Reads pages from a database that a {@link HistoryFollower} may be writing. Each call follows an index and reads a
 * bounded number of rows. Calls from several threads take turns, so open several readers to serve several at once.
 */
public final class HistoryReader implements AutoCloseable {
    /** How many rows one page may put to its filter. */
    static final int MAX_ROWS_TESTED = 5000;

    private final Path file;
    private final Connection connection;

    private HistoryReader(Path file, Connection connection) {
        this.file = file;
        this.connection = connection;
    }

    /** A follower must have opened the file before. */
    public static HistoryReader open(Path file) {
        try {
            return new HistoryReader(file, HistoryFile.openToRead(file));
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** The last command that the tables cover. */
    public synchronized BlockMoment position() {
        try {
            return HistoryFile.position(connection);
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    public HistoryPage<FillRecord> fills(String account, Predicate<FillRecord> filter, PageQuery query) {
        return page(FillRecord.TABLE, account, filter, query);
    }

    /** Open and ended, by the time at which they were accepted. */
    public HistoryPage<OrderRecord> orders(String account, Predicate<OrderRecord> filter, PageQuery query) {
        return page(OrderRecord.TABLE, account, filter, query);
    }

    public HistoryPage<LedgerEntry> statement(String account, Predicate<LedgerEntry> filter, PageQuery query) {
        return page(LedgerEntry.TABLE, account, filter, query);
    }

    public HistoryPage<LiquidationRecord> liquidations(String account, PageQuery query) {
        return page(LiquidationRecord.TABLE, account, row -> true, query);
    }

    public HistoryPage<TradeRecord> trades(String market, PageQuery query) {
        return page(TradeRecord.TABLE, market, row -> true, query);
    }

    public HistoryPage<FundingRecord> funding(String market, PageQuery query) {
        return page(FundingRecord.TABLE, market, row -> true, query);
    }

    /** The candles that start in the query's period. The seconds are one of {@link CandleRecord#INTERVALS}. */
    public synchronized HistoryPage<CandleRecord> candles(String market, long seconds, PageQuery query) {
        if (!CandleRecord.INTERVALS.contains(seconds)) {
            throw new IllegalArgumentException("the interval must be one of " + CandleRecord.INTERVALS + " seconds");
        }
        // A cursor is the time of the next candle plus 1, since 0 is a time too.
        long nextTime = query.cursor() - 1;
        boolean goesBack = query.newestFirst() && query.cursor() != 0;
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT * FROM candles WHERE market = ? AND seconds = ? AND time BETWEEN ? AND ? ORDER BY time "
                        + direction(query))) {
            select.setString(1, market);
            select.setLong(2, seconds);
            select.setLong(3, query.newestFirst() ? query.from() : Math.max(query.from(), nextTime));
            select.setLong(4, goesBack ? Math.min(query.to(), nextTime) : query.to());
            List<CandleRecord> candles = new ArrayList<>();
            try (ResultSet found = select.executeQuery()) {
                while (found.next()) {
                    CandleRecord candle = CandleRecord.read(found);
                    if (candles.size() == query.limit()) {
                        return new HistoryPage<>(candles, candle.time() + 1);
                    }
                    candles.add(candle);
                }
            }
            return new HistoryPage<>(candles, 0);
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** A cursor is the id of the next row. */
    private synchronized <R extends HistoryRow> HistoryPage<R> page(
            SqlTable<R> table, String value, Predicate<R> filter, PageQuery query) {
        try (PreparedStatement select = connection.prepareStatement(table.selectSql(direction(query)))) {
            long first = query.from() <= 0 ? 1 : lastIdUpTo(table, query.from() - 1) + 1;
            long last = query.to() == Long.MAX_VALUE ? Long.MAX_VALUE : lastIdUpTo(table, query.to());
            boolean goesBack = query.newestFirst() && query.cursor() != 0;
            select.setString(1, value);
            select.setLong(2, query.newestFirst() ? first : Math.max(first, query.cursor()));
            select.setLong(3, goesBack ? Math.min(last, query.cursor()) : last);
            List<R> rows = new ArrayList<>();
            try (ResultSet found = select.executeQuery()) {
                for (int tested = 0; found.next(); tested++) {
                    R row = table.read(found);
                    if (rows.size() == query.limit() || tested == MAX_ROWS_TESTED) {
                        return new HistoryPage<>(rows, row.id());
                    }
                    if (filter.test(row) && row.at().time() >= query.from()) {
                        rows.add(row);
                    }
                }
            }
            return new HistoryPage<>(rows, 0);
        } catch (SQLException e) {
            throw HistoryFile.failure(file, e);
        }
    }

    /** Times rise with ids, so a binary search does the work of an index that would slow the writer. */
    private long lastIdUpTo(SqlTable<?> table, long time) throws SQLException {
        long low = 0;
        long high = HistoryFile.number(connection, "SELECT max(id) FROM " + table.name);
        while (low < high) {
            long middle = (low + high + 1) / 2;
            if (HistoryFile.number(connection, "SELECT time FROM " + table.name + " WHERE id = " + middle) <= time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private static String direction(PageQuery query) {
        return query.newestFirst() ? "DESC" : "ASC";
    }
}
