package io.uncross.replay.history;

import java.math.BigDecimal;
import java.sql.SQLException;

/**
 * A funding step of a perpetual.
 *
 * @param cumulativeFunding what one long contract has owed since the launch
 */
public record FundingRecord(long id, BlockMoment at, String market, BigDecimal rate, BigDecimal cumulativeFunding)
        implements HistoryRow {
    static final SqlTable<FundingRecord> TABLE = new SqlTable<FundingRecord>("funding", FundingRecord::read)
            .text("market", FundingRecord::market)
            .amount("rate", FundingRecord::rate)
            .amount("cumulative_funding", FundingRecord::cumulativeFunding)
            .indexedBy("market");

    private static FundingRecord read(RowCells cells) throws SQLException {
        return new FundingRecord(cells.integer(), cells.moment(), cells.text(), cells.amount(), cells.amount());
    }
}
