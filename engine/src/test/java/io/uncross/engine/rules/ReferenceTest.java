package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
    private static final String FUND = "account: 'ann', denom: 'usdt', amount: 5";

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aReferenceMovesMoneyOnceAndTheRefusalNamesTheFirstCommand(int rules) {
        TestExchange exchange = TestExchange.underRules(rules);
        exchange.accept("fund", FUND, "reference: 'wire 7'");
        long first = exchange.sequence();
        for (String op : List.of("fund", "pay_out")) {
            JsonNode again = exchange.send(op, FUND, "amount: 900000, reference: 'wire 7'");
            assertThat(again.get("error").asText()).isEqualTo("duplicate_reference");
            assertThat(again.get("message").asText()).endsWith("sequence " + first);
        }
        assertThat(exchange.state("wallets", "ann", "usdt")).isEqualTo("100005");
        assertThat(exchange.events("posting", "place", "amount", "reference"))
                .endsWith("outside -5 wire 7", "wallet 5 wire 7");
    }

    @Test
    void aRefusedCommandDoesNotUseItsReferenceUp() {
        TestExchange exchange = new TestExchange();
        assertThat(exchange.outcome("pay_out", FUND, "amount: 900000, reference: 'r'"))
                .isEqualTo("insufficient_funds");
        exchange.accept("pay_out", FUND, "reference: 'r'");
    }

    @Test
    void aTradersLastThousandAreKeptAndAllOfTheOperators() {
        TestExchange exchange = new TestExchange();
        for (int i = 0; i <= 1000; i++) {
            assertThat(transfer(exchange, "ann", "r" + i)).isEqualTo("ok");
            exchange.accept("fund", FUND, "reference: 'r" + i + "'");
        }
        assertThat(transfer(exchange, "ben", "r1"))
                .as("each sender has its own")
                .isEqualTo("ok");
        assertThat(transfer(exchange, "ann", "r1")).isEqualTo("duplicate_reference");
        assertThat(transfer(exchange, "ann", "r0")).isEqualTo("ok");
        assertThat(exchange.outcome("fund", FUND, "reference: 'r0'")).isEqualTo("duplicate_reference");
    }

    @Test
    void aReferenceHasFromOneToSixtyFourBytes() {
        TestExchange exchange = new TestExchange();
        assertThat(transfer(exchange, "ann", "é".repeat(32))).isEqualTo("ok");
        for (String wrong : List.of("", "x" + "é".repeat(32), "x".repeat(500))) {
            assertThat(transfer(exchange, "ann", wrong)).isEqualTo("invalid_command");
        }
    }

    @Test
    void aFundSaysSoIfItOpensItsAccount() {
        TestExchange exchange = new TestExchange();
        assertThat(exchange.accept("fund", FUND, "account: 'anne'")
                        .path("opened")
                        .asBoolean())
                .isTrue();
        assertThat(exchange.accept("fund", FUND).has("opened")).isFalse();
    }

    private static String transfer(TestExchange exchange, String sender, String reference) {
        return exchange.outcome(
                "external_transfer",
                "from: '" + sender + "/1', to: 'cat/1', denom: 'usdt', amount: 0.01",
                "reference: '" + reference + "'");
    }
}
