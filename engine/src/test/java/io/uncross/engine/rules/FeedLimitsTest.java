package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A feed at 100 that holds a move of more than a tenth for 5 seconds. */
class FeedLimitsTest {
    private static final String ETH = "base: 'ETH', quote: 'USD'";

    @ParameterizedTest
    @CsvSource({"90, false, 90", "110, false, 110", "89.99, true, 100", "110.01, true, 100"})
    void aPriceBeyondTheLimitIsHeld(String price, boolean held, String mark) {
        TestExchange exchange = limited(2);

        assertThat(isHeld(exchange, price)).isEqualTo(held);
        assertThat(exchange.marketField("mark_price")).isEqualTo(mark);
        assertThat(exchange.stateAt("feed_limits", "0", "held").asBoolean()).isEqualTo(held);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSlipLiquidatesNobody(int rules) {
        TestExchange exchange = limited(rules);
        exchange.open("ann/1", "ben/1", "1", "25", "25");
        exchange.rest("cat/1 buy 1 @ 12", "margin: 12");
        assertThat(isHeld(exchange, "12")).isTrue();
        assertThat(exchange.marketField("stale_reason")).isEqualTo("held");
        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("stale_oracle_price");

        assertThat(isHeld(exchange, "101")).isFalse();
        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("not_liquidatable");
        exchange.nextBlock();
        assertThat(exchange.marketField("status")).isEqualTo("active");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aCrashIsBelievedAfterTheWaitFromItsFirstPrice(int rules) {
        TestExchange exchange = limited(rules);
        assertThat(isHeld(exchange, "50")).isTrue();
        exchange.restart(4);
        assertThat(isHeld(exchange, "55")).isTrue();
        exchange.nextBlock();

        assertThat(isHeld(exchange, "52")).isFalse();
        assertThat(exchange.marketField("mark_price")).isEqualTo("52");
        assertThat(exchange.limit("ann/1 buy 1 @ 50", "margin: 25")).isEqualTo("ok");
    }

    @ParameterizedTest
    @ValueSource(strings = {"150", "100"})
    void aPriceOnTheOtherSideOrWithinTheLimitStartsTheWaitAgain(String between) {
        TestExchange exchange = limited(2);
        exchange.mark("50");
        exchange.nextBlock(5);

        assertThat(isHeld(exchange, between)).isEqualTo(between.equals("150"));
        assertThat(isHeld(exchange, "50")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theOperatorsPriceIsTakenAtOnce(int rules) {
        TestExchange exchange = limited(rules);
        exchange.mark("50");
        exchange.accept("relay_price", ETH, "price: 40");

        assertThat(exchange.marketField("mark_price")).isEqualTo("40");
        assertThat(exchange.stateAt("markets", TestExchange.PERP).has("stale")).isFalse();
    }

    @Test
    void removingTheLimitEndsTheHold() {
        TestExchange exchange = limited(2);
        exchange.mark("50");
        exchange.accept("set_feed_limits", ETH, "max_move: 0");
        exchange.restart(1);

        assertThat(exchange.limit("ann/1 buy 1 @ 50", "margin: 25")).isEqualTo("ok");
        assertThat(isHeld(exchange, "20")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "sender: \"dan\", unauthorized",
        "max_move: -0.1, invalid_params",
        "max_move: 10, invalid_params",
        "confirm_seconds: -1, invalid_params",
        "base: \"BTC\", invalid_oracle"
    })
    void badLimitsAreRefused(String field, String error) {
        assertThat(new TestExchange().outcome("set_feed_limits", ETH, "max_move: 0.1, confirm_seconds: 5", field))
                .isEqualTo(error);
    }

    private static TestExchange limited(int rules) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.accept("set_feed_limits", ETH, "max_move: 0.1, confirm_seconds: 5");
        return exchange;
    }

    private static boolean isHeld(TestExchange exchange, String price) {
        return exchange.accept("relay_price", ETH, "sender: 'dan', price: " + price)
                .path("held")
                .asBoolean();
    }
}
