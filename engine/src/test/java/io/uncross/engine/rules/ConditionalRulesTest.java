package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The rules of stop and take-profit orders that no recording shows. */
class ConditionalRulesTest {
    private static final String STOP = "type: 'stop', trigger_price: 105, margin: 50";

    private final TestExchange exchange = new TestExchange().perpetual();

    @Test
    void ordersWithOneTriggerFireByArrivalAndAreReportedOnce() {
        exchange.limit("cat/1 buy 1 @ 105", STOP);
        exchange.limit("ann/1 buy 1 @ 105", STOP);
        exchange.limit("ben/1 sell 1 @ 105", "margin: 50");
        exchange.mark("105");

        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 1 @ 105", "ben/1 sell 1 @ 105");
        assertThat(exchange.events("order_triggered", "subaccount")).containsExactly("cat/1", "ann/1");
        assertThat(exchange.events("order_cancelled")).isEmpty();
    }

    @Test
    void aTriggeredOrderHasTheHashOfAPlainOrderWithTheNextNonce() {
        exchange.limit("ann/1 buy 1 @ 105", STOP);
        exchange.mark("105");
        exchange.nextBlock();
        TestExchange plain = new TestExchange().perpetual();
        plain.limit("ann/1 buy 1 @ 90", "margin: 50");
        plain.limit("ann/1 buy 1 @ 105", "margin: 50");

        assertThat(exchange.events("order_accepted", "order_hash").get(1))
                .startsWith("0x")
                .isEqualTo(plain.events("order_accepted", "order_hash").get(1));
    }

    @Test
    void anOrderThatATriggeredOneDisplacesKeepsWhatTheMarketPhaseMatched() {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        exchange.limit("ann/1 sell 10 @ 106", "reduce_only: true, type: 'post_only', cid: 'old'");
        exchange.limit(
                "ann/1 sell 3 @ 105.5", "reduce_only: true, type: 'take_profit', trigger_price: 105, cid: 'new'");
        exchange.mark("105");
        exchange.market("cat/1 buy 4 @ 106", "margin: 200");

        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 4 @ 106", "ann/1 sell 4 @ 106");
        assertThat(exchange.events("order_cancelled", "cid", "reason", "unfilled"))
                .containsExactly("old displaced 6");
        assertThat(exchange.cids("ann/1")).containsExactly("new");
    }

    @Test
    void aTriggerFinerThanTheMarketsScaleIsNotReachedEarly() {
        exchange.limit("ann/1 buy 1 @ 105", "type: 'stop', trigger_price: '105.0000000000001', margin: 50");
        exchange.mark("105");
        exchange.nextBlock();
        assertThat(exchange.events("order_triggered")).isEmpty();

        exchange.mark("105.00000000001");
        exchange.nextBlock();
        assertThat(exchange.events("order_triggered")).hasSize(1);
    }

    @Test
    void aNewTakerRateIsHeldOfConditionalOrdersByArrival() {
        exchange.give("eve/1", "usdt", "101.5");
        exchange.limit("eve/1 buy 1 @ 100", "type: 'stop', trigger_price: 120, margin: 50, cid: 'first'");
        exchange.limit("eve/1 buy 1 @ 100", "type: 'stop', trigger_price: 110, margin: 50, cid: 'second'");
        exchange.accept("update_derivative_market", "market: 'PERP', taker_fee_rate: 0.012");
        exchange.nextBlock();

        assertThat(exchange.cids("eve/1")).containsExactly("first");
    }
}
