package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/** A line of an account's statement. A text that does not apply is empty. */
public record LedgerEntry(
        long id,
        BlockMoment at,
        String account,
        String place,
        String denom,
        BigDecimal amount,
        BigDecimal balance,
        String reason,
        String market,
        String cid,
        String counterpart,
        String reference)
        implements HistoryRow {
    static final SqlTable<LedgerEntry> TABLE = new SqlTable<LedgerEntry>("ledger", LedgerEntry::read)
            .text("account", LedgerEntry::account)
            .text("place", LedgerEntry::place)
            .text("denom", LedgerEntry::denom)
            .amount("amount", LedgerEntry::amount)
            .amount("balance", LedgerEntry::balance)
            .text("reason", LedgerEntry::reason)
            .text("market", LedgerEntry::market)
            .text("cid", LedgerEntry::cid)
            .text("counterpart", LedgerEntry::counterpart)
            .text("reference", LedgerEntry::reference)
            .listedBy(LedgerEntry::account);

    private static LedgerEntry read(RowCells cells) throws SQLException {
        return new LedgerEntry(
                cells.integer(),
                cells.moment(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.amount(),
                cells.amount(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text(),
                cells.text());
    }
}
