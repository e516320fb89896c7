package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** An exchange that was harmed under version 1 of the rules can be raised, stored and restored, and goes on. */
class RulesUpgradeTest {
    private final TestExchange exchange = TestExchange.underRules(1);

    @Test
    void aFundOfAnotherDenomPaysNoMore() {
        Abuses.launchOnAFundOfEth(exchange);
        exchange.open("cat/1", "dan/1", "10", "50", "500");
        Abuses.costTheFundFifty(exchange);
        raiseAndRestart();

        exchange.accept("withdraw", "subaccount: 'cat/1', denom: 'usdt', amount: " + exchange.available("cat/1"));
        exchange.rest("dan/1 buy 10 @ 90", "reduce_only: true");
        assertThat(exchange.liquidate("dan", "cat/1")).isEqualTo("ok");
        exchange.nextBlock();

        assertThat(exchange.stateAt("insurance").findValuesAsText("balance")).containsExactly("950");
        assertThat(exchange.stateAt("positions")).isEmpty();
        assertThat(exchange.marketField("balance")).isEqualTo("0");
        exchange.restart(1);
    }

    @Test
    void theSurplusOfALiquidationGoesToTheFeePoolAndNotToAFundOfAnotherDenom() {
        Abuses.launchOnAFundOfEth(exchange);
        exchange.open("ann/1", "ben/1", "10", "100", "200");
        raiseAndRestart();
        exchange.mark("93");
        exchange.rest("ben/1 buy 10 @ 93", "reduce_only: true");

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
        exchange.nextBlock();
        assertThat(exchange.stateAt("insurance").findValuesAsText("balance")).containsExactly("1000");
        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("17.958");
    }

    @Test
    void aFundFromBeforeBacksOnlyAMarketOfItsDenom() {
        exchange.accept(
                "create_insurance_fund",
                "sender: 'ann', ticker: 'X', quote_denom: 'eth', oracle_base: 'usdtETH', oracle_quote: 'USD', amount: 1");
        exchange.accept(
                "create_insurance_fund",
                "sender: 'ann', ticker: 'Y', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD', amount: 1");
        raiseAndRestart();

        assertThat(Abuses.launchPerpetual(exchange, "Xeth")).isEqualTo("no_insurance_fund");
        assertThat(Abuses.launchPerpetual(exchange, "Y")).isEqualTo("ok");
    }

    @Test
    void aDebtStaysOnItsBalanceUntilItsOwnerPaysIt() {
        Abuses.closeForLessThanTheFee(exchange);
        raiseAndRestart();
        assertThat(exchange.total("ann/2")).isEqualTo("-997.7");
        assertThat(exchange.spot().limit("ann/2 buy 1 @ 1")).isEqualTo("insufficient_funds");

        exchange.give("ann/2", "usdt", "500");
        exchange.restart(1);
        exchange.give("ann/2", "usdt", "500");
        assertThat(exchange.total("ann/2")).isEqualTo("2.3");
        assertThat(exchange.limit("ann/2 buy 1 @ 1")).isEqualTo("ok");
        exchange.nextBlock();
    }

    @Test
    void ordersThatHoldMoneyWhichIsGoneAreCancelledUntilTheRestAreBacked() {
        exchange.spot().give("ann/2", "usdt", "1020");
        exchange.rest("ann/2 buy 10 @ 100", "cid: 'large'");
        exchange.rest("ann/2 buy 1 @ 10", "cid: 'small'");
        Abuses.closeForLessThanTheFee(exchange);
        assertThat(exchange.total("ann/2")).isEqualTo("22.3");
        assertThat(exchange.available("ann/2")).startsWith("-");

        raiseAndRestart();

        assertThat(exchange.cids("ann/2")).containsExactly("small");
        assertThat(exchange.total("ann/2")).isEqualTo("22.3");
        assertThat(exchange.available("ann/2")).isEqualTo("12.29");
    }

    @Test
    void theRulesCanBeRaisedBetweenBlocks() {
        Abuses.askForARebateAndADiscount(exchange);
        exchange.accept("end_block", "");

        exchange.accept("raise_rules_version", "rules_version: 2");

        exchange.accept("begin_block", "time: " + (TestExchange.START + 1000));
        assertThat(exchange.marketField("maker_fee_rate")).isEqualTo("0");
    }

    @Test
    void aSubaccountInDebtCanCloseAPosition() {
        exchange.perpetual().give("ann/2", "usdt", "50.2");
        exchange.open("ann/2", "ben/1", "1", "50", "50");
        Abuses.closeForLessThanTheFee(exchange);
        raiseAndRestart();
        exchange.in(TestExchange.PERP, "derivative").rest("ben/1 buy 1 @ 100", "reduce_only: true");

        assertThat(exchange.limit("ann/2 sell 1 @ 100", "reduce_only: true")).isEqualTo("ok");
        assertThat(exchange.nextBlock()).hasSize(2);
        assertThat(exchange.total("ann/2")).isEqualTo("-947.9");
    }

    @Test
    void aDrainedFeePoolFillsAgain() {
        Abuses.askForARebateAndADiscount(exchange);
        exchange.nextBlock();
        Abuses.tradeWithOneself(exchange);
        raiseAndRestart();
        assertThat(exchange.marketField("maker_fee_rate")).isEqualTo("0");
        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("-3.8");

        Abuses.tradeWithOneself(exchange);
        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("-2.6");
    }

    @Test
    void aRebateThatWasAcceptedInTheBlockOfTheRaiseNeverDrainsThePool() {
        Abuses.askForARebateAndADiscount(exchange);
        raiseAndRestart();
        Abuses.tradeWithOneself(exchange);

        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("1.2");
    }

    @Test
    void whatARefundStrandedGoesToTheFeePool() {
        Abuses.refundMoreThanIsHeld(exchange);
        BigDecimal before = new BigDecimal(exchange.state("pools", "fees", "usdt"));
        raiseAndRestart();

        assertThat(exchange.marketField("balance")).isEqualTo("0");
        assertThat(new BigDecimal(exchange.state("pools", "fees", "usdt")).subtract(before))
                .isEqualByComparingTo("64");
    }

    private void raiseAndRestart() {
        exchange.accept("raise_rules_version", "rules_version: 2");
        exchange.restart(1);
    }
}
