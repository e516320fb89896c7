package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** What a trader could do under version 1 of the rules. Each is tried under any version, and leaves a block open. */
final class Abuses {
    static final String RAIN = "ticker: 'RAIN', quote_denom: 'usdt', oracle_symbol: 'rain', oracle_provider: 'met'";
    static final String STEEP_DISCOUNT = "bucket_count: 2, bucket_duration: 100, quote_denoms: ['usdt'],"
            + " tiers: [{maker_discount: 0.8, taker_discount: 0.8, stake: 1, activity: 1}]";

    private Abuses() {}

    /** Returns the outcome of launching a perpetual on ETH/USD, in usdt. */
    static String launchPerpetual(TestExchange exchange, String ticker) {
        return exchange.in(ticker, "derivative")
                .outcome(
                        "instant_perpetual_market_launch",
                        "sender: 'ann', ticker: '" + ticker
                                + "', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD'",
                        "maker_fee_rate: 0.001, taker_fee_rate: 0.002, initial_margin_ratio: 0.05, maintenance_margin_ratio: 0.04",
                        "min_price_tick_size: 0.01, min_quantity_tick_size: 0.001");
    }

    /** The fund X holds 1000 eth, and its names join to the id of the usdt market Xeth. */
    static String launchOnAFundOfEth(TestExchange exchange) {
        exchange.accept(
                "create_insurance_fund",
                "sender: 'ann', ticker: 'X', quote_denom: 'eth', oracle_base: 'usdtETH', oracle_quote: 'USD', amount: 1000");
        return launchPerpetual(exchange, "Xeth");
    }

    /** Liquidates a long of ann/2 at 90, which is 50 more than it has. Ben takes the other side both times. */
    static void costTheFundFifty(TestExchange exchange) {
        exchange.give("ann/2", "usdt", "52");
        exchange.open("ann/2", "ben/1", "10", "50", "500");
        exchange.mark("90");
        exchange.rest("ben/1 buy 10 @ 90", "reduce_only: true");
        assertThat(exchange.liquidate("ben", "ann/2")).isEqualTo("ok");
    }

    /** Has ann/2 close a binary option for a payout of 1 and a fee of 999, and returns the trades. */
    static List<String> closeForLessThanTheFee(TestExchange exchange) {
        exchange.give("ann/2", "usdt", "999");
        exchange.give("ann/3", "usdt", "2");
        exchange.accept("grant_provider", "provider: 'met', relayer: 'dan'");
        exchange.in("RAIN", "binary_options")
                .accept(
                        "instant_binary_options_market_launch",
                        RAIN,
                        "sender: 'ann', maker_fee_rate: -0.5, taker_fee_rate: 1, min_price_tick_size: 0.001, min_quantity_tick_size: 1",
                        "expiry: " + (TestExchange.START + 9000),
                        "settlement_time: " + (TestExchange.START + 9900));
        exchange.rest("ann/2 sell 1000 @ 0.001", "margin: 999");
        exchange.market("ann/3 buy 1000 @ 0.001", "margin: 1");
        assertThat(exchange.nextBlock()).hasSize(2);
        exchange.rest("ann/3 sell 1000 @ 0.999", "reduce_only: true, cid: 'maker'");
        assertThat(exchange.market("ann/2 buy 1000 @ 0.999", "reduce_only: true, cid: 'close'"))
                .isEqualTo("ok");
        return exchange.nextBlock();
    }

    /** Asks for a rebate and then for a discount that leaves too little to pay it, and returns the second's outcome. */
    static String askForARebateAndADiscount(TestExchange exchange) {
        exchange.spot("taker_fee_rate: 0.001").accept("stake", "sender: 'ann', amount: 1");
        assertThat(exchange.update("maker_fee_rate: -0.0005")).isEqualTo("ok");
        return exchange.outcome("set_fee_discount_schedule", STEEP_DISCOUNT);
    }

    /** Has ann trade 10000 usdt with herself. */
    static void tradeWithOneself(TestExchange exchange) {
        exchange.rest("ann/1 sell 100 @ 100");
        exchange.market("ann/1 buy 100 @ 100");
        assertThat(exchange.nextBlock()).hasSize(2);
    }

    /** Refunds a binary option that holds 100, in which ann and cat have a margin of 90 each. */
    static void refundMoreThanIsHeld(TestExchange exchange) {
        exchange.binaryOption().limit("ann/1 sell 100 @ 0.1", "margin: 90");
        exchange.limit("ben/1 buy 100 @ 0.1", "margin: 10");
        exchange.nextBlock();
        exchange.limit("ben/1 sell 100 @ 0.9", "reduce_only: true");
        exchange.limit("cat/1 buy 100 @ 0.9", "margin: 90");
        exchange.nextBlock();
        exchange.accept("admin_update_binary_options_market", "market: 'RAIN', status: 'demolished'");
        exchange.nextBlock();
    }
}
