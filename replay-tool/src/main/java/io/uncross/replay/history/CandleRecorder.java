package io.uncross.replay.history;

import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the table of candles. It sums trades by the second, and makes the longer candles when it writes. */
final class CandleRecorder {
    static final String CREATE_TABLE =
            "CREATE TABLE candles (market TEXT, seconds INTEGER, time INTEGER, open TEXT, high TEXT, low TEXT,"
                    + " close TEXT, volume TEXT, notional TEXT, trades INTEGER, PRIMARY KEY (market, seconds, time)) WITHOUT ROWID";

    private record CandleKey(String market, long seconds, long time) {}

    private final Map<CandleKey, CandleRecord> waiting = new LinkedHashMap<>();
    private final PreparedStatement select;
    private final PreparedStatement replace;

    CandleRecorder(Connection connection) throws SQLException {
        select = connection.prepareStatement("SELECT * FROM candles WHERE market = ? AND seconds = ? AND time = ?");
        replace = connection.prepareStatement("REPLACE INTO candles VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    }

    void add(TradeRecord trade) {
        merge(CandleRecord.of(trade), waiting);
    }

    void write() throws SQLException {
        Map<CandleKey, CandleRecord> candles = new LinkedHashMap<>();
        for (CandleRecord second : waiting.values()) {
            CandleRecord.INTERVALS.forEach(interval -> merge(second.widenedTo(interval), candles));
        }
        waiting.clear();
        for (CandleRecord candle : candles.values()) {
            store(afterStored(candle));
        }
    }

    private static void merge(CandleRecord candle, Map<CandleKey, CandleRecord> into) {
        into.merge(new CandleKey(candle.market(), candle.seconds(), candle.time()), candle, CandleRecord::followedBy);
    }

    private CandleRecord afterStored(CandleRecord candle) throws SQLException {
        bindKey(select, candle);
        try (ResultSet stored = select.executeQuery()) {
            return stored.next() ? CandleRecord.read(stored).followedBy(candle) : candle;
        }
    }

    private void store(CandleRecord candle) throws SQLException {
        int parameter = bindKey(replace, candle);
        for (BigDecimal amount : List.of(
                candle.open(), candle.high(), candle.low(), candle.close(), candle.volume(), candle.notional())) {
            replace.setString(++parameter, TextForms.plain(amount));
        }
        replace.setLong(parameter + 1, candle.trades());
        replace.executeUpdate();
    }

    /** Returns the last parameter that it has bound. */
    private static int bindKey(PreparedStatement statement, CandleRecord candle) throws SQLException {
        statement.setString(1, candle.market());
        statement.setLong(2, candle.seconds());
        statement.setLong(3, candle.time());
        return 3;
    }
}
