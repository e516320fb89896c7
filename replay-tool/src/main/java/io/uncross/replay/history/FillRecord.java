package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/** One order's fill, so a match has one for each side. */
public record FillRecord(
        long id,
        BlockMoment at,
        String fillId,
        String market,
        String account,
        String subaccount,
        String cid,
        long orderId,
        String side,
        String role,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal fee)
        implements HistoryRow {
    static final SqlTable<FillRecord> TABLE = new SqlTable<FillRecord>("fills", FillRecord::read)
            .text("fill_id", FillRecord::fillId)
            .text("market", FillRecord::market)
            .text("account", FillRecord::account)
            .text("subaccount", FillRecord::subaccount)
            .text("cid", FillRecord::cid)
            .integer("order_id", FillRecord::orderId)
            .text("side", FillRecord::side)
            .text("role", FillRecord::role)
            .amount("price", FillRecord::price)
            .amount("quantity", FillRecord::quantity)
            .amount("fee", FillRecord::fee)
            .indexedBy("account");

    private static FillRecord read(RowCells cells) throws SQLException {
        return new FillRecord(
                cells.integer(),
                cells.moment(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.integer(),
                cells.text(),
                cells.text(),
                cells.amount(),
                cells.amount(),
                cells.amount());
    }
}
