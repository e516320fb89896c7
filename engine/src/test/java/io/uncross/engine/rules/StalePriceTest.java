package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A market whose price is older than its max_price_age, which is 10 seconds here. */
class StalePriceTest {
    private static final String STALE = "stale_oracle_price";
    private static final String MARGIN = "from: 'ben/1', to: 'ben/1', market: 'PERP', amount: 1";

    @ParameterizedTest
    @CsvSource({"1, 10, ok", "1, 11, stale_oracle_price", "2, 10, ok", "2, 11, stale_oracle_price"})
    void aPriceIsGoodForExactlyItsAge(int rules, long age, String outcome) {
        TestExchange exchange = agedBy(rules, age);

        assertThat(exchange.limit("cat/1 buy 1 @ 90", "margin: 50")).isEqualTo(outcome);
        assertThat(exchange.stateAt("markets", TestExchange.PERP).has("stale")).isEqualTo(outcome.equals(STALE));
    }

    @Test
    void whatRestsOnThePriceIsRefused() {
        TestExchange exchange = agedBy(2, 11);

        assertThat(exchange.marketField("stale_reason")).isEqualTo("too_old");
        assertThat(exchange.market("cat/1 sell 1 @ 90", "margin: 50")).isEqualTo(STALE);
        assertThat(exchange.limit("cat/1 buy 1 @ 99", "margin: 50, type: 'stop', trigger_price: 98"))
                .isEqualTo(STALE);
        assertThat(exchange.outcome("replace_order", "subaccount: 'dan/1', market: 'PERP', cid: 'bid', price: 92"))
                .isEqualTo(STALE);
        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo(STALE);
        assertThat(exchange.outcome(
                        "emergency_settle_market", "sender: 'operator', subaccount: 'ann/1', market: 'PERP'"))
                .isEqualTo(STALE);
        assertThat(exchange.outcome("decrease_position_margin", MARGIN)).isEqualTo(STALE);
        assertThat(exchange.cids("dan/1")).containsExactly("bid");
    }

    @Test
    void whatLowersRiskGoesOn() {
        TestExchange exchange = agedBy(2, 11);

        assertThat(exchange.outcome("increase_position_margin", MARGIN)).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 sell 1 @ 93", "reduce_only: true")).isEqualTo("ok");
        assertThat(exchange.nextBlock(3600)).contains("ann/1 sell 1 @ 93");
        assertThat(exchange.marketField("cumulative_funding")).isNotEqualTo("0");
        assertThat(exchange.cancel("dan/1", "bid")).isEqualTo("ok");
        exchange.accept("force_settle_market", "market: 'PERP'");
        exchange.nextBlock();
        assertThat(exchange.stateAt("positions")).isEmpty();
    }

    @Test
    void theNextPriceEndsIt() {
        TestExchange exchange = agedBy(2, 11);
        exchange.mark("93");

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
    }

    @Test
    void anAgeOf0RemovesTheLimit() {
        TestExchange exchange = agedBy(2, 11);
        exchange.update("max_price_age: 0");
        exchange.nextBlock();

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "0.5", "1000000000000000"})
    void anAgeMustBeAWholeNumberOfSeconds(String age) {
        assertThat(new TestExchange().perpetual().update("max_price_age: " + age))
                .isEqualTo("invalid_params");
    }

    @Test
    void aFutureWaitsForAFreshPriceToMature() {
        TestExchange exchange = new TestExchange().contract("FUT", "1", "expiry: " + (TestExchange.START + 3000));
        exchange.update("max_price_age: 10");
        exchange.open("ann/1", "ben/1", "1", "50", "50");
        exchange.nextBlock(2000);
        exchange.nextBlock(2000);
        exchange.restart(1);
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo("1");

        exchange.mark("100");
        exchange.nextBlock();
        assertThat(exchange.marketField("status")).isEqualTo("expired");
        assertThat(exchange.total("ann/1")).isEqualTo("99999.6");
    }

    /** At the mark price of 93, ann's long can be liquidated into dan's bid. The exchange comes from a snapshot. */
    private static TestExchange agedBy(int rules, long seconds) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        assertThat(exchange.update("max_price_age: 10")).isEqualTo("ok");
        exchange.open("ann/1", "ben/1", "10", "100", "200");
        exchange.mark("93");
        exchange.rest("dan/1 buy 10 @ 93", "margin: 500, cid: 'bid'");
        exchange.restart(seconds);
        return exchange;
    }
}
