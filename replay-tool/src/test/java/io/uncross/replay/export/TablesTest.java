package io.uncross.replay.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.journal.History;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import io.uncross.replay.TextForms;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static History history;
    private static List<JsonNode> states;

    @BeforeAll
    static void trade(@TempDir Path data) throws IOException {
        states = TestExchange.store(data, TestExchange.SPOT).stream()
                .filter(answer -> answer.has("wallets"))
                .toList();
        history = History.open(data);
    }

    @Test
    void tradesHasALineForEachFillOfTheMarket() throws IOException {
        assertThat(trades(new RowFilter("ETH/USDT", 0, 5000), TableFormat.CSV)).isEqualTo("""
                time,utc,block,sequence,market,subaccount,cid,order_id,side,role,price,quantity,fee,fill_id
                2000,1970-01-01T00:33:20Z,2,20,ETH/USDT,alice/1,a1,1,buy,taker,2000,2,8,'2-0
                2000,1970-01-01T00:33:20Z,2,20,ETH/USDT,bob/1,'=1+1,2,sell,taker,2000,2,8,'2-1
                """);
    }

    @Test
    void bothEndsOfAPeriodAreIncludedAndJsonKeepsTextAsItWas() throws IOException {
        assertThat(TestExchange.json(trades(new RowFilter(null, 2000, 2000), TableFormat.JSONL)))
                .extracting(line -> line.get("cid").asText())
                .containsExactly("a1", "=1+1");
        assertThat(trades(new RowFilter(null, 2001, 2999), TableFormat.CSV)).hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alice", "bob", "relayer"})
    void aStatementAddsUpToTheBalancesAtTheEndOfAnyPeriod(String account) throws IOException {
        assertThat(sums(account, RowFilter.ALL)).isNotEmpty().isEqualTo(balances(account, states.get(2)));
        assertThat(sums(account, new RowFilter(null, 1500, 2500))).isEqualTo(balances(account, states.get(1)));
        assertThat(sums(account, new RowFilter(null, 5000, 6000))).isEqualTo(balances(account, states.get(2)));
    }

    @Test
    void aStatementOfOneMarketShowsBothLegsWithTheTrueBalances() throws IOException {
        assertThat(statement("alice", new RowFilter("ETH/USDT", 0, 5000), TableFormat.CSV))
                .isEqualTo("""
                time,utc,block,sequence,place,denom,amount,balance,reason,market,cid,counterpart,reference
                2000,1970-01-01T00:33:20Z,2,20,alice/1,eth,2,2,buy,ETH/USDT,a1,,
                2000,1970-01-01T00:33:20Z,2,20,alice/1,usdt,-4000,46000,buy,ETH/USDT,a1,,
                2000,1970-01-01T00:33:20Z,2,20,alice/1,usdt,-8,45992,fee,ETH/USDT,a1,,
                """);
    }

    @Test
    void aStatementShowsAReferenceAsText(@TempDir Path data) throws IOException {
        TestExchange.store(data, """
                {"op":"register_denom","denom":"usdt","decimals":6}
                {"op":"fund","account":"alice","denom":"usdt","amount":"10","reference":"=SUM(1,2)"}
                {"op":"pay_out","account":"alice","denom":"usdt","amount":"1"}
                {"op":"pay_out","account":"alice","denom":"usdt","amount":"2","reference":"wire-7"}
                """);
        History own = History.open(data);

        assertThat(TestExchange.printed(out ->
                        new AccountStatement("alice", RowFilter.ALL, TableFormat.CSV, out).write(own, Progress.NONE)))
                .contains(",\"'=SUM(1,2)\"\n")
                .endsWith(",wire-7\n");
        assertThat(TestExchange.json(
                        TestExchange.printed(out -> new AccountStatement("alice", RowFilter.ALL, TableFormat.JSONL, out)
                                .write(own, Progress.NONE))))
                .extracting(line -> line.get("reference").asText())
                .containsExactly("=SUM(1,2)", "", "wire-7");
    }

    @Test
    void aNameThatTheJournalLacksIsAnError() {
        assertThatThrownBy(() -> statement("alise", RowFilter.ALL, TableFormat.CSV))
                .hasMessage("the journal has no account \"alise\"; did you mean \"alice\"?");
        assertThatThrownBy(() -> trades(new RowFilter("DOGE", 0, 1), TableFormat.CSV))
                .hasMessageStartingWith("the journal has no market \"DOGE\"");
    }

    static Stream<Arguments> cells() {
        return Stream.of(
                Arguments.of("plain-1", "plain-1"),
                Arguments.of("12345", "12345"),
                Arguments.of("=cmd()", "'=cmd()"),
                Arguments.of("  @x", "'  @x"),
                Arguments.of("+1", "'+1"),
                Arguments.of("-1", "'-1"),
                Arguments.of("'x", "''x"),
                Arguments.of("007", "'007"),
                Arguments.of("1e5", "'1e5"),
                Arguments.of("3/4", "'3/4"),
                Arguments.of("12345678901234567890", "'12345678901234567890"),
                Arguments.of("a,\"b\"\n", "\"a,\"\"b\"\"\n\""),
                Arguments.of("x;=1", "\"x;=1\""),
                Arguments.of("\u001b[2J", "\\u001b[2J"));
    }

    @ParameterizedTest
    @MethodSource("cells")
    void textStaysTextInASpreadsheet(String text, String cell) {
        assertThat(TableWriter.Cell.of(text).csv()).isEqualTo(cell);
    }

    private static String trades(RowFilter filter, TableFormat format) throws IOException {
        return TestExchange.printed(out -> new TradeTable(filter, null, format, out).write(history, Progress.NONE));
    }

    private static String statement(String account, RowFilter filter, TableFormat format) throws IOException {
        return TestExchange.printed(
                out -> new AccountStatement(account, filter, format, out).write(history, Progress.NONE));
    }

    private static Map<String, String> sums(String account, RowFilter filter) throws IOException {
        Map<String, String> sums = new TreeMap<>();
        for (JsonNode line : TestExchange.json(statement(account, filter, TableFormat.JSONL))) {
            String sum = sums.merge(
                    line.get("place").asText() + " " + line.get("denom").asText(),
                    line.get("amount").asText(),
                    (a, b) -> TextForms.plain(new BigDecimal(a).add(new BigDecimal(b))));
            assertThat(line.get("balance").asText()).isEqualTo(sum);
        }
        sums.values().removeIf("0"::equals);
        return sums;
    }

    private static Map<String, String> balances(String account, JsonNode state) {
        Map<String, String> balances = new TreeMap<>();
        state.get("wallets")
                .path(account)
                .forEachEntry((denom, amount) -> balances.put("wallet " + denom, amount.asText()));
        state.get("balances").forEachEntry((subaccount, denoms) -> {
            if (subaccount.startsWith(account + "/")) {
                denoms.forEachEntry((denom, balance) -> balances.put(
                        subaccount + " " + denom, balance.get("total").asText()));
            }
        });
        return balances;
    }
}
