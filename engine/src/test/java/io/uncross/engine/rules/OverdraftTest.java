package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No fill leaves a subaccount below 0, and no fund pays a debt of another market. */
class OverdraftTest {
    @ParameterizedTest
    @CsvSource({"1, 2, -997.7, 0", "2, 0, 0.3, 1000"})
    void aCloseWhoseFeeExceedsItsPayout(int rules, int trades, String balance, String position) {
        TestExchange exchange = TestExchange.underRules(rules);

        assertThat(Abuses.closeForLessThanTheFee(exchange)).hasSize(trades);
        assertThat(exchange.total("ann/2")).isEqualTo(balance);
        assertThat(exchange.position("ann/2", "quantity")).isEqualTo(position);
    }

    @Test
    void onlyTheOrderThatCannotBePaidForIsCancelled() {
        TestExchange exchange = new TestExchange();
        Abuses.closeForLessThanTheFee(exchange);

        assertThat(exchange.events("order_cancelled", "cid", "reason")).containsExactly("close invalid");
        assertThat(exchange.cids("ann/3")).containsExactly("maker");
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, false"})
    void anAuctionThatSettlesInAnotherOrderThanItTests(int rules, boolean overdrawn) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.give("ann/2", "usdt", "10560");
        exchange.open("ben/1", "ann/2", "100", "500", "500");
        exchange.accept("increase_position_margin", "from: 'ann/1', to: 'ann/2', market: 'PERP', amount: 10000");
        assertThat(exchange.limit("ann/2 buy 100 @ 200", "reduce_only: true")).isEqualTo("ok");
        exchange.accept("decrease_position_margin", "from: 'ann/2', to: 'ann/1', market: 'PERP', amount: 10000");
        assertThat(exchange.limit("ann/2 sell 100 @ 199.99", "margin: 10000")).isEqualTo("ok");
        assertThat(exchange.limit("ben/1 sell 100 @ 200", "reduce_only: true")).isEqualTo("ok");
        assertThat(exchange.limit("cat/1 buy 100 @ 200.01", "margin: 10600")).isEqualTo("ok");

        assertThat(exchange.nextBlock()).hasSize(overdrawn ? 4 : 2);
        assertThat(exchange.available("ann/2").startsWith("-")).isEqualTo(overdrawn);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 2.315, 0", "1, 2, 1000.015, -997.7", "2, 2, 1000.015, 0.3"})
    void aLiquidationInAnotherMarket(int rulesAtTheClose, int rulesAtTheLiquidation, String fund, String balance) {
        TestExchange exchange = TestExchange.underRules(rulesAtTheClose).perpetual();
        exchange.give("ann/2", "usdt", "0.052");
        exchange.open("ann/2", "ben/1", "0.01", "0.05", "1");
        Abuses.closeForLessThanTheFee(exchange);
        exchange.accept("raise_rules_version", "rules_version: " + rulesAtTheLiquidation);
        exchange.in(TestExchange.PERP, "derivative").mark("96.5");
        exchange.rest("ben/1 buy 0.01 @ 96.5", "reduce_only: true");

        assertThat(exchange.liquidate("ann", "ann/2")).isEqualTo("ok");
        exchange.nextBlock();
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo(fund);
        assertThat(exchange.total("ann/2")).isEqualTo(balance);
    }
}
