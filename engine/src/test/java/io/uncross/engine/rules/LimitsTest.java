package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing that a trader or a feeder sends overflows or stops the engine. */
class LimitsTest {
    private final TestExchange exchange = new TestExchange();

    @ParameterizedTest
    @CsvSource({
        "buy 1 @ 99999999999999999999999, invalid_price",
        "buy 1 @ 9000000000, invalid_price",
        "buy 99999999999999999999999 @ 1, invalid_quantity",
        "buy 40000000000 @ 4000000000, insufficient_funds",
        "sell 100000 @ 4000000000, limit_exceeded"
    })
    void aHugeSpotOrderIsRefusedAndNeverWrapped(String order, String error) {
        assertThat(exchange.spot().limit("ann/1 " + order)).isEqualTo(error);
    }

    @Test
    void spotOrdersThatTogetherPassALongAtOnePriceTradeAndCancel() {
        exchange.spot("min_price_tick_size: 1e-8");
        for (int i = 0; i < 8; i++) {
            assertThat(exchange.limit("ann/1 buy 40000000000 @ 0.00000001", "cid: 'o" + i + "'"))
                    .isEqualTo("ok");
        }
        exchange.limit("ben/1 sell 1000 @ 0.00000001");
        assertThat(exchange.nextBlock()).hasSize(2);
        IntStream.range(1, 8).forEach(i -> exchange.cancel("ann/1", "o" + i));
        exchange.nextBlock();

        assertThat(exchange.events("book_level", "quantity")).containsExactly("46116860184.27387904", "39999999000");
    }

    @Test
    void aHugeDerivativeOrderIsRefusedOnEntry() {
        exchange.perpetual().give("eve/1", "usdt", "40000000000");

        assertThat(exchange.limit("eve/1 buy 60000000 @ 100", "margin: 1000000000"))
                .isEqualTo("limit_exceeded");
        assertThat(exchange.limit("eve/1 buy 60000000 @ 0.01", "margin: 1000000000"))
                .isEqualTo("limit_exceeded");
        assertThat(exchange.limit("eve/1 buy 1 @ 100", "margin: 39000000000")).isEqualTo("invalid_margin");
    }

    @Test
    void anAuctionDropsTheOrdersThatOnlyTogetherPassTheLimit() {
        exchange.perpetual().give("eve/1", "usdt", "20000000000");
        exchange.give("fay/1", "usdt", "20000000000");
        for (int i = 0; i < 40; i++) {
            assertThat(exchange.limit("eve/1 buy 50000000 @ 100", "margin: 260000000"))
                    .isEqualTo("ok");
            assertThat(exchange.limit("fay/1 sell 50000000 @ 100", "margin: 260000000"))
                    .isEqualTo("ok");
        }

        assertThat(exchange.nextBlock()).containsExactly("eve/1 buy 50000000 @ 100", "fay/1 sell 50000000 @ 100");
        assertThat(exchange.limit("eve/1 buy 50000000 @ 100", "margin: 260000000"))
                .isEqualTo("limit_exceeded");
        assertThat(exchange.limit("fay/1 buy 50000000 @ 100", "reduce_only: true"))
                .isEqualTo("ok");
    }

    @Test
    void underRules1APriceThatRisesAgainAndAgainIsRefusedBeforeThePositionsOverflow() {
        TestExchange exchange = TestExchange.underRules(1);
        exchange.perpetual().open("ann/1", "ben/1", "10000", "90000", "90000");

        assertThat(Stream.of("10000", "1000000", "10000000").map(exchange::mark))
                .containsExactly("ok", "ok", "limit_exceeded");
        exchange.accept("emergency_settle_market", "sender: 'operator', subaccount: 'ben/1', market: 'PERP'");
        assertThat(exchange.nextBlock()).containsExactly("ann/1 sell 10000 @ 1000000", "ben/1 buy 10000 @ 1000000");
        assertThat(exchange.total("ann/1")).isEqualTo("189000");
        assertThat(exchange.mark("10000000")).isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({"1, unknown_market", "2, stale_oracle_price"})
    void aMarketWithNoPositionsNeverHoldsUpItsFeed(int rules, String error) {
        TestExchange exchange = TestExchange.underRules(rules);
        exchange.feed("ETH", "4");
        exchange.perpetual("min_price_tick_size: 1e-15");

        assertThat(exchange.mark("100")).isEqualTo("ok");
        assertThat(exchange.limit("ann/1 buy 1 @ 1", "margin: 1")).isEqualTo(error);
    }

    @Test
    void fundingThatRunsAMarginIntoItsLimitStillSettlesWithinTheMarketsMoney() {
        exchange.accept("set_params", "default_hourly_interest_rate: 1, default_hourly_funding_rate_cap: 1");
        exchange.perpetual().open("ann/1", "ben/1", "10000", "90000", "90000");
        exchange.mark("10000");
        exchange.mark("1000000");
        IntStream.range(0, 50).forEach(hour -> exchange.nextBlock(3600));
        exchange.accept("force_settle_market", "market: 'PERP'");
        exchange.nextBlock();
        exchange.nextBlock();

        assertThat(exchange.total("ann/1")).isEqualTo("8000");
        assertThat(new BigDecimal(exchange.total("ben/1")))
                .isStrictlyBetween(new BigDecimal(8000), new BigDecimal(189_001));
    }

    @Test
    void anAccountHasALimitOnLiveOrdersOverAllItsMarkets() {
        exchange.accept("set_params", "max_live_orders_per_account: 2");
        exchange.spot().limit("ann/1 buy 1 @ 90", "cid: 'a'");
        exchange.perpetual().limit("ann/1 buy 1 @ 90", "margin: 50, cid: 'b'");

        assertThat(exchange.limit("ann/1 buy 1 @ 90", "margin: 50")).isEqualTo("limit_exceeded");
        assertThat(exchange.limit("ben/1 buy 1 @ 90", "margin: 50")).isEqualTo("ok");
        exchange.cancel("ann/1", "b");
        assertThat(exchange.limit("ann/1 buy 1 @ 90", "margin: 50")).isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({"1000, ok", "1001, limit_exceeded", "5000, limit_exceeded"})
    void aBatchHasAtMostAThousandItems(int items, String outcome) {
        String orders = String.join(", ", Collections.nCopies(items, "{side: 'buy', price: 1, quantity: 1}"));

        assertThat(exchange.spot()
                        .outcome(
                                "batch_create_spot_limit_orders",
                                "subaccount: 'ann/1', market: 'ETH/USDT', orders: [" + orders + "]"))
                .isEqualTo(outcome);
    }

    /** The corners of the ticks that real venues list. */
    @ParameterizedTest
    @CsvSource({
        "1e-12, 1, 0.000000000345",
        "1e6, 1e-7, 25000000",
        "1e-10, 1e4, 0.0000001234",
        "1e-9, 1e-8, 0.5",
        "1e4, 1e-7, 120000"
    })
    void aMarketWithExtremeTicksTradesALot(String priceTick, String lot, String price) {
        exchange.spot("min_price_tick_size: " + priceTick, "min_quantity_tick_size: " + lot);
        String size = " " + new BigDecimal(lot).toPlainString() + " @ " + price;
        exchange.limit("ann/1 buy" + size);
        exchange.limit("ben/1 sell" + size);

        assertThat(exchange.nextBlock()).containsExactly("ann/1 buy" + size, "ben/1 sell" + size);
    }
}
