package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The dead man's switch, suspension, and paying out the fee pool. */
class AccountControlsTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void theFirstBlockAtOrAfterItsTimeFiresATimerAlsoAfterARestart() {
        exchange.spot().rest("ann/1 buy 1 @ 90", "cid: 'a'");
        assertThat(exchange.stateAt().has("controls")).isFalse();
        timer("ann", "10");
        assertThat(exchange.stateAt("controls")).hasToString("{\"ann\":{\"cancel_at\":" + (START + 10) + "}}");

        exchange.restart(9);
        assertThat(exchange.cids("ann/1")).containsExactly("a");
        exchange.nextBlock(1);

        assertThat(exchange.events("order_cancelled", "cid", "reason")).containsExactly("a timer");
        assertThat(exchange.stateAt().has("controls")).isFalse();
        assertThat(exchange.available("ann/1")).isEqualTo("100000");
    }

    @Test
    void aLaterTimerReplacesAnEarlierOneAndZeroRemovesIt() {
        exchange.spot().rest("ann/1 buy 1 @ 90");
        timer("ann", "5");
        timer("ann", "86400");
        exchange.nextBlock(5);
        timer("ann", "0");
        exchange.nextBlock(90_000);

        assertThat(exchange.cids("ann/1")).hasSize(1);
    }

    @Test
    void timersFireAfterExpiriesByTheirTimeAndThenInTheOrderOfTheAccounts() {
        exchange.spot();
        for (String account : List.of("dan", "ben", "ann", "cat")) {
            exchange.rest(account + "/1 buy 1 @ 90");
            timer(account, account.equals("cat") ? "3" : "4");
        }
        exchange.rest("dan/1 buy 1 @ 90", "expiration_block: 2");

        exchange.nextBlock(60);

        assertThat(exchange.events("order_cancelled", "subaccount", "reason"))
                .containsExactly("dan/1 expired", "cat/1 timer", "ann/1 timer", "ben/1 timer", "dan/1 timer");
    }

    @Test
    void aStopLossOutlivesTheTimer() {
        exchange.perpetual().open("ann/1", "ben/1", "2", "50", "50");
        exchange.market("ann/1 sell 2 @ 85", "reduce_only: true, type: 'stop', trigger_price: 90, cid: 'stop'");
        exchange.rest("ann/1 sell 1 @ 120", "reduce_only: true");
        exchange.limit("ann/1 buy 1 @ 110", "margin: 50, type: 'stop', trigger_price: 110");
        timer("ann", "1");

        exchange.nextBlock();

        assertThat(exchange.cids("ann/1")).containsExactly("stop");
    }

    @Test
    void aTimerIsAnAccountsAndHasWholeSecondsUpToADay() {
        for (String seconds : List.of("-1", "0.5", "86401", "1e30")) {
            assertThat(exchange.outcome("cancel_all_after", "seconds: " + seconds))
                    .isEqualTo("invalid_command");
        }
        assertThat(exchange.outcome("cancel_all_after", "seconds: 1")).isEqualTo("unauthorized");
        exchange.accept("end_block");
        assertThat(exchange.outcome("cancel_all_after", "sender: 'ann', seconds: 1"))
                .isEqualTo("invalid_command");
    }

    @Test
    void aSuspensionCancelsEveryOrderAndTheTimer() {
        exchange.perpetual().open("ann/1", "ben/1", "2", "50", "50");
        exchange.rest("ben/1 sell 1 @ 100", "margin: 50");
        exchange.market("ann/1 sell 2 @ 85", "reduce_only: true, type: 'stop', trigger_price: 90");
        exchange.market("ann/1 buy 1 @ 100", "margin: 50");
        exchange.limit("ann/1 buy 1 @ 100", "margin: 50");
        timer("ann", "60");

        exchange.accept("suspend_account", "account: 'ann'");

        assertThat(exchange.events("order_cancelled", "reason")).containsExactly("suspended", "suspended", "suspended");
        assertThat(exchange.stateAt("controls")).hasToString("{\"ann\":{\"suspended\":true}}");
        assertThat(exchange.nextBlock()).isEmpty();
    }

    @Test
    void aSuspendedAccountMayOnlyAskUntilItIsResumed() {
        String money = "denom: 'usdt', amount: 1";
        exchange.accept("suspend_account", "account: 'ann'");
        exchange.accept("suspend_account", "account: 'ann'");
        exchange.restart(1);

        assertThat(exchange.outcome("withdraw", "subaccount: 'ann/1'", money)).isEqualTo("account_suspended");
        assertThat(exchange.outcome("external_transfer", "from: 'ann/1', to: 'nobody/1'", money, "amount: -1"))
                .isEqualTo("account_suspended");
        assertThat(exchange.outcome("resume_account", "sender: 'ann', account: 'ann'"))
                .isEqualTo("account_suspended");
        assertThat(exchange.accept("state", "sender: 'ann'").has("controls")).isTrue();
        assertThat(exchange.accept("state", "sender: 'ben'").has("controls")).isFalse();
        exchange.accept("external_transfer", "from: 'ben/1', to: 'ann/1'", money);

        exchange.accept("resume_account", "account: 'ann'");
        exchange.accept("resume_account", "account: 'ann'");
        exchange.accept("withdraw", "subaccount: 'ann/1'", money);
        assertThat(exchange.events("account_update", "suspended")).containsExactly("true", "true", "false", "false");
        exchange.nextBlock();
    }

    @Test
    void aSuspendedAccountIsStillLiquidated() {
        exchange.perpetual().open("ann/1", "ben/1", "1", "10", "50");
        exchange.accept("suspend_account", "account: 'ann'");
        exchange.mark("93");
        exchange.rest("cat/1 buy 1 @ 93", "margin: 50");

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo("0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"suspend_account", "resume_account"})
    void onlyTheOperatorSuspendsAndOnlyAnOpenAccount(String op) {
        assertThat(exchange.outcome(op, "sender: 'ben', account: 'ann'")).isEqualTo("unauthorized");
        assertThat(exchange.outcome(op, "sender: 'ben', account: 'nobody'")).isEqualTo("unknown_account");
        assertThat(exchange.outcome(op, "account: 'operator'")).isEqualTo("unknown_account");
    }

    @Test
    void theFeePoolIsPaidOutByTheOperatorOrByAProposal() {
        exchange.spot().limit("ann/1 buy 10 @ 100");
        exchange.limit("ben/1 sell 10 @ 100");
        exchange.nextBlock();
        String spend = "account: 'cat', denom: 'usdt', amount: 1.2";
        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("2.4");

        assertThat(Stream.of(
                                "account: 'nobody'",
                                "amount: 0, sender: 'cat'",
                                "sender: 'cat', denom: 'no'",
                                "denom: 'no'",
                                "amount: 1e-9",
                                "amount: 2.41")
                        .map(fault -> exchange.outcome("spend_fee_pool", spend, fault)))
                .containsExactly(
                        "unknown_account",
                        "invalid_amount",
                        "unauthorized",
                        "invalid_denom",
                        "invalid_amount",
                        "insufficient_funds");
        exchange.accept("submit_proposal", "sender: 'cat', proposal: {op: 'spend_fee_pool', " + spend + "}");
        exchange.accept("spend_fee_pool", spend);
        exchange.restart(1);
        exchange.accept("approve_proposal", "proposal_id: 1");

        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo("0");
        assertThat(exchange.state("wallets", "cat", "usdt")).isEqualTo("100002.4");
        assertThat(exchange.events("posting", "reason", "place", "amount"))
                .endsWith("fee_pool_spend fee_pool -1.2", "fee_pool_spend wallet 1.2");
        exchange.nextBlock();
    }

    private void timer(String account, String seconds) {
        exchange.accept("cancel_all_after", "sender: '" + account + "', seconds: " + seconds);
    }

    @Test
    void theFeePoolKeepsWhatAPartlyFilledBuyHasPaidAheadByRounding() {
        TestExchange coarse = new TestExchange(0).spot("min_quantity_tick_size: 0.1, min_notional: 0");
        coarse.limit("cat/1 buy 100 @ 100");
        coarse.limit("dan/1 sell 100 @ 100");
        coarse.nextBlock();
        coarse.rest("ann/1 buy 0.4 @ 101");
        for (int fill = 0; fill < 3; fill++) {
            coarse.market("ben/1 sell 0.1 @ 101", "type: 'atomic'");
        }
        long pool = Long.parseLong(coarse.state("pools", "fees", "usdt"));
        String spend = "account: 'cat', denom: 'usdt', amount: ";

        // The order held 41 and has paid 11 three times, so it holds 8 for a last fill that costs 11.
        assertThat(coarse.outcome("spend_fee_pool", spend + (pool - 2))).isEqualTo("insufficient_funds");
        coarse.accept("spend_fee_pool", spend + (pool - 3));
        coarse.limit("ben/1 sell 0.1 @ 101");

        assertThat(coarse.nextBlock()).hasSize(2);
        assertThat(coarse.state("pools", "fees", "usdt"))
                .as("3 kept, 8 from the buyer, 10 to the seller")
                .isEqualTo("1");
    }
}
