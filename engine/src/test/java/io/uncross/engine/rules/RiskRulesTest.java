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
    private static final String EXPIRY = "expiry: " + (Venue.START + 3000);
    private static final String LIQUIDATE = "sender: 'cat', subaccount: 'ann/1', market: 'PERP'";

    private final Venue venue = new Venue();

    @Test
    void theLiquidatorGetsHalfOfAPositivePayoutByDefault() {
        venue.perpetual().open("ann/1", "ben/1", "10", "100", "200");
        venue.mark("93");
        venue.accept(
                "liquidate_position",
                LIQUIDATE,
                "order: {subaccount: 'cat/1', side: 'buy', price: 93, quantity: 10, margin: 500, fee_recipient: 'dan'}");

        assertThat(venue.total("cat/0")).isEqualTo("15");
        assertThat(venue.state("insurance", Venue.PERP, "balance")).isEqualTo("1015");
    }

    @Test
    void aLiquidatorsOrderForAnotherMarketIsRefused() {
        venue.contract("OTHER", "1").perpetual().open("ann/1", "ben/1", "10", "100", "200");
        venue.mark("93");

        assertThat(
                        venue.outcome(
                                "liquidate_position",
                                LIQUIDATE,
                                "order: {subaccount: 'cat/1', market: 'OTHER', side: 'buy', price: 93, quantity: 10, margin: 500}"))
                .isEqualTo("invalid_liquidation_order");
    }

    @Test
    void aPartialLiquidationsLossStaysInThePositionAndOutOfTheMarketsBalance() {
        venue.perpetual().open("ann/1", "ben/1", "10", "100", "200");
        venue.mark("80");
        venue.accept(
                "liquidate_position",
                LIQUIDATE,
                "order: {subaccount: 'cat/1', side: 'buy', price: 80, quantity: 4, margin: 300}");

        assertThat(venue.position("ann/1", "margin")).isEqualTo("20");
        assertThat(venue.state("markets", Venue.PERP, "balance")).isEqualTo("600");
    }

    @ParameterizedTest
    @CsvSource({"false, paused", "true, expired"})
    void aPausedFutureMaturesOnlyIfTheParameterSaysSo(boolean matures, String status) {
        venue.accept("set_params", "mature_paused_futures: " + matures);
        venue.contract("FUT", "1", EXPIRY).accept("update_derivative_market", "market: 'FUT', status: 'paused'");
        venue.nextBlock(2000);
        venue.nextBlock(2000);

        assertThat(venue.state("markets", "FUT", "status")).isEqualTo(status);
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
        venue.contract("FUT", "1", EXPIRY).accept("update_derivative_market", "market: 'FUT', status: 'paused'");
        venue.nextBlock(4000);
        venue.accept(op, fields);
        venue.nextBlock();
        assertThat(venue.state("markets", "FUT", "status")).isNotEqualTo("expired");

        venue.nextBlock();
        assertThat(venue.state("markets", "FUT", "status")).isEqualTo("expired");
    }

    @Test
    void aSettledFutureCannotBecomeActiveAndItsClosingFeesHaveLeftItsBalance() {
        venue.contract("FUT", "1", EXPIRY).open("ann/1", "ben/1", "10", "200", "200");
        venue.nextBlock(2000);
        venue.nextBlock(2000);

        assertThat(venue.state("markets", "FUT", "balance")).isEqualTo("0");
        assertThat(venue.outcome("update_derivative_market", "market: 'FUT', status: 'active'"))
                .isEqualTo("invalid_market_status");
    }

    @Test
    void aNewFeedOpensTheWindowAgain() {
        venue.contract("FUT", "1", EXPIRY).open("ann/1", "ben/1", "10", "200", "200");
        venue.nextBlock(1499);
        venue.nextBlock(500);
        venue.feed("WETH", "104");
        venue.accept("update_derivative_market", "market: 'FUT', oracle_base: 'WETH', oracle_quote: 'USD'");
        venue.nextBlock(500);
        venue.feed("WETH", "108");

        assertThat(venue.nextBlock(500)).containsExactly("ann/1 sell 10 @ 106", "ben/1 buy 10 @ 106");
    }

    @Test
    void aProfitableButBankruptPositionIsNotChargedAtSettlement() {
        venue.accept("set_params", "default_hourly_interest_rate: 0.2, default_hourly_funding_rate_cap: 0.2");
        venue.perpetual().open("ann/1", "ben/1", "10", "100", "100");
        venue.nextBlock(3600);
        venue.accept("force_settle_market", "market: 'PERP', price: 101");
        venue.nextBlock();

        // Funding took 200 of Ann's margin of 100, and her profit is 10: the fund pays the 90, and she pays nothing.
        assertThat(venue.total("ann/1")).isEqualTo("99898");
        assertThat(venue.total("ben/1")).isEqualTo("100188");
        assertThat(venue.state("insurance", Venue.PERP, "balance")).isEqualTo("910");
    }

    @Test
    void aHaircutThatDoesNotDivideStillPaysEveryone() {
        venue.contract(Venue.PERP, "1");
        for (String winner : List.of("ben/1", "cat/1", "dan/1")) {
            venue.open("ann/1", winner, "1", "10", "10");
        }
        venue.accept("force_settle_market", "market: 'PERP', price: 70");
        venue.nextBlock();

        assertThat(venue.events("fill", "quote_change")).endsWith("0", "20.33333333", "20.33333333", "20.33333333");
        assertThat(venue.state("markets", Venue.PERP, "balance")).isEqualTo("0.00000001");
    }

    @Test
    void eachPerpetualIsFundedOnItsOwnClock() {
        venue.contract("HOURLY", "1").accept("set_params", "default_funding_interval: 60");
        venue.contract("QUICK", "1").nextBlock(60);

        assertThat(venue.events("funding_update", "market", "cumulative_funding"))
                .containsExactly("QUICK 0.000416666");
    }

    /** The expiry is part of the fund's id, so it must be a time that a command file can spell. */
    @ParameterizedTest
    @CsvSource({"9999-12-31T23:59:59Z, ok", "+10000-01-01T00:00:00Z, invalid_expiry"})
    void aFundExpiresByTheEndOfTheYear9999(String expiry, String outcome) {
        String fund = "sender: 'ann', ticker: 'FUT', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD'";

        assertThat(venue.outcome("create_insurance_fund", fund, "amount: 1, expiry: '" + expiry + "'"))
                .isEqualTo(outcome);
    }

    @Test
    void sharesHaveTwelvePlacesAndAreRoundedDown() {
        venue.contract(Venue.PERP, "3").accept("underwrite", "sender: 'ann', market: 'PERP', denom: 'usdt', amount: 2");

        assertThat(venue.state("insurance", Venue.PERP, "shares", "ann")).isEqualTo("0.666666666666");
        assertThat(venue.outcome("request_redemption", "sender: 'ann', market: 'PERP', shares: 1e-13"))
                .isEqualTo("invalid_amount");
    }

    @Test
    void anAmountThatWouldOverflowTheSharesIsRefused() {
        venue.contract(Venue.PERP, "0.00000001");

        assertThat(venue.outcome("underwrite", "sender: 'ann', market: 'PERP', denom: 'usdt', amount: 1000"))
                .isEqualTo("invalid_amount");
    }

    @Test
    void aThousandFundingHoursOnOddSizesMakeAndLoseNoMoney() {
        Venue cents = new Venue(2).perpetual();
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

        // Nobody went short: the fund is untouched, and the market keeps under a cent of each rounding.
        assertThat(cents.events("funding_update", "rate").stream().filter(rate -> !rate.isEmpty()))
                .hasSize(1000);
        assertThat(cents.state("insurance", Venue.PERP, "balance")).isEqualTo("1000");
        assertThat(new BigDecimal(cents.state("markets", Venue.PERP, "balance")))
                .isBetween(BigDecimal.ZERO, new BigDecimal("40"));
    }
}
