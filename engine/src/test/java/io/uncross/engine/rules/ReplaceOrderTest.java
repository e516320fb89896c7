package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replacing an order cancels and places in one step, or changes nothing. */
class ReplaceOrderTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void theOldHoldPaysForTheNewOrder() {
        exchange.spot().give("eve/1", "usdt", "100.2");
        exchange.limit("eve/1 buy 1 @ 100", "cid: 'a'");

        assertThat(replace("eve/1", TestExchange.SPOT, "price: 50, quantity: 2"))
                .isEqualTo("ok");
        assertThat(exchange.state("orders", "eve/1", "a", "unfilled")).isEqualTo("2");
        assertThat(exchange.available("eve/1")).isEqualTo("0");
    }

    @Test
    void aRefusedReplacementLeavesTheOrderWithItsPlaceInTheQueue() {
        exchange.spot().limit("ann/1 sell 1 @ 100", "cid: 'a', type: 'post_only'");
        exchange.limit("cat/1 sell 1 @ 100", "type: 'post_only'");
        exchange.limit("dan/1 buy 1 @ 90", "type: 'post_only'");

        assertThat(replace("ann/1", TestExchange.SPOT, "price: 100.001")).isEqualTo("invalid_price");
        assertThat(replace("ann/1", TestExchange.SPOT, "price: 100, quantity: 100001"))
                .isEqualTo("insufficient_funds");
        assertThat(replace("ann/1", TestExchange.SPOT, "price: 90")).isEqualTo("would_cross");
        assertThat(replace("cat/1", TestExchange.SPOT, "price: 99")).isEqualTo("unknown_order");
        exchange.market("ben/1 buy 1 @ 100");
        assertThat(exchange.nextBlock()).containsExactly("ben/1 buy 1 @ 100", "ann/1 sell 1 @ 100");
    }

    @Test
    void aReplacementGoesToTheBackOfTheQueueWithWhatWasUnfilled() {
        exchange.spot().limit("ann/1 sell 3 @ 100", "cid: 'a'");
        exchange.limit("cat/1 sell 1 @ 100");
        exchange.limit("ben/1 buy 1 @ 100");
        exchange.nextBlock();
        replace("ann/1", TestExchange.SPOT, "price: 100");
        exchange.limit("ben/1 buy 5 @ 100");

        assertThat(exchange.nextBlock())
                .containsExactly("ben/1 buy 3 @ 100", "cat/1 sell 1 @ 100", "ann/1 sell 2 @ 100");
    }

    @ParameterizedTest
    @CsvSource({"buy, none", "sell, none", "buy, post_only", "sell, post_only"})
    void aReplacementLeavesWhatACancelAndANewOrderWould(String side, String type) {
        String terms = "cid: 'a', fee_recipient: 'dan', expiration_block: 3, type: '" + type + "'";
        compareWithTwoSteps(TestExchange::spot, TestExchange.SPOT, side, terms, "");
        compareWithTwoSteps(TestExchange::perpetual, TestExchange.PERP, side, terms, ", margin: 60.0000001");
    }

    @Test
    void aDerivativeOrderKeepsItsMarginForEachContractAndItsPlaceUnderTheCap() {
        exchange.perpetual().accept("set_params", "max_derivative_order_side_count: 1");
        exchange.limit("ann/1 buy 2 @ 100", "cid: 'a', margin: 40");

        assertThat(replace("ann/1", TestExchange.PERP, "price: 99, quantity: 3"))
                .isEqualTo("ok");
        assertThat(exchange.state("orders", "ann/1", "a", "margin")).isEqualTo("60");
        assertThat(replace("ann/1", TestExchange.PERP, "price: 99, margin: 1")).isEqualTo("insufficient_margin");
        assertThat(replace("ann/1", TestExchange.PERP, "price: 99, margin: 0")).isEqualTo("invalid_margin");
    }

    @Test
    void aReduceOnlyOrderTakesTheRoomOfTheOneThatItReplaces() {
        exchange.perpetual().open("ann/1", "ben/1", "10", "200", "200");
        exchange.limit("ann/1 sell 10 @ 110", "cid: 'a', reduce_only: true");

        assertThat(replace("ann/1", TestExchange.PERP, "price: 120")).isEqualTo("ok");
        assertThat(exchange.state("orders", "ann/1", "a", "unfilled")).isEqualTo("10");
    }

    @Test
    void cancellingAllReachesEveryMarketEvenBetweenBlocksWithTradingOff() {
        exchange.spot().limit("ann/1 buy 1 @ 90");
        exchange.limit("ben/1 buy 1 @ 80", "cid: 'b'");
        exchange.perpetual().limit("ann/1 buy 1 @ 111", "margin: 50, type: 'stop', trigger_price: 110");
        exchange.accept("set_params", "spot_exchange_enabled: false");
        exchange.accept("end_block");
        exchange.accept("cancel_all_orders", "sender: 'ann'");

        assertThat(exchange.available("ann/1")).isEqualTo("100000");
        assertThat(exchange.cids("ben/1")).containsExactly("b");
        assertThat(exchange.events("book_level", "price", "quantity")).endsWith("90 0");
    }

    private String replace(String subaccount, String market, String fields) {
        return exchange.outcome(
                "replace_order", "subaccount: '" + subaccount + "', market: '" + market + "', cid: 'a'", fields);
    }

    private static void compareWithTwoSteps(
            UnaryOperator<TestExchange> open, String market, String side, String terms, String margin) {
        TestExchange oneStep = open.apply(new TestExchange());
        TestExchange twoSteps = open.apply(new TestExchange());
        for (TestExchange each : List.of(oneStep, twoSteps)) {
            each.limit("ann/1 " + side + " 3 @ 100", terms + margin.replace("60", "70"));
            each.limit("ann/1 " + side + " 1 @ 101", "cid: 'b', expiration_block: 3" + margin);
            each.nextBlock();
        }
        oneStep.accept(
                "replace_order",
                "subaccount: 'ann/1', market: '" + market + "', cid: 'a', price: 101, quantity: 2" + margin);
        twoSteps.cancel("ann/1", "a");
        twoSteps.limit("ann/1 " + side + " 2 @ 101", terms + margin);

        assertThat(oneStep.stateAt()).isEqualTo(twoSteps.stateAt());
        oneStep.nextBlock();
        twoSteps.nextBlock();
        assertThat(oneStep.events("order_accepted", "order_id", "order_hash"))
                .isEqualTo(twoSteps.events("order_accepted", "order_id", "order_hash"));
        assertThat(twoSteps.events("order_cancelled", "order_id")).containsExactly("1", "2", "3");
        assertThat(oneStep.events("order_cancelled", "order_id")).containsExactly("2", "3");
        assertThat(oneStep.events("order_accepted", "replaced_id")).containsExactly("0", "0", "1");
    }
}
