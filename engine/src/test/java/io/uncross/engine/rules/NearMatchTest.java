package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.embedded.EmbeddedExchange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NearMatchTest {
    private static final String MONEY = "denom: 'usdt', amount: 5";

    private final TestExchange exchange = new TestExchange();

    @Test
    void anAccountThatDiffersOnlyByCaseIsOpenedWithAWarning() {
        JsonNode answer = exchange.accept("fund", "account: 'Ann'", MONEY);

        assertThat(answer.get("near_match").asText()).isEqualTo("ann");
        assertThat(answer.get("warning").asText()).contains("\"Ann\"", "\"ann\"");
        assertThat(nearMatch("fund", "account: 'Ann', " + MONEY))
                .as("nothing is opened again")
                .isEmpty();
        assertThat(nearMatch("open_account", "account: 'Eve'")).isEmpty();
        assertThat(nearMatch("open_account", "account: 'EVE'")).isEqualTo("Eve");
        assertThat(nearMatch("open_account", "account: 'eve'")).isEqualTo("Eve");
        assertThat(nearMatch("open_account", "account: 'Operator'")).isEqualTo("operator");
        assertThat(nearMatch("open_account", "account: 'anna'")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ann ", " ANN", "a n n", "ann\u00a0", "\ufeffann", "a\u200bnn", "ａｎｎ"})
    void aNameWithSpacesOrInAnotherUnicodeFormIsRefusedAndTheAnswerNamesTheMatch(String name) {
        for (String op : List.of("fund", "pay_out")) {
            JsonNode answer = exchange.send(op, "account: '" + name + "'", MONEY);

            assertThat(answer.get("ok").asBoolean()).isFalse();
            assertThat(answer.get("message").asText()).endsWith("did you mean \"ann\"?");
        }
    }

    @Test
    void aDenomAndAMarketAreWarnedOfToo() {
        exchange.accept("register_denom", "denom: 'caf\u00e9', decimals: 6");
        exchange.spot();

        assertThat(nearMatch("register_denom", "denom: 'cafe\u0301', decimals: 6"))
                .isEqualTo("caf\u00e9");
        assertThat(
                        nearMatch(
                                "launch_spot_market",
                                "ticker: 'eth/usdt ', base_denom: 'inj', quote_denom: 'usdt', min_price_tick_size: 1, min_quantity_tick_size: 1"))
                .isEqualTo("ETH/USDT");
    }

    @Test
    void aRestoredExchangeKnowsItsNames() throws IOException {
        EmbeddedExchange first = new EmbeddedExchange(1);
        first.apply("{\"op\":\"open_account\",\"account\":\"Alice\"}");
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
        first.writeSnapshot(snapshot);

        assertThat(EmbeddedExchange.restore(new ByteArrayInputStream(snapshot.toByteArray()))
                        .apply("{\"op\":\"open_account\",\"account\":\"alice\"}"))
                .contains("\"near_match\":\"Alice\"");
    }

    private String nearMatch(String op, String fields) {
        return exchange.accept(op, fields).path("near_match").asText();
    }
}
