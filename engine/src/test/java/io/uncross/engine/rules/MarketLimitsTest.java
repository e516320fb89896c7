package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.PERP;
import static io.uncross.engine.rules.TestExchange.SPOT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The price band, and the caps on size, position and open interest. */
class MarketLimitsTest {
    private static final String MARGIN = "margin: 500";

    private final TestExchange exchange = new TestExchange().spot();

    @Test
    void aBandRefusesAHighBuyAndALowSellButWelcomesTheOthers() {
        assertThat(limit(SPOT, "price_band: 0.05")).isEqualTo("ok");
        assertThat(exchange.limit("cat/1 buy 1 @ 500", "cid: 'no anchor'")).isEqualTo("ok");
        limit(SPOT, "reference_price: 100");

        assertThat(List.of(
                        exchange.limit("ann/1 buy 1 @ 105.01"),
                        exchange.limit("ann/1 sell 1 @ 94.99"),
                        exchange.limit("ann/1 buy 1 @ 105.001"),
                        exchange.outcome(
                                "replace_order",
                                "subaccount: 'cat/1', market: 'ETH/USDT', cid: 'no anchor', price: 106")))
                .containsOnly("price_out_of_band");
        assertThat(List.of(
                        exchange.limit("ann/1 buy 1 @ 105"),
                        exchange.limit("ann/1 sell 1 @ 95"),
                        exchange.limit("ann/1 buy 1 @ 1"),
                        exchange.limit("ann/1 sell 1 @ 900")))
                .containsOnly("ok");
    }

    @Test
    void aMarketOrderStopsAtTheBandAndKeepsTheHashOfItsOwnPrice() {
        String order = "subaccount: 'ann/1', market: 'ETH/USDT', side: 'buy', price: 200, quantity: 2, cid: 'a'";
        TestExchange noBand = new TestExchange().spot();
        for (TestExchange each : List.of(exchange, noBand)) {
            each.rest("ben/1 sell 1 @ 105");
            each.rest("ben/1 sell 1 @ 105.01");
        }
        limit(SPOT, "price_band: 0.05, reference_price: 100.005");

        assertThat(exchange.accept("create_spot_market_order", order))
                .isEqualTo(noBand.accept("create_spot_market_order", order));
        assertThat(exchange.state("orders", "ann/1", "a", "price")).isEqualTo("105");
        assertThat(exchange.state("orders", "ann/1", "a", "hold")).isEqualTo("210.42");
        assertThat(exchange.nextBlock()).containsExactly("ann/1 buy 1 @ 105", "ben/1 sell 1 @ 105");
        limit(SPOT, "reference_price: 100");
        assertThat(exchange.market("ann/1 buy 1 @ 200")).isEqualTo("worst_price_not_reached");
    }

    @Test
    void theReferencePriceFollowsTheMeanOfEachBlockThatTradedWhileThereIsABand() {
        exchange.rest("ben/1 sell 1 @ 100");
        exchange.rest("ben/1 sell 1 @ 102");
        exchange.rest("ben/1 sell 2 @ 104");
        exchange.market("ann/1 buy 1 @ 100", "type: 'atomic'");
        limit(SPOT, "price_band: 0.1");
        exchange.market("ann/1 buy 1 @ 102");
        exchange.limit("ann/1 buy 2 @ 104");
        exchange.restart(1);
        exchange.nextBlock();

        assertThat(exchange.marketField("reference_price")).isEqualTo("102.5");
        assertThat(exchange.events("reference_price", "market", "price")).containsExactly("ETH/USDT 102.5");
        assertThat(exchange.limit("ann/1 buy 1 @ 112.76")).isEqualTo("price_out_of_band");

        limit(SPOT, "price_band: 0");
        exchange.limit("ann/1 buy 1 @ 300");
        exchange.limit("ben/1 sell 1 @ 300");
        assertThat(exchange.nextBlock()).hasSize(2);
        assertThat(exchange.marketField("reference_price")).isEqualTo("102.5");
    }

    @Test
    void aBinaryOptionsBandFollowsItsTradesToo() {
        exchange.binaryOption();
        limit("RAIN", "price_band: 0.1, reference_price: 0.5");
        exchange.limit("ann/1 buy 1 @ 0.55", MARGIN);
        exchange.limit("ben/1 sell 1 @ 0.55", MARGIN);
        exchange.nextBlock();

        assertThat(exchange.limit("ann/1 buy 1 @ 0.6", MARGIN)).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 buy 1 @ 0.61", MARGIN)).isEqualTo("price_out_of_band");
    }

    @Test
    void aPerpetualsBandFollowsTheMarkAndMeetsAConditionalOrderOnlyWhenItTriggers() {
        exchange.perpetual();
        limit(PERP, "price_band: 0.05");
        assertThat(exchange.limit("ann/1 buy 1 @ 106", MARGIN)).isEqualTo("price_out_of_band");
        assertThat(exchange.limit("ann/1 buy 1 @ 120", MARGIN, "type: 'stop', trigger_price: 110"))
                .isEqualTo("ok");
        assertThat(exchange.market("cat/1 buy 2 @ 120", MARGIN, "type: 'stop', trigger_price: 110"))
                .isEqualTo("ok");
        exchange.rest("ben/1 sell 1 @ 115.5", MARGIN);
        exchange.rest("ben/1 sell 1 @ 116", MARGIN);
        exchange.mark("110");

        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 1 @ 115.5", "ben/1 sell 1 @ 115.5");
        assertThat(exchange.events("order_triggered", "subaccount", "error"))
                .containsExactly("cat/1 ", "ann/1 price_out_of_band");
    }

    @Test
    void aLiquidatorsOrderSkipsTheBandButNotTheCaps() {
        exchange.perpetual().open("ann/1", "ben/1", "1", "5", "50");
        exchange.mark("98");
        limit(PERP, "price_band: 0.001, max_position: 1");
        String liquidation =
                "sender: 'cat', subaccount: 'ann/1', market: 'PERP', order: {subaccount: 'cat/1', side: 'buy', price: 99, margin: 50, %s}";

        assertThat(exchange.outcome("liquidate_position", liquidation.formatted("quantity: 2")))
                .isEqualTo("position_limit");
        assertThat(exchange.outcome("liquidate_position", liquidation.formatted("quantity: 1, time_in_force: 'fok'")))
                .isEqualTo("invalid_command");
        assertThat(exchange.outcome("liquidate_position", liquidation.formatted("quantity: 1, time_in_force: 'ioc'")))
                .isEqualTo("ok");
    }

    @Test
    void anOrderIsCappedByQuantityAndByNotional() {
        limit(SPOT, "max_order_quantity: 10, max_order_notional: 500");

        assertThat(exchange.limit("ann/1 buy 10 @ 50")).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 buy 10.001 @ 1")).isEqualTo("order_too_large");
        assertThat(exchange.limit("ann/1 sell 10 @ 50.01")).isEqualTo("order_too_large");
        limit(SPOT, "max_order_notional: 0");
        assertThat(exchange.limit("ann/1 sell 10 @ 50.01")).isEqualTo("ok");
        assertThat(exchange.stateAt("markets", SPOT).fieldNames())
                .toIterable()
                .contains("max_order_quantity")
                .doesNotContain("max_order_notional", "price_band", "max_price_age");
    }

    @Test
    void thePositionCapAddsUpAnAccountsPositionsAndOrdersOnOneSide() {
        exchange.give("ann/2", "usdt", "10000");
        exchange.give("ann/3", "usdt", "10000");
        exchange.perpetual().open("ann/1", "ann/3", "4", "100", "100");
        exchange.limit("ann/2 buy 3 @ 90", MARGIN, "cid: 'a'");
        limit(PERP, "max_position: 10");
        assertThat(exchange.limit("ann/2 buy 20 @ 120", "margin: 1000, type: 'stop', trigger_price: 120"))
                .isEqualTo("ok");
        exchange.restart(1);
        String order = "subaccount: 'ann/2', market: 'PERP', cid: 'a'";

        assertThat(exchange.limit("ann/3 buy 3.001 @ 90", MARGIN)).isEqualTo("position_limit");
        assertThat(exchange.outcome("replace_order", order, "price: 90, quantity: 6.001"))
                .isEqualTo("position_limit");
        assertThat(exchange.outcome("replace_order", order, "price: 90, quantity: 6"))
                .isEqualTo("ok");
        assertThat(exchange.limit("ann/3 buy 4 @ 90", "reduce_only: true")).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 buy 1 @ 90", MARGIN)).isEqualTo("position_limit");
        exchange.accept("reduce_order", order, "quantity: 1");
        assertThat(exchange.limit("ann/1 buy 1 @ 90", MARGIN)).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 sell 6.001 @ 110", MARGIN)).isEqualTo("position_limit");
        assertThat(exchange.limit("ben/1 buy 10 @ 90", MARGIN)).isEqualTo("ok");
        exchange.nextBlock();
    }

    @Test
    void aSliceThatWouldRaiseTheOpenInterestAboveItsCapCancelsTheNewerOrder() {
        exchange.perpetual().open("ann/1", "ben/1", "4", "100", "100");
        limit(PERP, "max_open_interest: 5");
        exchange.limit("cat/1 buy 3 @ 100", MARGIN, "cid: 'older'");
        exchange.limit("dan/1 sell 1 @ 100", MARGIN);
        exchange.limit("dan/1 sell 1 @ 100", MARGIN, "cid: 'newer'");

        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 1 @ 100", "dan/1 sell 1 @ 100");
        assertThat(exchange.events("order_cancelled", "cid", "reason")).containsExactly("newer invalid");

        limit(PERP, "max_open_interest: 1");
        exchange.limit("ann/1 sell 2 @ 100", MARGIN);
        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 2 @ 100", "ann/1 sell 2 @ 100");
    }

    @Test
    void limitsMustBeInRangeAndSuitTheMarket() {
        exchange.perpetual();

        assertThat(List.of(
                        exchange.outcome("set_market_limits", "market: 'PERP'"),
                        limit(SPOT, "price_band: 1"),
                        limit(SPOT, "price_band: -0.1"),
                        limit(SPOT, "max_order_quantity: -1"),
                        limit(SPOT, "max_order_notional: 1e30"),
                        limit(SPOT, "max_position: 1"),
                        limit(SPOT, "max_open_interest: 1"),
                        limit(PERP, "reference_price: 100")))
                .containsOnly("invalid_params");
        assertThat(limit("NONE", "price_band: 1")).isEqualTo("unknown_market");
        assertThat(limit("NONE", "price_band: 1, sender: 'ann'")).isEqualTo("unauthorized");
        exchange.accept("end_block");
        assertThat(limit(PERP, "max_position: 1")).isEqualTo("ok");
    }

    @Test
    void limitsKeepTheirValuesWhenAFinerTickChangesTheScale() {
        limit(SPOT, "price_band: 0.05, reference_price: 100");
        assertThat(exchange.update("min_price_tick_size: 1e-12")).isEqualTo("ok");
        exchange.nextBlock();

        assertThat(exchange.limit("ann/1 buy 1 @ 105")).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 buy 1 @ 105.000000000001")).isEqualTo("price_out_of_band");
    }

    private String limit(String market, String limits) {
        return exchange.outcome("set_market_limits", "market: '" + market + "'", limits);
    }
}
