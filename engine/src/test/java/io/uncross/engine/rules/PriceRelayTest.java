package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No market, and no earlier price, keeps a feed from the true price. */
class PriceRelayTest {
    private static final String ETH = "base: 'ETH', quote: 'USD'";

    @ParameterizedTest
    @CsvSource({"1, limit_exceeded, 100", "2, ok, 5000"})
    void aPriceThatOneMarketCannotHold(int rules, String outcome, String mark) {
        TestExchange exchange = withATinyMarket(rules).perpetual();

        assertThat(exchange.mark("5000")).isEqualTo(outcome);
        assertThat(exchange.marketField("mark_price")).isEqualTo(mark);
        assertThat(exchange.state("markets", "TINY", "mark_price")).isEqualTo("100");
    }

    @Test
    void theOtherMarketsLiquidateAtThatPrice() {
        TestExchange exchange = withATinyMarket(2).perpetual();
        exchange.open("ann/1", "ben/1", "1", "100", "4950");
        exchange.mark("5000");
        exchange.rest("ann/1 sell 1 @ 5000", "reduce_only: true");

        assertThat(exchange.liquidate("ann", "ben/1")).isEqualTo("ok");
        assertThat(exchange.position("ben/1", "quantity")).isEqualTo("0");
    }

    @Test
    void aMarketIsStaleUntilItCanHoldItsFeedsPrice() {
        TestExchange exchange = withATinyMarket(2);
        exchange.mark("5000");
        exchange.restart(1);
        assertThat(exchange.marketField("stale_reason")).isEqualTo("out_of_range");
        assertThat(exchange.limit("cat/1 buy 0.001 @ 100", "margin: 1")).isEqualTo("stale_oracle_price");
        assertThat(exchange.liquidate("cat", "ben/1")).isEqualTo("stale_oracle_price");
        exchange.nextBlock(3600);

        exchange.mark("110");
        assertThat(exchange.marketField("mark_price")).isEqualTo("110");
        assertThat(exchange.limit("cat/1 buy 0.001 @ 100", "margin: 1")).isEqualTo("ok");
        exchange.nextBlock();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 10000.01, ok, 100",
        "1, 0.99, ok, 100",
        "2, 10000.01, invalid_price, 100",
        "2, 0.99, invalid_price, 100",
        "2, 10000, ok, 10000",
        "2, 1, ok, 1"
    })
    void aHundredfoldMove(int rules, String price, String outcome, String mark) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();

        assertThat(exchange.mark(price)).isEqualTo(outcome);
        assertThat(exchange.marketField("mark_price")).isEqualTo(mark);
    }

    @Test
    void theRefusalGivesTheLastPrice() {
        TestExchange exchange = new TestExchange();
        exchange.mark("1.01");

        assertThat(exchange.send("relay_price", ETH, "sender: 'dan', price: 102")
                        .get("message")
                        .asText())
                .endsWith("the last price, which is 1.01");
    }

    @ParameterizedTest
    @CsvSource({"1, unauthorized, 1.01", "2, ok, 103"})
    void theOperatorMendsAFeedThatIsStuck(int rules, String outcome, String mark) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.mark("1.01");

        assertThat(exchange.outcome("relay_price", ETH, "price: 102")).isEqualTo(outcome);
        exchange.mark("103");
        assertThat(exchange.marketField("mark_price")).isEqualTo(mark);
    }

    @ParameterizedTest
    @CsvSource({"1, ok, unauthorized, 0.001", "2, invalid_price, ok, 0.9"})
    void aHundredfoldMoveOfAProvidersSymbol(int rules, String ofRelayer, String ofOperator, String mark) {
        TestExchange exchange = TestExchange.underRules(rules).binaryOption();
        relay(exchange, "rain", "sender: 'dan', price: 0.001");

        assertThat(relay(exchange, "rain", "sender: 'dan', price: 0.9")).isEqualTo(ofRelayer);
        assertThat(relay(exchange, "rain", "price: 0.9")).isEqualTo(ofOperator);
        assertThat(exchange.marketField("mark_price")).isEqualTo(mark);
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, limit_exceeded"})
    void aProviderWithTenThousandSymbols(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules).binaryOption();
        for (int i = 1; i < 10_000; i++) {
            assertThat(relay(exchange, "s" + i, "sender: 'dan', price: 1")).isEqualTo("ok");
        }
        exchange.restart(1);

        assertThat(relay(exchange, "more", "sender: 'dan', price: 1")).isEqualTo(outcome);
        assertThat(relay(exchange, "rain", "sender: 'dan', price: 1")).isEqualTo("ok");
        assertThat(relay(exchange, "s1", "sender: 'dan', price: 0.5")).isEqualTo("ok");
    }

    @Test
    void aStaleMarketCanBeClosedOutAndGivenAScaleThatHoldsThePrice() {
        TestExchange exchange = withATinyMarket(2);
        exchange.mark("5000");
        exchange.limit("ann/1 sell 0.001 @ 100", "reduce_only: true");
        exchange.limit("ben/1 buy 0.001 @ 100", "reduce_only: true");
        assertThat(exchange.nextBlock()).hasSize(2);

        assertThat(exchange.update("min_price_tick_size: 0.01")).isEqualTo("ok");
        exchange.restart(1);
        assertThat(exchange.marketField("mark_price")).isEqualTo("5000");
        assertThat(exchange.limit("cat/1 buy 1 @ 5000", "margin: 500")).isEqualTo("ok");
    }

    @Test
    void aFutureSettlesAtAMeanPriceThatItsNumbersCannotHold() {
        TestExchange exchange = new TestExchange()
                .contract("FUT", "1", "min_price_tick_size: '0.00000000001', expiry: " + (TestExchange.START + 3000));
        exchange.open("ann/1", "ben/1", "1000", "10000", "10000");
        exchange.nextBlock(1500);
        exchange.accept("relay_price", ETH, "price: 10000000");
        exchange.nextBlock(2000);
        exchange.accept("relay_price", ETH, "price: 100");
        exchange.nextBlock();

        assertThat(exchange.marketField("status")).isEqualTo("expired");
        assertThat(exchange.total("ben/1")).isEqualTo("89800");
        assertThat(exchange.marketField("balance")).isEqualTo("0");
    }

    /** The market TINY has a position, and a tick so fine that its prices end below 5000. */
    private static TestExchange withATinyMarket(int rules) {
        TestExchange exchange =
                TestExchange.underRules(rules).contract("TINY", "1", "min_price_tick_size: '0.00000000001'");
        exchange.open("ann/1", "ben/1", "0.001", "0.1", "0.1");
        return exchange;
    }

    private static String relay(TestExchange exchange, String symbol, String fields) {
        return exchange.outcome("relay_provider_price", "provider: 'met', symbol: '" + symbol + "'", fields);
    }
}
