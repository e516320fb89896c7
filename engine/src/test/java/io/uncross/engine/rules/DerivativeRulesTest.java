package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of derivative orders that no recording shows. */
class DerivativeRulesTest {
    private static final String REDUCE = "reduce_only: true";

    private final TestExchange exchange = new TestExchange().perpetual();

    @Test
    void ordersAtOnePriceFillByArrival() {
        exchange.limit("cat/1 sell 1 @ 100", "margin: 50");
        exchange.limit("ann/1 sell 1 @ 100", "margin: 50");
        exchange.limit("ben/1 buy 1.5 @ 100", "margin: 50");

        assertThat(exchange.nextBlock())
                .containsExactly("ben/1 buy 1.5 @ 100", "cat/1 sell 1 @ 100", "ann/1 sell 0.5 @ 100");
    }

    @ParameterizedTest
    @CsvSource({"1, exchange_disabled", "2, ok"})
    void theSwitchStopsOrdersMarginChangesAndLiquidations(int rules, String cancel) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "10", "60", "200");
        exchange.limit("cat/1 buy 1 @ 90", "margin: 50, cid: 'd'");
        exchange.limit("cat/1 buy 10 @ 96", "margin: 500, cid: 'c'");
        exchange.accept("set_params", "derivatives_exchange_enabled: false");
        assertThat(exchange.mark("96")).isEqualTo("ok");
        String margin = "from: 'ben/1', to: 'ben/1', market: 'PERP', amount: 1";

        assertThat(List.of(
                        exchange.limit("cat/1 buy 1 @ 96", "margin: 50"),
                        exchange.outcome("increase_position_margin", margin),
                        exchange.outcome("decrease_position_margin", margin),
                        exchange.outcome("liquidate_position", "sender: 'cat', subaccount: 'ann/1', market: 'PERP'")))
                .containsOnly("exchange_disabled");
        assertThat(exchange.cancel("cat/1", "c")).isEqualTo(cancel);
        exchange.accept("enable_exchange", "exchange: 'derivatives'");
        assertThat(exchange.cancel("cat/1", "d")).isEqualTo("ok");
    }

    @Test
    void anyoneWhoPaysMayLaunchInstantly() {
        String contract = "sender: 'ann', ticker: 'MINE', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD'";
        exchange.accept("create_insurance_fund", contract, "amount: 1");
        exchange.accept(
                "instant_perpetual_market_launch",
                contract,
                "maker_fee_rate: 0, taker_fee_rate: 0.001, initial_margin_ratio: 0.1, maintenance_margin_ratio: 0.05, min_price_tick_size: 1, min_quantity_tick_size: 1");

        assertThat(exchange.state("pools", "community", "inj")).isEqualTo("20");
    }

    @Test
    void marginMayBeTakenOutOnARelayedFeedWhileItsPriceIsFreshEnough() {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        String decrease = "from: 'ann/1', to: 'ann/2', market: 'PERP', amount: 50";
        exchange.accept("set_params", "margin_decrease_price_timestamp_threshold_seconds: 1");

        assertThat(exchange.outcome("decrease_position_margin", decrease)).isEqualTo("ok");
        assertThat(exchange.total("ann/2")).isEqualTo("50");
        exchange.nextBlock();
        assertThat(exchange.outcome("decrease_position_margin", decrease)).isEqualTo("stale_oracle_price");
    }

    @Test
    void aNegativePayoutGoesIntoTheMarketsBalance() {
        exchange.open("ann/1", "ben/1", "10", "60", "200");
        exchange.mark("85");
        exchange.limit("ann/1 sell 10 @ 85", "margin: 100");
        exchange.limit("cat/1 buy 10 @ 85", "margin: 300");
        exchange.nextBlock();

        // Ann's payout is 60 - 150. The market holds the two margins that are left, and Ben's profit.
        assertThat(exchange.state("markets", TestExchange.PERP, "balance")).isEqualTo("650");
    }

    @Test
    void anAtomicItemRefusesItsBatch() {
        String item = "side: 'buy', price: 100, quantity: 1, margin: 50";

        assertThat(exchange.outcome(
                        "batch_create_derivative_limit_orders",
                        "subaccount: 'ann/1', market: 'PERP', orders: [{" + item + "}, {" + item
                                + ", type: 'atomic'}]"))
                .isEqualTo("invalid_command");
        assertThat(exchange.cids("ann/1")).isEmpty();
    }

    @Test
    void aNewReduceOnlyOrderCanBeCancelledAfterItsPositionHasGone() {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        exchange.limit("ann/1 sell 10 @ 100", "type: 'post_only', margin: 200");
        exchange.limit("ann/1 sell 1 @ 99", REDUCE, "cid: 'r'");
        exchange.market("cat/1 buy 10 @ 100", "type: 'atomic', margin: 200");

        assertThat(exchange.position("ann/1", "quantity")).isEqualTo("0");
        assertThat(exchange.cancel("ann/1", "r")).isEqualTo("ok");
    }

    @Test
    void fundingIsAppliedToARestingSellWhoseOwnersMarketSellWasNotReached() {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        exchange.nextBlock(3600);
        exchange.limit("dan/1 buy 1 @ 99", "type: 'post_only', margin: 50");
        exchange.limit("ann/1 sell 5 @ 101", "type: 'post_only', margin: 100");
        exchange.market("ben/1 sell 2 @ 98", "margin: 50");
        exchange.market("ann/1 sell 1 @ 99", "margin: 50");
        exchange.market("cat/1 buy 5 @ 101", "margin: 100");

        assertThat(exchange.nextBlock()).contains("ann/1 sell 5 @ 101").doesNotContain("ann/1 sell 1 @ 99");
        // She owed 10 * 100 * 0.00000416666, and half of the position is left.
        assertThat(exchange.position("ann/1", "margin")).isEqualTo("99.99791667");
    }

    @Test
    void anOrderWithNeitherMarginNorReduceOnlyIsRefused() {
        assertThat(exchange.limit("ann/1 buy 1 @ 100")).isEqualTo("insufficient_margin");
    }

    @Test
    void aMarginFinerThanTheUnitIsHeldRoundedUp() {
        assertThat(exchange.limit("ann/1 buy 1 @ 100", "margin: 50.000000001")).isEqualTo("ok");
        assertThat(exchange.available("ann/1")).isEqualTo("99949.79999999");
    }

    @Test
    void dustLeavesTheMarketWithItsLastPosition() {
        TestExchange cents = new TestExchange(2).perpetual();
        cents.open("ann/1", "ben/1", "0.333", "20", "20");
        cents.limit("ann/1 sell 0.333 @ 100.01", REDUCE);
        cents.limit("ben/1 buy 0.333 @ 100.01", REDUCE);
        cents.nextBlock();

        // The profit of 0.00333 is paid as 0, and the loss is charged as 0.01.
        assertThat(cents.events("posting", "reason", "place", "amount")).endsWith("market_remainder fee_pool 0.01");
        assertThat(cents.state("markets", TestExchange.PERP, "balance")).isEqualTo("0");
    }

    @ParameterizedTest
    @CsvSource({"false, ok", "true, market_order_exists"})
    void exclusiveMarketOrdersStandBesideNoNewLimitOrder(boolean exclusive, String outcome) {
        exchange.accept("set_params", "exclusive_market_orders: " + exclusive);
        exchange.limit("cat/1 sell 9 @ 100", "type: 'post_only', margin: 500");
        exchange.limit("ann/1 buy 1 @ 95", "margin: 50");
        exchange.market("ben/1 buy 1 @ 100", "margin: 50");

        assertThat(exchange.market("ann/1 buy 1 @ 100", "margin: 50")).isEqualTo(outcome);
        assertThat(exchange.limit("ben/1 buy 1 @ 95", "margin: 50")).isEqualTo(outcome);
        assertThat(exchange.limit("ben/1 buy 1 @ 111", "margin: 50, type: 'stop', trigger_price: 110"))
                .isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({
        "false, limit, 5 @ 111, ok",
        "true, limit, 5 @ 111, insufficient_position",
        "true, limit, 5 @ 109, insufficient_position",
        "true, limit, 4 @ 109, ok",
        "false, market, 5 @ 99, ok",
        "true, market, 5 @ 99, insufficient_position",
        "true, market, 4 @ 99, ok"
    })
    void aStrictReduceOnlyOrderIsNeverResizedAndDisplacesNothing(
            boolean strict, String kind, String size, String outcome) {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        exchange.limit("cat/1 buy 9 @ 99", "type: 'post_only', margin: 500");
        exchange.limit("ann/1 sell 6 @ 110", REDUCE);
        exchange.accept("set_params", "strict_reduce_only: " + strict);

        assertThat(
                        kind.equals("limit")
                                ? exchange.limit("ann/1 sell " + size, REDUCE)
                                : exchange.market("ann/1 sell " + size, REDUCE))
                .isEqualTo(outcome);
    }

    @Test
    void aVanillaOrderStillDisplacesUnderStrictReduceOnly() {
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        exchange.accept("set_params", "strict_reduce_only: true");
        exchange.limit("ann/1 sell 6 @ 110", REDUCE, "cid: 'r'");
        exchange.limit("ann/1 sell 5 @ 109", "margin: 100, cid: 'v'");

        assertThat(exchange.cids("ann/1")).containsExactly("v");
    }

    @ParameterizedTest
    @CsvSource({"false, false, 102", "true, false, 104", "false, true, 102", "true, true, 103"})
    void aMarkOutsideTheLastPairGivesItsNearerPriceOrFallsBackToTheMid(
            boolean fallsBack, boolean hasBook, String price) {
        exchange.accept("set_params", "clearing_falls_back_to_mid: " + fallsBack);
        if (hasBook) {
            exchange.limit("cat/1 buy 1 @ 96", "type: 'post_only', margin: 50");
            exchange.limit("cat/1 sell 1 @ 110", "type: 'post_only', margin: 50");
        }
        exchange.limit("ann/1 buy 1 @ 106", "margin: 50");
        exchange.limit("ben/1 sell 1 @ 102", "margin: 50");

        assertThat(exchange.nextBlock()).containsExactly("ann/1 buy 1 @ " + price, "ben/1 sell 1 @ " + price);
    }

    @Test
    void theOperatorMaySendTheAdminsUpdateOfABinaryOptionWhichHasNoFund() {
        exchange.binaryOption().limit("ann/1 buy 10 @ 0.6", "margin: 6");
        exchange.limit("ben/1 sell 10 @ 0.6", "margin: 4");
        exchange.accept(
                "admin_update_binary_options_market", "market: 'RAIN', status: 'demolished', settlement_price: 1");

        assertThat(exchange.nextBlock()).endsWith("ann/1 sell 10 @ 1", "ben/1 buy 10 @ 1");
        assertThat(exchange.outcome("underwrite", "sender: 'ann', market: 'RAIN', denom: 'usdt', amount: 1"))
                .isEqualTo("no_insurance_fund");
    }

    @Test
    void aRefundsSurplusGoesToTheFeePoolAlsoWhereAnEntryPriceHasEndlessPlaces() {
        exchange.binaryOption().limit("ann/1 buy 1 @ 0.3", "margin: 1");
        exchange.limit("ben/1 sell 1 @ 0.3", "margin: 1");
        exchange.nextBlock();
        exchange.limit("ann/1 buy 2 @ 0.4", "margin: 2");
        exchange.limit("ben/1 sell 2 @ 0.4", "margin: 2");
        exchange.nextBlock();
        exchange.limit("ann/1 sell 3 @ 0.1", "reduce_only: true");
        exchange.limit("cat/1 buy 3 @ 0.1", "margin: 3");
        exchange.nextBlock();
        BigDecimal fees = new BigDecimal(exchange.state("pools", "fees", "usdt"));

        exchange.nextBlock(200);

        // The market held 3, for margins of 1.9 and 0.3.
        assertThat(new BigDecimal(exchange.state("pools", "fees", "usdt")).subtract(fees))
                .isEqualByComparingTo("0.8");
        assertThat(exchange.state("markets", "RAIN", "balance")).isEqualTo("0");
    }

    @Test
    void eachKindOfMarketHasItsOwnAtomicMultiplier() {
        exchange.accept("set_params", "binary_options_atomic_market_order_fee_multiplier: 10");
        exchange.binaryOption().limit("ann/1 sell 100 @ 0.5", "margin: 50, type: 'post_only'");
        exchange.market("ben/1 buy 100 @ 0.5", "margin: 50, type: 'atomic'");

        assertThat(exchange.events("fill", "fee")).containsExactly("1", "0.05");
    }
}
