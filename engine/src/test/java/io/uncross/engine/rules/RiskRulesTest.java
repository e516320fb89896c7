package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of funding, liquidation and settlement that no recording shows. */
class RiskRulesTest {
    private static final String EXPIRY = "expiry: " + (TestExchange.START + 3000);
    private static final String LIQUIDATE = "sender: 'cat', subaccount: 'ann/1', market: 'PERP'";

    private final TestExchange exchange = new TestExchange();

    @Test
    void theLiquidatorGetsHalfOfAPositivePayoutByDefault() {
        exchange.perpetual().open("ann/1", "ben/1", "10", "100", "200");
        exchange.mark("93");
        exchange.accept(
                "liquidate_position",
                LIQUIDATE,
                "order: {subaccount: 'cat/1', side: 'buy', price: 93, quantity: 10, margin: 500, fee_recipient: 'dan'}");

        assertThat(exchange.total("cat/0")).isEqualTo("15");
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo("1015");
    }

    @Test
    void aLiquidatorsOrderForAnotherMarketIsRefused() {
        exchange.contract("OTHER", "1").perpetual().open("ann/1", "ben/1", "10", "100", "200");
        exchange.mark("93");

        assertThat(
                        exchange.outcome(
                                "liquidate_position",
                                LIQUIDATE,
                                "order: {subaccount: 'cat/1', market: 'OTHER', side: 'buy', price: 93, quantity: 10, margin: 500}"))
                .isEqualTo("invalid_liquidation_order");
    }

    @Test
    void aPartialLiquidationsLossStaysInThePositionAndOutOfTheMarketsBalance() {
        exchange.perpetual().open("ann/1", "ben/1", "10", "100", "200");
        exchange.mark("80");
        exchange.accept(
                "liquidate_position",
                LIQUIDATE,
                "order: {subaccount: 'cat/1', side: 'buy', price: 80, quantity: 4, margin: 300}");

        assertThat(exchange.position("ann/1", "margin")).isEqualTo("20");
        assertThat(exchange.state("markets", TestExchange.PERP, "balance")).isEqualTo("600");
    }

    @ParameterizedTest
    @CsvSource({"false, paused", "true, expired"})
    void aPausedFutureMaturesOnlyIfTheParameterSaysSo(boolean matures, String status) {
        exchange.accept("set_params", "mature_paused_futures: " + matures);
        exchange.contract("FUT", "1", EXPIRY).accept("update_derivative_market", "market: 'FUT', status: 'paused'");
        exchange.nextBlock(2000);
        exchange.nextBlock(2000);

        assertThat(exchange.state("markets", "FUT", "status")).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "update_derivative_market | market: 'FUT', status: 'active'",
                "set_params | mature_paused_futures: true"
            })
    void aFutureThatWasPassedOverOpensItsWindowAndMaturesLater(String op, String fields) {
        exchange.contract("FUT", "1", EXPIRY).accept("update_derivative_market", "market: 'FUT', status: 'paused'");
        exchange.nextBlock(4000);
        exchange.accept(op, fields);
        exchange.nextBlock();
        assertThat(exchange.state("markets", "FUT", "status")).isNotEqualTo("expired");

        exchange.nextBlock();
        assertThat(exchange.state("markets", "FUT", "status")).isEqualTo("expired");
    }

    @Test
    void aSettledFutureCannotBecomeActiveAndItsClosingFeesHaveLeftItsBalance() {
        exchange.contract("FUT", "1", EXPIRY).open("ann/1", "ben/1", "10", "200", "200");
        exchange.nextBlock(2000);
        exchange.nextBlock(2000);

        assertThat(exchange.state("markets", "FUT", "balance")).isEqualTo("0");
        assertThat(exchange.outcome("update_derivative_market", "market: 'FUT', status: 'active'"))
                .isEqualTo("invalid_market_status");
    }

    @Test
    void aNewFeedOpensTheWindowAgain() {
        exchange.contract("FUT", "1", EXPIRY).open("ann/1", "ben/1", "10", "200", "200");
        exchange.nextBlock(1499);
        exchange.nextBlock(500);
        exchange.feed("WETH", "104");
        exchange.accept("update_derivative_market", "market: 'FUT', oracle_base: 'WETH', oracle_quote: 'USD'");
        exchange.nextBlock(500);
        exchange.feed("WETH", "108");

        assertThat(exchange.nextBlock(500)).containsExactly("ann/1 sell 10 @ 106", "ben/1 buy 10 @ 106");
    }

    @Test
    void aProfitableButBankruptPositionIsNotChargedAtSettlement() {
        exchange.accept("set_params", "default_hourly_interest_rate: 0.2, default_hourly_funding_rate_cap: 0.2");
        exchange.perpetual().open("ann/1", "ben/1", "10", "100", "100");
        exchange.nextBlock(3600);
        exchange.accept("force_settle_market", "market: 'PERP', price: 101");
        exchange.nextBlock();

        // Funding took 200 of Ann's margin of 100, and her profit is 10: the fund pays the 90, and she pays nothing.
        assertThat(exchange.total("ann/1")).isEqualTo("99898");
        assertThat(exchange.total("ben/1")).isEqualTo("100188");
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo("910");
    }

    @ParameterizedTest
    @CsvSource({"1, 0.00000001, 0", "2, 0, 0.00000001"})
    void aHaircutThatDoesNotDivideStillPaysEveryone(int rules, String inMarket, String inFund) {
        TestExchange exchange = TestExchange.underRules(rules);
        exchange.contract(TestExchange.PERP, "1");
        for (String winner : List.of("ben/1", "cat/1", "dan/1")) {
            exchange.open("ann/1", winner, "1", "10", "10");
        }
        exchange.accept("force_settle_market", "market: 'PERP', price: 70");
        exchange.nextBlock();

        assertThat(exchange.events("fill", "quote_change")).endsWith("0", "20.33333333", "20.33333333", "20.33333333");
        assertThat(exchange.state("markets", TestExchange.PERP, "balance")).isEqualTo(inMarket);
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo(inFund);
    }

    @Test
    void eachPerpetualIsFundedOnItsOwnClock() {
        exchange.contract("HOURLY", "1").accept("set_params", "default_funding_interval: 60");
        exchange.contract("QUICK", "1").nextBlock(60);

        assertThat(exchange.events("funding_update", "market", "cumulative_funding"))
                .containsExactly("QUICK 0.000416666");
    }

    /** The expiry is part of the fund's id, so it must be a time that a command file can spell. */
    @ParameterizedTest
    @CsvSource({"9999-12-31T23:59:59Z, ok", "+10000-01-01T00:00:00Z, invalid_expiry"})
    void aFundExpiresByTheEndOfTheYear9999(String expiry, String outcome) {
        String fund = "sender: 'ann', ticker: 'FUT', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD'";

        assertThat(exchange.outcome("create_insurance_fund", fund, "amount: 1, expiry: '" + expiry + "'"))
                .isEqualTo(outcome);
    }

    @Test
    void sharesHaveTwelvePlacesAndAreRoundedDown() {
        exchange.contract(TestExchange.PERP, "3")
                .accept("underwrite", "sender: 'ann', market: 'PERP', denom: 'usdt', amount: 2");

        assertThat(exchange.state("insurance", TestExchange.PERP, "shares", "ann"))
                .isEqualTo("0.666666666666");
        assertThat(exchange.outcome("request_redemption", "sender: 'ann', market: 'PERP', shares: 1e-13"))
                .isEqualTo("invalid_amount");
    }

    @Test
    void underRules1AnAmountThatWouldOverflowTheSharesIsRefused() {
        TestExchange exchange = TestExchange.underRules(1);
        exchange.contract(TestExchange.PERP, "0.00000001");

        assertThat(exchange.outcome("underwrite", "sender: 'ann', market: 'PERP', denom: 'usdt', amount: 1000"))
                .isEqualTo("invalid_amount");
    }

    @Test
    void aThousandFundingHoursOnOddSizesMakeAndLoseNoMoney() {
        TestExchange cents = new TestExchange(2).perpetual();
        SplittableRandom dice = new SplittableRandom(1);
        List<String> traders = List.of("ann/1", "ben/1", "cat/1");
        for (int hour = 0; hour < 1000; hour++) {
            String size = " " + BigDecimal.valueOf(dice.nextInt(1, 999), 3) + " @ "
                    + BigDecimal.valueOf(dice.nextInt(9900, 10100), 2);
            cents.mark(
                    BigDecimal.valueOf(dice.nextInt(99_000_000, 101_000_000), 6).toString());
            cents.limit(traders.get(hour % 3) + " buy" + size, "margin: 77.77");
            cents.limit(traders.get((hour + 1 + dice.nextInt(2)) % 3) + " sell" + size, "margin: 77.77");
            assertThat(cents.nextBlock(3600)).hasSize(2);
        }
        cents.accept("force_settle_market", "market: 'PERP'");
        cents.nextBlock();
        cents.nextBlock();

        // Nobody went short: the fund paid nothing, and got what the market kept, under a cent of each rounding.
        assertThat(cents.events("funding_update", "rate").stream().filter(rate -> !rate.isEmpty()))
                .hasSize(1000);
        assertThat(cents.events("posting", "reason")).contains("underwriting").doesNotContain("insurance_draw");
        assertThat(cents.state("markets", TestExchange.PERP, "balance")).isEqualTo("0");
        assertThat(new BigDecimal(cents.state("insurance", TestExchange.PERP, "balance")))
                .isBetween(new BigDecimal("1000"), new BigDecimal("1040"));
    }
}
