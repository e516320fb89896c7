package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

/** Sets up the markets of the examples: an initial ratio of 0.1, a maintenance ratio of 0.05, and a quantity tick of 0.1. */
final class LiquidationVenue {
    static final String AUTOMATIC = "auto_liquidation: true";
    static final String DELEVERAGING = "auto_deleverage: true";
    static final String CROSS = "cross_margin: true";

    private LiquidationVenue() {}

    /** Launches a perpetual whose ticker is the base of its own feed, at 100. Its settings hold from the next block. */
    static void launch(TestExchange exchange, String ticker, String insurance, String... settings) {
        exchange.feed(ticker, "100");
        exchange.contract(
                ticker,
                insurance,
                "oracle_base: '" + ticker + "', maker_fee_rate: 0",
                "initial_margin_ratio: 0.1, maintenance_margin_ratio: 0.05, min_quantity_tick_size: 0.1");
        assertThat(exchange.update(settings)).isEqualTo("ok");
        exchange.nextBlock();
    }

    static void relay(TestExchange exchange, String ticker, String price) {
        exchange.accept("relay_price", "sender: 'dan', base: '" + ticker + "', quote: 'USD', price: " + price);
    }

    static void makeCross(TestExchange exchange, String subaccount, String usdt) {
        exchange.give(subaccount, "usdt", usdt);
        exchange.accept("set_margin_mode", "subaccount: '" + subaccount + "', mode: 'cross'");
    }
}
