package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/**
 * The forced closing of a position, or of a part of it.
 *
 * @param kind liquidation; or in a deleveraging, bankruptcy for the bankrupt and deleveraging for the other side
 * @param liquidator the account that sent it; empty if the engine did it
 */
public record LiquidationRecord(
        long id,
        BlockMoment at,
        String market,
        String account,
        String subaccount,
        String kind,
        String liquidator,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal payout)
        implements HistoryRow {
    static final SqlTable<LiquidationRecord> TABLE = new SqlTable<LiquidationRecord>(
                    "liquidations", LiquidationRecord::read)
            .text("market", LiquidationRecord::market)
            .text("account", LiquidationRecord::account)
            .text("subaccount", LiquidationRecord::subaccount)
            .text("kind", LiquidationRecord::kind)
            .text("liquidator", LiquidationRecord::liquidator)
            .amount("price", LiquidationRecord::price)
            .amount("quantity", LiquidationRecord::quantity)
            .amount("payout", LiquidationRecord::payout)
            .indexedBy("account");

    private static LiquidationRecord read(RowCells cells) throws SQLException {
        return new LiquidationRecord(
                cells.integer(),
                cells.moment(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.amount(),
                cells.amount(),
                cells.amount());
    }
}
