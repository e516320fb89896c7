package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/**
 * An accepted order, and what has become of it. Its id is the order's.
 *
 * @param status open, filled, cancelled, replaced or triggered
 * @param reason why it was cancelled, or else empty
 * @param successorId the order that replaced it or that its trigger made, or else 0
 * @param endTime of the block in which it ended, or 0 while it is open
 */
public record OrderRecord(
        long id,
        BlockMoment at,
        String market,
        String account,
        String subaccount,
        String cid,
        String side,
        String type,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal margin,
        BigDecimal triggerPrice,
        BigDecimal filled,
        BigDecimal unfilled,
        String status,
        String reason,
        long successorId,
        long endTime)
        implements HistoryRow {
    static final SqlTable<OrderRecord> TABLE = new SqlTable<OrderRecord>("orders", OrderRecord::read)
            .text("market", OrderRecord::market)
            .text("account", OrderRecord::account)
            .text("subaccount", OrderRecord::subaccount)
            .text("cid", OrderRecord::cid)
            .text("side", OrderRecord::side)
            .text("type", OrderRecord::type)
            .amount("price", OrderRecord::price)
            .amount("quantity", OrderRecord::quantity)
            .amount("margin", OrderRecord::margin)
            .amount("trigger_price", OrderRecord::triggerPrice)
            .amount("filled", OrderRecord::filled)
            .amount("unfilled", OrderRecord::unfilled)
            .text("status", OrderRecord::status)
            .text("reason", OrderRecord::reason)
            .integer("successor_id", OrderRecord::successorId)
            .integer("end_time", OrderRecord::endTime)
            .listedBy(OrderRecord::account);

    private static OrderRecord read(RowCells cells) throws SQLException {
        return new OrderRecord(
                cells.integer(),
                cells.moment(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.amount(),
                cells.text(),
                cells.text(),
                cells.integer(),
                cells.integer());
    }

    OrderRecord withQuantities(BigDecimal nowFilled, BigDecimal nowUnfilled) {
        return new OrderRecord(
                id,
                at,
                market,
                account,
                subaccount,
                cid,
                side,
                type,
                price,
                quantity,
                margin,
                triggerPrice,
                nowFilled,
                nowUnfilled,
                status,
                reason,
                successorId,
                endTime);
    }

    OrderRecord ended(String outcome, String why, long successor, long time) {
        return new OrderRecord(
                id,
                at,
                market,
                account,
                subaccount,
                cid,
                side,
                type,
                price,
                quantity,
                margin,
                triggerPrice,
                filled,
                unfilled,
                outcome,
                why,
                successor,
                time);
    }
}
