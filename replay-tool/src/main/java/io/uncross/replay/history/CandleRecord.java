package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * A market's trades in one interval. An interval with no trade has no candle.
 *
 * @param seconds the length of the interval, which is one of {@link #INTERVALS}
 * @param time its start, in Unix seconds
 * @param volume the quantity that traded
 * @param notional the sum of price times quantity
 */
public record CandleRecord(
        String market,
        long seconds,
        long time,
        BigDecimal open,
        BigDecimal high,
        BigDecimal low,
        BigDecimal close,
        BigDecimal volume,
        BigDecimal notional,
        long trades) {
    /** In seconds. */
    public static final List<Long> INTERVALS = List.of(1L, 60L, 300L, 900L, 3600L, 14_400L, 86_400L);

    static CandleRecord of(TradeRecord trade) {
        BigDecimal price = trade.price();
        return new CandleRecord(
                trade.market(),
                1,
                trade.at().time(),
                price,
                price,
                price,
                price,
                trade.quantity(),
                price.multiply(trade.quantity()),
                1);
    }

    static CandleRecord read(ResultSet row) throws SQLException {
        RowCells cells = new RowCells(row);
        return new CandleRecord(
                cells.text(),
                cells.integer(),
                cells.integer(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.integer());
    }

    /** The same trades, as the candle of a longer interval. */
    CandleRecord widenedTo(long interval) {
        return new CandleRecord(
                market, interval, time - time % interval, open, high, low, close, volume, notional, trades);
    }

    CandleRecord followedBy(CandleRecord later) {
        return new CandleRecord(
                market,
                seconds,
                time,
                open,
                high.max(later.high),
                low.min(later.low),
                later.close,
                volume.add(later.volume),
                notional.add(later.notional),
                trades + later.trades);
    }
}
