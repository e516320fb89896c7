package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/** A public trade: a whole auction, or one resting order that was taken. */
public record TradeRecord(long id, BlockMoment at, String market, String kind, BigDecimal price, BigDecimal quantity)
        implements HistoryRow {
    static final SqlTable<TradeRecord> TABLE = new SqlTable<TradeRecord>("trades", TradeRecord::read)
            .text("market", TradeRecord::market)
            .text("kind", TradeRecord::kind)
            .amount("price", TradeRecord::price)
            .amount("quantity", TradeRecord::quantity)
            .indexedBy("market");

    private static TradeRecord read(RowCells cells) throws SQLException {
        return new TradeRecord(
                cells.integer(), cells.moment(), cells.text(), cells.text(), cells.amount(), cells.amount());
    }
}
