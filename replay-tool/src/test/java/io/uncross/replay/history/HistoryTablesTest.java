package io.uncross.replay.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.replay.PerpetualFlow;
import io.uncross.replay.TestExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTablesTest {
    /** After the spot flow: a trade at 1990, and then orders that are reduced, replaced and cancelled. */
    private static final String MORE = """
        {"op":"begin_block","time":3500}
        {"op":"cancel_spot_order","subaccount":"alice/1","market":"ETH/USDT","cid":"a1"}
        {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"1990",
         "quantity":"5","cid":"a3"}
        {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"1990","quantity":"1"}
        {"op":"end_block"}
        {"op":"begin_block","time":3600}
        {"op":"reduce_order","subaccount":"alice/1","market":"ETH/USDT","cid":"a3","quantity":"1.5"}
        {"op":"replace_order","subaccount":"alice/1","market":"ETH/USDT","cid":"a3","price":"1980"}
        {"op":"end_block"}
        """;

    private static Path file;

    @BeforeAll
    static void build(@TempDir Path folder) throws IOException {
        TestExchange.store(folder.resolve("data"), TestExchange.SPOT + MORE);
        file = Databases.build(folder.resolve("data"), folder.resolve("history.db"));
    }

    @Test
    void anOrderHasItsOutcome() throws Exception {
        assertThat(
                        Databases.rows(
                                file,
                                "SELECT id, cid, quantity, filled, unfilled, status, reason, successor_id, end_time FROM orders WHERE account = 'alice'"))
                .containsExactly(
                        "1|a1|3|2|1|cancelled|requested|0|3500",
                        "3|a2|0.333|0.333|0|filled||0|3000",
                        "5|a3|5|1|2.5|replaced||7|3600",
                        "7|a3|2.5|0|2.5|open||0|0");
    }

    @Test
    void theManualsQueriesGiveTheirAnswers() throws Exception {
        String[] queries = Pattern.compile("(?s)```sql\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/history.md")))
                .results()
                .map(query -> query.group(1))
                .toArray(String[]::new);
        assertThat(queries).hasSize(5);
        assertThat(Databases.rows(file, queries[0]))
                .hasSize(3)
                .startsWith("1970-01-01 00:58:20|ETH/USDT|buy|1|1990|3.98");
        assertThat(Databases.rows(file, queries[1])).hasSize(2).endsWith("1970-01-01|ETH/USDT|5990|23.96");
        assertThat(Databases.rows(file, queries[2])).contains("alice/1|eth|3", "wallet|usdt|49999.5");
        assertThat(Databases.rows(file, queries[3])).containsExactly("alice|4|3|2", "bob|3|3|0");
        assertThat(Databases.rows(file, queries[4])).containsExactly("1970-01-01 00:00:00|2000|2000|1990|1990|3");
    }

    @Test
    void theManualNamesEveryColumn() throws Exception {
        String manual = Files.readString(Path.of("../docs/history.md"));
        for (String table : List.of("orders", "fills", "ledger", "trades", "funding", "liquidations", "candles")) {
            List<String> columns = Databases.rows(file, "SELECT name FROM pragma_table_info('" + table + "')");
            assertThat(manual)
                    .contains("| `"
                            + String.join("`, `", columns.subList(table.equals("candles") ? 0 : 4, columns.size()))
                            + "` |");
        }
    }

    @Test
    void pagesCoverAnAccountsRowsOnceInEitherDirectionAndWithinAPeriod() {
        try (HistoryReader reader = HistoryReader.open(file)) {
            assertThat(inPages(cursor -> reader.orders("alice", order -> true, new PageQuery(cursor, 3))))
                    .extracting(OrderRecord::id)
                    .containsExactly(7L, 5L, 3L, 1L);
            assertThat(inPages(cursor ->
                            reader.orders("alice", order -> true, new PageQuery(cursor, 1, false, 3000, 3500))))
                    .extracting(OrderRecord::id)
                    .containsExactly(3L, 5L);
            assertThat(inPages(cursor ->
                            reader.fills("bob", fill -> fill.market().equals("ETH/USDT"), new PageQuery(cursor, 1))))
                    .extracting(FillRecord::fillId)
                    .containsExactly("4-1", "2-1");
            assertThat(reader.statement("' OR 1 --", line -> true, new PageQuery(0, 10))
                            .rows())
                    .isEmpty();
            assertThat(inPages(cursor -> reader.candles("ETH/USDT", 60, new PageQuery(cursor, 1))))
                    .extracting(CandleRecord::time)
                    .containsExactly(3480L, 1980L);
            assertThat(inPages(cursor -> reader.candles("ETH/USDT", 60, new PageQuery(cursor, 1, false, 0, 9999))))
                    .extracting(CandleRecord::time)
                    .containsExactly(1980L, 3480L);
        }
    }

    @Test
    void aPageNeitherScansATableNorSortsAllOfAnAccountsRows() throws Exception {
        for (SqlTable<?> table : List.of(OrderRecord.TABLE, FillRecord.TABLE, LedgerEntry.TABLE, TradeRecord.TABLE)) {
            for (String direction : List.of("ASC", "DESC")) {
                assertThat(Databases.rows(file, "EXPLAIN QUERY PLAN " + table.selectSql(direction)))
                        .isNotEmpty()
                        .noneMatch(step -> step.matches(".*(SCAN (?!item)|B-TREE FOR ORDER BY).*"));
            }
        }
    }

    @Test
    void aFilterIsPutToOnlySoManyRowsForAPage(@TempDir Path folder) throws IOException {
        String fund = "{\"op\":\"fund\",\"account\":\"alice\",\"denom\":\"usdt\",\"amount\":\"1\"}\n";
        TestExchange.store(folder.resolve("data"), TestExchange.SPOT + fund.repeat(HistoryReader.MAX_ROWS_TESTED));
        try (HistoryReader reader =
                HistoryReader.open(Databases.build(folder.resolve("data"), folder.resolve("history.db")))) {
            Predicate<LedgerEntry> paidOut = line -> line.reason().equals("pay_out");
            HistoryPage<LedgerEntry> first = reader.statement("alice", paidOut, new PageQuery(0, 10));
            assertThat(first.rows()).isEmpty();
            assertThat(reader.statement("alice", paidOut, new PageQuery(first.next(), 10))
                            .rows())
                    .hasSize(1);
        }
    }

    @Test
    void fundingFeesAndALiquidationAreNamedAsSuch(@TempDir Path folder) throws Exception {
        TestExchange.store(folder.resolve("data"), PerpetualFlow.LIQUIDATED);
        assertThat(Databases.rows(
                        Databases.build(folder.resolve("data"), folder.resolve("history.db")),
                        "SELECT reason, amount, balance FROM ledger WHERE place = 'alice/1'",
                        "SELECT market, rate, cumulative_funding FROM funding",
                        "SELECT subaccount, kind, liquidator, price, quantity, payout FROM liquidations"))
                .containsExactly(
                        "deposit|102|102",
                        "buy|-100|2",
                        "fee|-2|0",
                        "margin|0.1|0.1",
                        "funding|-0.1|0",
                        "liquidation|0|0",
                        "PERP|0.0001|0.01",
                        "alice/1|liquidation|bob|92|10|19.9");
    }

    @Test
    void soAreAnAutomaticLiquidationAndADeleveraging(@TempDir Path folder) throws Exception {
        TestExchange.store(folder.resolve("data"), PerpetualFlow.OPENING + """
            {"op":"begin_block","time":"2024-01-01T09:30:02Z"}
            {"op":"update_derivative_market","market":"PERP","auto_liquidation":true,"auto_deleverage":true}
            {"op":"end_block"}
            {"op":"begin_block","time":"2024-01-01T09:30:03Z"}
            {"op":"reduce_order","subaccount":"carol/1","market":"PERP","cid":"bid","quantity":"9"}
            {"op":"relay_price","sender":"carol","base":"ETH","quote":"USD","price":"94"}
            {"op":"end_block"}
            {"op":"begin_block","time":"2024-01-01T09:30:05Z"}
            {"op":"relay_price","sender":"carol","base":"ETH","quote":"USD","price":"80"}
            {"op":"end_block"}
            """);
        assertThat(Databases.rows(
                        Databases.build(folder.resolve("data"), folder.resolve("history.db")),
                        "SELECT account, kind, liquidator, quantity FROM liquidations",
                        "SELECT account, role FROM fills WHERE order_id = 0"))
                .containsExactlyInAnyOrder(
                        "alice|liquidation||1",
                        "alice|bankruptcy||9",
                        "bob|deleveraging||9",
                        "alice|deleveraging",
                        "bob|deleveraging");
    }

    static <R> List<R> inPages(LongFunction<HistoryPage<R>> pages) {
        List<R> rows = new ArrayList<>();
        long cursor = 0;
        do {
            HistoryPage<R> page = pages.apply(cursor);
            rows.addAll(page.rows());
            cursor = page.next();
        } while (cursor != 0);
        return rows;
    }
}
