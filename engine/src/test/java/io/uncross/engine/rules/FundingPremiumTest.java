package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the premium of a perpetual comes from: all trades of a second, or the book. The mark price is 100. */
class FundingPremiumTest {
    private static final String INTEREST_ALONE = "0.000416666";

    @ParameterizedTest
    @CsvSource({"1, false, 0.2", "2, false, -0.1", "2, true, -0.1"})
    void twoTradingBlocksInOneSecond(int rules, boolean restarts, String premium) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.nextBlock(10);
        cross(exchange, "1 @ 102");
        if (restarts) {
            exchange.restart(0);
        } else {
            exchange.nextBlock(0);
        }
        cross(exchange, "3 @ 98");
        exchange.nextBlock();

        assertThat(exchange.marketField("premium")).isEqualTo(premium);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void tradingBlocksInSecondsOfTheirOwnCountAlikeInBothVersions(int rules) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.nextBlock(10);
        cross(exchange, "1 @ 102");
        exchange.nextBlock(2);
        cross(exchange, "3 @ 98");
        exchange.nextBlock();

        assertThat(exchange.marketField("premium")).isEqualTo("0.16");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0.0625", "2, 0, 0.0625", "1, 1000, " + INTEREST_ALONE, "2, 1000, " + INTEREST_ALONE})
    void aDustTradeInsideTheSpread(int rules, String impactNotional, String funding) {
        TestExchange exchange = sampledAt(rules, impactNotional);
        exchange.rest("cat/1 buy 100 @ 98", "margin: 5000");
        exchange.rest("cat/1 sell 100 @ 102", "margin: 5000");
        exchange.nextBlock(3599);
        cross(exchange, "0.001 @ 101.9");
        exchange.nextBlock();

        assertThat(exchange.marketField("cumulative_funding")).isEqualTo(funding);
    }

    /** The bids are worth 1010, at a mean price of 101. */
    @ParameterizedTest
    @CsvSource({"510, 0.2", "1010, 0.1", "1010.01, 0"})
    void eachSecondAddsThePremiumOfTheImpactBid(String impactNotional, String premium) {
        TestExchange exchange = sampledAt(2, impactNotional);
        exchange.rest("cat/1 buy 5 @ 102", "margin: 500");
        exchange.rest("cat/1 buy 5 @ 100", "margin: 500");
        exchange.restart(4);
        exchange.nextBlock(6);

        assertThat(exchange.marketField("premium")).isEqualTo(premium);
    }

    @Test
    void aSecondCountsAsItsLastBlockLeftTheBook() {
        TestExchange exchange = sampledAt(2, "100");
        exchange.rest("cat/1 buy 5 @ 102", "margin: 500, cid: 'brief'");
        exchange.nextBlock(0);
        exchange.cancel("cat/1", "brief");
        exchange.rest("cat/1 sell 5 @ 99", "margin: 500");
        exchange.nextBlock(3);

        assertThat(exchange.marketField("premium")).isEqualTo("-0.03");
    }

    /** A premium of 0.0024 for half of the hour is a rate of 0.0012 / 24, to which the interest adds. */
    @Test
    void theStepTakesTheMeanOverItsIntervalAndLaterSecondsGoToTheNext() {
        TestExchange exchange = sampledAt(2, "100");
        exchange.nextBlock(1800);
        exchange.rest("cat/1 buy 5 @ 100.24", "margin: 500");
        exchange.restart(900);
        exchange.nextBlock(910);

        assertThat(exchange.marketField("cumulative_funding")).isEqualTo("0.005416666");
        assertThat(exchange.marketField("premium")).isEqualTo("0.024");
    }

    @Test
    void aPauseIsNotSampled() {
        TestExchange exchange = sampledAt(2, "100");
        exchange.rest("cat/1 buy 5 @ 101", "margin: 500");
        exchange.update("status: 'paused'");
        exchange.restart(100);
        exchange.update("status: 'active'");
        exchange.nextBlock(2);

        assertThat(exchange.marketField("premium")).isEqualTo("0.02");
    }

    @Test
    void tradesCountAgainOnceTheNotionalIsRemoved() {
        TestExchange exchange = sampledAt(2, "100");
        exchange.nextBlock(100);
        exchange.update("funding_impact_notional: 0");
        exchange.restart(10);
        cross(exchange, "1 @ 101");
        exchange.nextBlock();

        assertThat(exchange.marketField("premium")).isEqualTo("0.1");
    }

    /** The 3000 seconds from before the pause are more than the 100 that the new interval has had. */
    @Test
    void removingTheNotionalAfterALongPauseKeepsTheMeanAndTheSignOfLaterTrades() {
        TestExchange exchange = sampledAt(2, "100");
        exchange.rest("cat/1 buy 5 @ 101", "margin: 500");
        exchange.nextBlock(3000);
        exchange.update("status: 'paused'");
        exchange.nextBlock(4300);
        exchange.update("status: 'active'");
        exchange.nextBlock(0);
        exchange.update("funding_impact_notional: 0");
        exchange.nextBlock(10);
        cross(exchange, "1 @ 102");
        exchange.nextBlock();

        assertThat(exchange.marketField("premium")).isEqualTo("1.2");
    }

    @Test
    void onlyAPerpetualTakesANotionalAndNoneBelow0() {
        TestExchange exchange = new TestExchange().perpetual();
        assertThat(exchange.update("funding_impact_notional: -1")).isEqualTo("invalid_funding_params");

        exchange.contract("FUT", "1", "expiry: " + (TestExchange.START + 3000));
        assertThat(exchange.update("funding_impact_notional: 1")).isEqualTo("invalid_funding_params");
    }

    private static TestExchange sampledAt(int rules, String impactNotional) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        assertThat(exchange.update("funding_impact_notional: " + impactNotional))
                .isEqualTo("ok");
        exchange.nextBlock(0);
        return exchange;
    }

    private static void cross(TestExchange exchange, String quantityAndPrice) {
        assertThat(exchange.limit("ann/1 buy " + quantityAndPrice, "margin: 100"))
                .isEqualTo("ok");
        assertThat(exchange.limit("ben/1 sell " + quantityAndPrice, "margin: 100"))
                .isEqualTo("ok");
    }
}
