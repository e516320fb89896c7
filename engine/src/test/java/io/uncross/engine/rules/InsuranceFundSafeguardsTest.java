package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which fund may back a market, how many funds an account may make, and that any fund can be refilled. */
class InsuranceFundSafeguardsTest {
    private static final String FUND = "quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD', amount: 1";

    @ParameterizedTest
    @CsvSource({"1, ok", "2, no_insurance_fund"})
    void aLaunchOnAFundOfAnotherDenom(int rules, String outcome) {
        assertThat(Abuses.launchOnAFundOfEth(TestExchange.underRules(rules))).isEqualTo(outcome);
    }

    @Test
    void underRules1AFundOfAnotherDenomPaysTheMarketsLoss() {
        TestExchange exchange = TestExchange.underRules(1);
        Abuses.launchOnAFundOfEth(exchange);
        Abuses.costTheFundFifty(exchange);

        assertThat(exchange.stateAt("insurance").findValuesAsText("balance")).containsExactly("950");
        assertThat(exchange.total("ben/1")).isEqualTo("100097.1");
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, no_insurance_fund"})
    void aLaunchOnAFundOfAnotherFeed(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules);
        createFund(exchange, "ann", "P", "oracle_base: 'ET', oracle_quote: 'HUSD'");
        exchange.restart(1);

        assertThat(Abuses.launchPerpetual(exchange, "P")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, no_insurance_fund"})
    void aLaunchOnAFundOfAnotherTicker(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules);
        createFund(exchange, "ann", "P", "oracle_base: 'usdtETH'");

        assertThat(Abuses.launchPerpetual(exchange, "Pusdt")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theSecondOfTwoFundsWithOneIdIsRefused(int rules) {
        TestExchange exchange = TestExchange.underRules(rules);

        assertThat(createFund(exchange, "ann", "P", "oracle_base: 'ET', oracle_quote: 'HUSD'"))
                .isEqualTo("ok");
        assertThat(createFund(exchange, "ben", "P", "")).isEqualTo("insurance_fund_exists");
    }

    @ParameterizedTest
    @CsvSource({"1, invalid_amount, 0.001", "2, ok, 5000.001"})
    void underwritingADrainedFund(int rules, String outcome, String balance) {
        TestExchange exchange = TestExchange.underRules(rules).contract(TestExchange.PERP, "50.001");
        Abuses.costTheFundFifty(exchange);

        assertThat(exchange.outcome("underwrite", "sender: 'cat', market: 'PERP', denom: 'usdt', amount: 5000"))
                .isEqualTo(outcome);
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo(balance);
    }

    @Test
    void sharesThatAreDividedKeepTheirWorthLockedOnesToo() {
        TestExchange exchange = new TestExchange().contract(TestExchange.PERP, "0.001");
        exchange.accept("request_redemption", "sender: 'dan', market: 'PERP', shares: 0.5");
        exchange.accept("underwrite", "sender: 'cat', market: 'PERP', denom: 'usdt', amount: 50000");
        exchange.restart(1);

        assertThat(exchange.state("insurance", TestExchange.PERP, "shares", "dan"))
                .isEqualTo("0.0049");
        assertThat(exchange.state("insurance", TestExchange.PERP, "shares", "cat"))
                .isEqualTo("500000");
        exchange.nextBlock(15 * 86_400);
        exchange.nextBlock();
        assertThat(exchange.state("insurance", TestExchange.PERP, "balance")).isEqualTo("50000.0005");
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, limit_exceeded"})
    void theHundredAndFirstFundWithNoMarket(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules);
        for (int i = 0; i < 100; i++) {
            assertThat(createFund(exchange, "ann", "F" + i, "")).isEqualTo("ok");
        }

        assertThat(createFund(exchange, "ann", "LAST", "")).isEqualTo(outcome);
        assertThat(createFund(exchange, "ben", "OTHER", "")).isEqualTo("ok");
    }

    @Test
    void aLaunchMakesRoomForAnotherFund() {
        TestExchange exchange = new TestExchange();
        exchange.accept("set_params", "max_idle_funds_per_account: 1");
        createFund(exchange, "ben", "A", "");
        exchange.restart(1);
        assertThat(createFund(exchange, "ben", "B", "")).isEqualTo("limit_exceeded");

        assertThat(Abuses.launchPerpetual(exchange, "A")).isEqualTo("ok");
        exchange.restart(1);
        assertThat(createFund(exchange, "ben", "B", "")).isEqualTo("ok");
        assertThat(createFund(exchange, "ben", "C", "")).isEqualTo("limit_exceeded");
        exchange.nextBlock();
    }

    private static String createFund(TestExchange exchange, String sender, String ticker, String fields) {
        return exchange.outcome(
                "create_insurance_fund", FUND, "sender: '" + sender + "', ticker: '" + ticker + "'", fields);
    }
}
