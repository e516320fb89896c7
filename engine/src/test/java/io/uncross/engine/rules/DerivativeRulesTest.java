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

    private final Venue venue = new Venue().perpetual();

    @Test
    void ordersAtOnePriceFillByArrival() {
        venue.limit("cat/1 sell 1 @ 100", "margin: 50");
        venue.limit("ann/1 sell 1 @ 100", "margin: 50");
        venue.limit("ben/1 buy 1.5 @ 100", "margin: 50");

        assertThat(venue.nextBlock())
                .containsExactly("ben/1 buy 1.5 @ 100", "cat/1 sell 1 @ 100", "ann/1 sell 0.5 @ 100");
    }

    @Test
    void theSwitchStopsOrdersCancelsMarginChangesAndLiquidations() {
        venue.open("ann/1", "ben/1", "10", "60", "200");
        venue.limit("cat/1 buy 10 @ 96", "margin: 500, cid: 'c'");
        venue.accept("set_params", "derivatives_exchange_enabled: false");
        assertThat(venue.mark("96")).isEqualTo("ok");
        String margin = "from: 'ben/1', to: 'ben/1', market: 'PERP', amount: 1";

        assertThat(List.of(
                        venue.limit("cat/1 buy 1 @ 96", "margin: 50"),
                        venue.cancel("cat/1", "c"),
                        venue.outcome("increase_position_margin", margin),
                        venue.outcome("decrease_position_margin", margin),
                        venue.outcome("liquidate_position", "sender: 'cat', subaccount: 'ann/1', market: 'PERP'")))
                .containsOnly("exchange_disabled");
        venue.accept("enable_exchange", "exchange: 'derivatives'");
        assertThat(venue.cancel("cat/1", "c")).isEqualTo("ok");
    }

    @Test
    void anyoneWhoPaysMayLaunchInstantly() {
        String contract = "sender: 'ann', ticker: 'MINE', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD'";
        venue.accept("create_insurance_fund", contract, "amount: 1");
        venue.accept(
                "instant_perpetual_market_launch",
                contract,
                "maker_fee_rate: 0, taker_fee_rate: 0.001, initial_margin_ratio: 0.1, maintenance_margin_ratio: 0.05, min_price_tick_size: 1, min_quantity_tick_size: 1");

        assertThat(venue.state("pools", "community", "inj")).isEqualTo("20");
    }

    @Test
    void marginMayBeTakenOutOnARelayedFeedWhileItsPriceIsFreshEnough() {
        venue.open("ann/1", "ben/1", "10", "200", "200");
        String decrease = "from: 'ann/1', to: 'ann/2', market: 'PERP', amount: 50";
        venue.accept("set_params", "margin_decrease_price_timestamp_threshold_seconds: 1");

        assertThat(venue.outcome("decrease_position_margin", decrease)).isEqualTo("ok");
        assertThat(venue.total("ann/2")).isEqualTo("50");
        venue.nextBlock();
        assertThat(venue.outcome("decrease_position_margin", decrease)).isEqualTo("stale_oracle_price");
    }

    @Test
    void aNegativePayoutGoesIntoTheMarketsBalance() {
        venue.open("ann/1", "ben/1", "10", "60", "200");
        venue.mark("85");
        venue.limit("ann/1 sell 10 @ 85", "margin: 100");
        venue.limit("cat/1 buy 10 @ 85", "margin: 300");
        venue.nextBlock();

        // Ann's payout is 60 - 150. The market holds the two margins that are left, and Ben's profit.
        assertThat(venue.state("markets", Venue.PERP, "balance")).isEqualTo("650");
    }

    @Test
    void anAtomicItemRefusesItsBatch() {
        String item = "side: 'buy', price: 100, quantity: 1, margin: 50";

        assertThat(venue.outcome(
                        "batch_create_derivative_limit_orders",
                        "subaccount: 'ann/1', market: 'PERP', orders: [{" + item + "}, {" + item
                                + ", type: 'atomic'}]"))
                .isEqualTo("invalid_command");
        assertThat(venue.cids("ann/1")).isEmpty();
    }

    @Test
    void aNewReduceOnlyOrderCanBeCancelledAfterItsPositionHasGone() {
        venue.open("ann/1", "ben/1", "10", "200", "200");
        venue.limit("ann/1 sell 10 @ 100", "type: 'post_only', margin: 200");
        venue.limit("ann/1 sell 1 @ 99", REDUCE, "cid: 'r'");
        venue.market("cat/1 buy 10 @ 100", "type: 'atomic', margin: 200");

        assertThat(venue.position("ann/1", "quantity")).isEqualTo("0");
        assertThat(venue.cancel("ann/1", "r")).isEqualTo("ok");
    }

    @Test
    void fundingIsAppliedToARestingSellWhoseOwnersMarketSellWasNotReached() {
        venue.open("ann/1", "ben/1", "10", "200", "200");
        venue.nextBlock(3600);
        venue.limit("dan/1 buy 1 @ 99", "type: 'post_only', margin: 50");
        venue.limit("ann/1 sell 5 @ 101", "type: 'post_only', margin: 100");
        venue.market("ben/1 sell 2 @ 98", "margin: 50");
        venue.market("ann/1 sell 1 @ 99", "margin: 50");
        venue.market("cat/1 buy 5 @ 101", "margin: 100");

        assertThat(venue.nextBlock()).contains("ann/1 sell 5 @ 101").doesNotContain("ann/1 sell 1 @ 99");
        // She owed 10 * 100 * 0.00000416666, and half of the position is left.
        assertThat(venue.position("ann/1", "margin")).isEqualTo("99.99791667");
    }

    @Test
    void anOrderWithNeitherMarginNorReduceOnlyIsRefused() {
        assertThat(venue.limit("ann/1 buy 1 @ 100")).isEqualTo("insufficient_margin");
    }

    @Test
    void aMarginFinerThanTheUnitIsHeldRoundedUp() {
        assertThat(venue.limit("ann/1 buy 1 @ 100", "margin: 50.000000001")).isEqualTo("ok");
        assertThat(venue.available("ann/1")).isEqualTo("99949.79999999");
    }

    @Test
    void dustLeavesTheMarketWithItsLastPosition() {
        Venue cents = new Venue(2).perpetual();
        cents.open("ann/1", "ben/1", "0.333", "20", "20");
        cents.limit("ann/1 sell 0.333 @ 100.01", REDUCE);
        cents.limit("ben/1 buy 0.333 @ 100.01", REDUCE);
        cents.nextBlock();

        // The profit of 0.00333 is paid as 0, and the loss is charged as 0.01.
        assertThat(cents.events("posting", "reason", "place", "amount")).endsWith("market_remainder fee_pool 0.01");
        assertThat(cents.state("markets", Venue.PERP, "balance")).isEqualTo("0");
    }

    @ParameterizedTest
    @CsvSource({"false, ok", "true, market_order_exists"})
    void exclusiveMarketOrdersStandBesideNoNewLimitOrder(boolean exclusive, String outcome) {
        venue.accept("set_params", "exclusive_market_orders: " + exclusive);
        venue.limit("cat/1 sell 9 @ 100", "type: 'post_only', margin: 500");
        venue.limit("ann/1 buy 1 @ 95", "margin: 50");
        venue.market("ben/1 buy 1 @ 100", "margin: 50");

        assertThat(venue.market("ann/1 buy 1 @ 100", "margin: 50")).isEqualTo(outcome);
        assertThat(venue.limit("ben/1 buy 1 @ 95", "margin: 50")).isEqualTo(outcome);
        assertThat(venue.limit("ben/1 buy 1 @ 111", "margin: 50, type: 'stop', trigger_price: 110"))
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
        venue.open("ann/1", "ben/1", "10", "200", "200");
        venue.limit("cat/1 buy 9 @ 99", "type: 'post_only', margin: 500");
        venue.limit("ann/1 sell 6 @ 110", REDUCE);
        venue.accept("set_params", "strict_reduce_only: " + strict);

        assertThat(
                        kind.equals("limit")
                                ? venue.limit("ann/1 sell " + size, REDUCE)
                                : venue.market("ann/1 sell " + size, REDUCE))
                .isEqualTo(outcome);
    }

    @Test
    void aVanillaOrderStillDisplacesUnderStrictReduceOnly() {
        venue.open("ann/1", "ben/1", "10", "200", "200");
        venue.accept("set_params", "strict_reduce_only: true");
        venue.limit("ann/1 sell 6 @ 110", REDUCE, "cid: 'r'");
        venue.limit("ann/1 sell 5 @ 109", "margin: 100, cid: 'v'");

        assertThat(venue.cids("ann/1")).containsExactly("v");
    }

    @ParameterizedTest
    @CsvSource({"false, false, 102", "true, false, 104", "false, true, 102", "true, true, 103"})
    void aMarkOutsideTheLastPairGivesItsNearerPriceOrFallsBackToTheMid(
            boolean fallsBack, boolean hasBook, String price) {
        venue.accept("set_params", "clearing_falls_back_to_mid: " + fallsBack);
        if (hasBook) {
            venue.limit("cat/1 buy 1 @ 96", "type: 'post_only', margin: 50");
            venue.limit("cat/1 sell 1 @ 110", "type: 'post_only', margin: 50");
        }
        venue.limit("ann/1 buy 1 @ 106", "margin: 50");
        venue.limit("ben/1 sell 1 @ 102", "margin: 50");

        assertThat(venue.nextBlock()).containsExactly("ann/1 buy 1 @ " + price, "ben/1 sell 1 @ " + price);
    }

    @Test
    void theOperatorMaySendTheAdminsUpdateOfABinaryOptionWhichHasNoFund() {
        venue.binaryOption().limit("ann/1 buy 10 @ 0.6", "margin: 6");
        venue.limit("ben/1 sell 10 @ 0.6", "margin: 4");
        venue.accept("admin_update_binary_options_market", "market: 'RAIN', status: 'demolished', settlement_price: 1");

        assertThat(venue.nextBlock()).endsWith("ann/1 sell 10 @ 1", "ben/1 buy 10 @ 1");
        assertThat(venue.outcome("underwrite", "sender: 'ann', market: 'RAIN', denom: 'usdt', amount: 1"))
                .isEqualTo("no_insurance_fund");
    }

    @Test
    void aRefundsSurplusGoesToTheFeePoolAlsoWhereAnEntryPriceHasEndlessPlaces() {
        venue.binaryOption().limit("ann/1 buy 1 @ 0.3", "margin: 1");
        venue.limit("ben/1 sell 1 @ 0.3", "margin: 1");
        venue.nextBlock();
        venue.limit("ann/1 buy 2 @ 0.4", "margin: 2");
        venue.limit("ben/1 sell 2 @ 0.4", "margin: 2");
        venue.nextBlock();
        venue.limit("ann/1 sell 3 @ 0.1", "reduce_only: true");
        venue.limit("cat/1 buy 3 @ 0.1", "margin: 3");
        venue.nextBlock();
        BigDecimal fees = new BigDecimal(venue.state("pools", "fees", "usdt"));

        venue.nextBlock(200);

        // The market held 3, for margins of 1.9 and 0.3.
        assertThat(new BigDecimal(venue.state("pools", "fees", "usdt")).subtract(fees))
                .isEqualByComparingTo("0.8");
        assertThat(venue.state("markets", "RAIN", "balance")).isEqualTo("0");
    }

    @Test
    void eachKindOfMarketHasItsOwnAtomicMultiplier() {
        venue.accept("set_params", "binary_options_atomic_market_order_fee_multiplier: 10");
        venue.binaryOption().limit("ann/1 sell 100 @ 0.5", "margin: 50, type: 'post_only'");
        venue.market("ben/1 buy 100 @ 0.5", "margin: 50, type: 'atomic'");

        assertThat(venue.events("fill", "fee")).containsExactly("1", "0.05");
    }
}
