package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A tier lasts no longer than the stake that it rests on. The taker fee here is 2, or 1 with the tier. */
class TierBackingTest {
    @ParameterizedTest
    @CsvSource({"1, 11, 1", "2, 11, 2", "2, 10, 1"})
    void unstaking(int rules, String amount, String fee) {
        TestExchange exchange = withStakeOf("ann", rules);
        assertThat(annsNextFee(exchange)).isEqualTo("1");
        exchange.accept("unstake", "sender: 'ann', amount: " + amount);
        exchange.restart(1);

        assertThat(annsNextFee(exchange)).isEqualTo(fee);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2"})
    void grantingOnesOwnStakeAway(int rules, String fee) {
        TestExchange exchange = withStakeOf("ann", rules);
        assertThat(annsNextFee(exchange)).isEqualTo("1");
        exchange.accept("authorize_stake_grants", "sender: 'ann', grants: [{grantee: 'cat', amount: 20}]");

        assertThat(annsNextFee(exchange)).isEqualTo(fee);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2"})
    void withdrawingAGrant(int rules, String fee) {
        TestExchange exchange = withCatsGrantToAnn(rules);
        exchange.accept("authorize_stake_grants", "sender: 'cat', grants: [{grantee: 'ann', amount: 0}]");

        assertThat(annsNextFee(exchange)).isEqualTo(fee);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2"})
    void unstakingWhatCoversAGrant(int rules, String fee) {
        TestExchange exchange = withCatsGrantToAnn(rules);
        exchange.accept("unstake", "sender: 'cat', amount: 20");

        assertThat(annsNextFee(exchange)).isEqualTo(fee);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2"})
    void leavingAGrantForASmallerOne(int rules, String fee) {
        TestExchange exchange = withCatsGrantToAnn(rules);
        exchange.accept("stake", "sender: 'dan', amount: 1");
        exchange.accept("authorize_stake_grants", "sender: 'dan', grants: [{grantee: 'ann', amount: 1}]");
        exchange.accept("activate_stake_grant", "sender: 'ann', granter: 'dan'");
        exchange.accept("authorize_stake_grants", "sender: 'cat', grants: [{grantee: 'ann', amount: 0}]");

        assertThat(annsNextFee(exchange)).isEqualTo(fee);
    }

    @Test
    void raisingTheRulesDropsATierThatHasLostItsStake() {
        TestExchange exchange = withStakeOf("ann", 1);
        assertThat(annsNextFee(exchange)).isEqualTo("1");
        exchange.accept("unstake", "sender: 'ann', amount: 20");
        exchange.accept("raise_rules_version", "rules_version: 2");

        assertThat(annsNextFee(exchange)).isEqualTo("2");
    }

    private static TestExchange withStakeOf(String staker, int rules) {
        TestExchange exchange = TestExchange.underRules(rules).spot();
        exchange.accept(
                "set_fee_discount_schedule",
                "bucket_count: 2, bucket_duration: 100, quote_denoms: ['usdt']",
                "tiers: [{maker_discount: 0.1, taker_discount: 0.5, stake: 10, activity: 1}]");
        exchange.accept("stake", "sender: '" + staker + "', amount: 20");
        return exchange;
    }

    private static TestExchange withCatsGrantToAnn(int rules) {
        TestExchange exchange = withStakeOf("cat", rules);
        exchange.accept("authorize_stake_grants", "sender: 'cat', grants: [{grantee: 'ann', amount: 20}]");
        exchange.accept("activate_stake_grant", "sender: 'ann', granter: 'cat'");
        assertThat(annsNextFee(exchange)).isEqualTo("1");
        return exchange;
    }

    private static String annsNextFee(TestExchange exchange) {
        exchange.rest("ben/1 sell 10 @ 100");
        exchange.limit("ann/1 buy 10 @ 100");
        assertThat(exchange.nextBlock()).hasSize(2);
        List<String> fees = exchange.events("fill", "fee");
        return fees.get(fees.size() - 2);
    }
}
