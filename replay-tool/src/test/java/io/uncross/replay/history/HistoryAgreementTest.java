package io.uncross.replay.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.RandomCommands;
import io.uncross.engine.conformance.Scenario;
import io.uncross.journal.History;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import io.uncross.replay.export.AccountStatement;
import io.uncross.replay.export.RowFilter;
import io.uncross.replay.export.TableFormat;
import io.uncross.replay.export.TradeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The database says what the audit's tables and the engine's state say. */
class HistoryAgreementTest {
    private static final String TRADES =
            "time, block, sequence, market, subaccount, cid, order_id, side, role, price, quantity, fee, fill_id";
    private static final String STATEMENT =
            "time, block, sequence, place, denom, amount, balance, reason, market, cid, counterpart, reference";

    /** Each needs a directory of its own, so the suite takes a sample. 1 takes all. */
    private static final int EVERY = Integer.getInteger("uncross.history.everyScenario", 12);

    @TempDir
    Path folder;

    static List<Scenario> scenarios() {
        List<Scenario> all = Scenario.all();
        return IntStream.range(0, all.size())
                .filter(index -> index % EVERY == 0)
                .mapToObj(all::get)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void onRecordedScenarios(Scenario scenario) throws Exception {
        TestExchange.store(folder.resolve("data"), 1, scenario.text());
        assertAgreement();
    }

    @Test
    void onEveryKindOfCommandUnderTheNewestRules() throws Exception {
        RandomCommands random = new RandomCommands(2, true);
        TestExchange.store(
                folder.resolve("data"),
                Stream.generate(random::next).limit(2500).collect(Collectors.joining("\n")));
        assertAgreement();
    }

    private void assertAgreement() throws IOException, SQLException {
        Path data = folder.resolve("data");
        History history = History.open(data);
        Path file = Databases.build(data, folder.resolve("history.db"));
        assertThat(Databases.rows(file, "SELECT " + TRADES + " FROM fills ORDER BY id"))
                .isEqualTo(lines(
                        TRADES,
                        out -> new TradeTable(RowFilter.ALL, null, TableFormat.JSONL, out)
                                .write(history, Progress.NONE)));

        JsonNode state = TestExchange.finalState(data);
        Set<String> accounts = new TreeSet<>(Databases.rows(file, "SELECT DISTINCT account FROM ledger"));
        state.get("wallets").fieldNames().forEachRemaining(accounts::add);
        List<String> statements = new ArrayList<>();
        for (String account : accounts) {
            statements.addAll(lines(
                    STATEMENT,
                    out -> new AccountStatement(account, RowFilter.ALL, TableFormat.JSONL, out)
                            .write(history, Progress.NONE)));
        }
        assertThat(Databases.rows(file, "SELECT " + STATEMENT + " FROM ledger ORDER BY account, id"))
                .isEqualTo(statements);

        List<String> totals = new ArrayList<>();
        state.get("balances")
                .forEachEntry((subaccount, denoms) -> denoms.forEachEntry((denom, balance) -> totals.add(
                        subaccount + "|" + denom + "|" + balance.get("total").asText())));
        totals.removeIf(total -> total.endsWith("|0"));
        assertThat(
                        Databases.rows(
                                file,
                                "SELECT place, denom, balance FROM ledger WHERE balance <> '0' AND id IN (SELECT max(id) FROM ledger WHERE place LIKE '%/%' GROUP BY place, denom)"))
                .containsExactlyInAnyOrderElementsOf(totals);

        List<String> live = new ArrayList<>();
        state.get("orders")
                .forEachEntry((subaccount, orders) -> orders.forEach(order ->
                        live.add(subaccount + "|" + order.get("unfilled").asText())));
        assertThat(Databases.rows(file, "SELECT subaccount, unfilled FROM orders WHERE status = 'open'"))
                .containsExactlyInAnyOrderElementsOf(live);
    }

    private static List<String> lines(String columns, TestExchange.Printing table) throws IOException {
        return TestExchange.json(TestExchange.printed(table)).stream()
                .map(line -> Stream.of(columns.split(", "))
                        .map(column -> line.get(column).asText())
                        .collect(Collectors.joining("|")))
                .toList();
    }
}
