package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A position can always be closed, and its liquidation or settlement favours nobody and strands nothing. */
class ClosingPositionsTest {
    private static final String STOP_LOSS = "reduce_only: true, type: 'stop', trigger_price: 95";

    @ParameterizedTest
    @CsvSource({
        "1, min_notional: 10, below_min_notional, below_min_notional",
        "2, min_notional: 10, ok, below_min_notional",
        "1, min_quantity_tick_size: 0.1, invalid_quantity, invalid_quantity",
        "2, min_quantity_tick_size: 0.1, ok, invalid_quantity"
    })
    void closingAPositionThatIsTooSmallForAnOrder(int rules, String update, String whole, String part) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "0.03", "1", "1");
        exchange.update(update);
        exchange.nextBlock();
        exchange.rest("cat/1 buy 1 @ 99", "margin: 50");

        assertThat(exchange.limit("ann/1 sell 0.02 @ 99", "reduce_only: true")).isEqualTo(part);
        assertThat(exchange.market("ann/1 sell 0.03 @ 90", STOP_LOSS)).isEqualTo(whole);
        assertThat(exchange.limit("ann/1 sell 0.03 @ 99", "reduce_only: true")).isEqualTo(whole);
        exchange.nextBlock();
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo(whole.equals("ok") ? "0" : "0.03");
        exchange.restart(1);
    }

    @ParameterizedTest
    @CsvSource({
        "1, min_notional: 100, 1", "1, min_quantity_tick_size: 0.1, 1", "1, min_price_tick_size: 1, 1",
        "2, min_notional: 100, 0.75", "2, min_quantity_tick_size: 0.1, 0.75", "2, min_price_tick_size: 1, 0.75"
    })
    void aStopLossWhoseMarketChangedWhileItWaited(int rules, String update, String left) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "1", "50", "50");
        assertThat(exchange.limit("ann/1 sell 0.25 @ 90.55", STOP_LOSS)).isEqualTo("ok");
        exchange.update(update);
        exchange.nextBlock();
        exchange.rest("cat/1 buy 2 @ 94", "margin: 100");
        exchange.mark("94");
        exchange.nextBlock();

        assertThat(exchange.position("ann/1", "quantity")).isEqualTo(left);
    }

    @Test
    void triggeredOrdersRestInPriceOrderOffTheNewTick() {
        TestExchange exchange = new TestExchange().perpetual();
        exchange.open("ann/1", "ben/1", "2", "100", "100");
        exchange.limit("ann/1 sell 1 @ 96.55", STOP_LOSS);
        exchange.limit("ann/1 sell 1 @ 96.25", STOP_LOSS);
        exchange.update("min_price_tick_size: 1");
        exchange.restart(1);
        exchange.mark("94");
        exchange.nextBlock();
        exchange.restart(1);
        exchange.market("cat/1 buy 1 @ 97", "margin: 50");

        assertThat(exchange.nextBlock()).contains("ann/1 sell 1 @ 96.25");
    }

    @ParameterizedTest
    @CsvSource({"1, ann, 1015", "2, ann, 1030", "2, cat, 1015"})
    void whatTheFundGetsOfAPayoutOf30(int rules, String liquidator, String fund) {
        TestExchange exchange = withALongToLiquidate(rules);
        exchange.rest("ben/1 buy 10 @ 93", "reduce_only: true");

        assertThat(exchange.liquidate(liquidator, "ann/1")).isEqualTo("ok");
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo(fund);
    }

    @ParameterizedTest
    @CsvSource({"1, dan, no_position", "2, dan, not_liquidatable", "2, cat, no_position"})
    void liquidatingAPositionThatDoesNotExist(int rules, String sender, String outcome) {
        assertThat(withALongToLiquidate(rules).liquidate(sender, "cat/1")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"1, false, ok, 6", "1, true, no_liquidity, 10", "2, false, ok, 6", "2, true, no_liquidity, 10"})
    void aLiquidationThatCanCloseOnlyAPart(int rules, boolean fullOnly, String outcome, String left) {
        TestExchange exchange = withALongToLiquidate(rules);
        exchange.accept("set_params", "full_liquidations_only: " + fullOnly);
        exchange.rest("ben/1 buy 4 @ 93", "reduce_only: true");
        exchange.rest("ann/1 sell 1 @ 120", "reduce_only: true, cid: 'own'");
        exchange.restart(1);

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo(outcome);
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo(left);
        assertThat(exchange.cids("ann/1")).hasSize(fullOnly ? 1 : 0);
        exchange.rest("cat/1 buy 6 @ 93", "margin: 300");
        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo("0");
        exchange.nextBlock();
    }

    @ParameterizedTest
    @CsvSource({"1, 99927.98, 99927.82, 64", "2, 99959.98, 99959.82, 0"})
    void aRefundOfMoreThanTheMarketHolds(int rules, String ann, String cat, String stranded) {
        TestExchange exchange = TestExchange.underRules(rules);
        Abuses.refundMoreThanIsHeld(exchange);

        assertThat(exchange.total("ann/1")).isEqualTo(ann);
        assertThat(exchange.total("cat/1")).isEqualTo(cat);
        assertThat(exchange.marketField("balance")).isEqualTo(stranded);
    }

    @ParameterizedTest
    @CsvSource({
        "0.000001, 2400000000000, quantities go up to 2305843009213.693952",
        "100, 100000000, notional within 5764607523.03423488"
    })
    void theRefusalOfAHugeOrderNamesTheBoundThatItPasses(String price, String quantity, String bound) {
        TestExchange exchange = new TestExchange();
        exchange.feed("DUST", price);
        exchange.contract(
                "P", "1", "oracle_base: 'DUST', min_price_tick_size: '0.0000000001', min_quantity_tick_size: 1");
        JsonNode refusal = exchange.send(
                "create_derivative_limit_order",
                "subaccount: 'ann/1', market: 'P', side: 'buy', margin: 1",
                "price: '" + price + "', quantity: '" + quantity + "'");

        assertThat(refusal.get("message").asText()).endsWith(bound);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.00000001, 1000", "2, 0, 1000.00000001"})
    void whatRoundingLeavesInASettledMarket(int rules, String market, String fund) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "0.001", "0.1", "0.1");
        exchange.accept("force_settle_market", "market: 'PERP', price: 100.000005");
        exchange.nextBlock();

        assertThat(exchange.marketField("balance")).isEqualTo(market);
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo(fund);
    }

    private static TestExchange withALongToLiquidate(int rules) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "10", "100", "200");
        exchange.mark("93");
        return exchange;
    }
}
