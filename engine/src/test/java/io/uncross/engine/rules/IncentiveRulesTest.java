package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of stake, discounts and rewards that no recording shows. Usdt has 8 decimals here, as any may. */
class IncentiveRulesTest {
    private static final String SCHEDULE =
            "bucket_count: 2, bucket_duration: 100, quote_denoms: ['usdt'], tiers: [{maker_discount: 0.1, taker_discount: 0.5, stake: 10, activity: 1}]";
    private static final String TERMS = "duration: 100, quote_denoms: ['usdt']";

    private final TestExchange exchange = new TestExchange();

    @Test
    void unstakedMoneyCanBeUsedAtOnce() {
        exchange.accept("stake", "sender: 'ann', amount: 100000");
        exchange.accept("unstake", "sender: 'ann', amount: 100000");

        assertThat(exchange.outcome("deposit", "subaccount: 'ann/1', denom: 'inj', amount: 100000"))
                .isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({"volume, 0.001, 1000, 1000", "fees_paid, 0.001, 1, 0.9", "fees_paid, -0.0001, 1, 0"})
    void activityIsTheNotionalOrTheFeeAfterTheDiscount(String basis, String makerRate, String taker, String maker) {
        exchange.spot("maker_fee_rate: " + makerRate)
                .accept("set_fee_discount_schedule", SCHEDULE, "basis: '" + basis + "'");
        annBuysFromBen();

        assertThat(exchange.state("buckets", "0", "activity", "ann")).isEqualTo(taker);
        assertThat(exchange.state("buckets", "0", "activity", "ben")).isEqualTo(maker);
    }

    @Test
    void aChangeOfBasisRestartsTheCycle() {
        exchange.spot().accept("set_fee_discount_schedule", SCHEDULE);
        annBuysFromBen();
        exchange.accept("set_fee_discount_schedule", SCHEDULE, "qualified_markets_only: true");
        assertThat(exchange.stateAt("buckets")).hasSize(1);

        exchange.accept("set_fee_discount_schedule", SCHEDULE, "basis: 'fees_paid'");
        assertThat(exchange.stateAt("buckets")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 0.9", "true, 2, 1"})
    void aDisqualifiedMarketIsDiscountedUnlessOnlyQualifiedOnesAre(
            boolean qualifiedOnly, String takerFee, String makerFee) {
        exchange.spot()
                .accept(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "disqualified_markets: ['ETH/USDT'], qualified_markets_only: " + qualifiedOnly);
        annBuysFromBen();

        assertThat(exchange.events("fill", "fee")).containsExactly(takerFee, makerFee);
    }

    @ParameterizedTest
    @CsvSource({"false, invalid_fee_rates", "true, ok"})
    void aScheduleTestsTheRebateOfEveryMarketThatItWouldDiscount(boolean qualifiedOnly, String outcome) {
        exchange.spot("maker_fee_rate: -0.001");

        assertThat(exchange.outcome(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "disqualified_markets: ['ETH/USDT'], qualified_markets_only: " + qualifiedOnly))
                .isEqualTo(outcome);
    }

    @Test
    void anOrderThatMatchingOnlyLooksAtFixesNoTier() {
        exchange.spot().accept("set_fee_discount_schedule", SCHEDULE);
        exchange.limit("ben/1 sell 1 @ 100", "type: 'post_only'");
        exchange.limit("ann/1 buy 1 @ 99");
        exchange.nextBlock();

        assertThat(exchange.stateAt("tiers").fieldNames()).toIterable().containsExactly("ann");
    }

    @Test
    void aMakerWhoPaysNoFeeGetsTheFeesHoldBack() {
        exchange.spot()
                .accept(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "tiers: [{maker_discount: 1, taker_discount: 0, stake: 10, activity: 1}]");
        exchange.accept("stake", "sender: 'ann', amount: 10");
        exchange.limit("ann/1 buy 10 @ 100", "type: 'post_only'");
        exchange.limit("ben/1 sell 10 @ 100");
        exchange.nextBlock();

        assertThat(exchange.available("ann/1")).isEqualTo("99000");
    }

    @Test
    void pointsByFeesCountARebateToo() {
        exchange.spot("maker_fee_rate: -0.0001")
                .accept("launch_reward_campaign", TERMS, "basis: 'fees_paid'", "pools: [" + pool(10, "inj: 1") + "]");
        annBuysFromBen();

        assertThat(exchange.stateAt("reward_points").toString()).isEqualTo("{\"ann\":\"2\",\"ben\":\"0.1\"}");
    }

    @Test
    void whatTheStakeCapLeavesUnpaidStaysInTheCommunityPool() {
        exchange.accept("set_params", "trading_rewards_vesting_duration: 0");
        exchange.accept("fund_community_pool", "sender: 'dan', denom: 'inj', amount: 1000");
        exchange.spot().accept("launch_reward_campaign", TERMS, "pools: [" + pool(1, "inj: 1000") + "]");
        annBuysFromBen();
        exchange.nextBlock(100);

        assertThat(exchange.state("pools", "community", "inj")).isEqualTo("800");
    }

    @Test
    void deletingAPoolDoesNotStopTheLaterUpdates() {
        exchange.accept(
                "launch_reward_campaign",
                TERMS,
                "pools: [" + pool(10, "inj: 1") + ", " + pool(110, "inj: 2") + ", " + pool(210, "inj: 3") + "]");
        exchange.accept(
                "update_reward_campaign", TERMS, "update_pools: [" + pool(110, "") + ", " + pool(210, "inj: 9") + "]");

        assertThat(exchange.stateAt("reward_pools").findValuesAsText("inj")).containsExactly("1", "9");
    }

    @Test
    void anAddedPoolMustStartInTheFutureAndPayRegisteredDenoms() {
        exchange.accept("launch_reward_campaign", TERMS, "pools: [" + pool(10, "inj: 1") + "]");
        assertThat(exchange.outcome("update_reward_campaign", TERMS, "add_pools: [" + pool(110, "btc: 1") + "]"))
                .isEqualTo("invalid_denom");

        exchange.nextBlock(500);
        assertThat(exchange.outcome("update_reward_campaign", TERMS, "add_pools: [" + pool(110, "inj: 1") + "]"))
                .isEqualTo("invalid_campaign");
    }

    @Test
    void aLaunchWhileAPoolVestsReplacesTheOldMultipliers() {
        exchange.spot()
                .accept(
                        "launch_reward_campaign",
                        TERMS,
                        "multipliers: {'ETH/USDT': {maker: 5, taker: 5}}",
                        "pools: [" + pool(1, "inj: 1") + "]");
        exchange.nextBlock();
        exchange.nextBlock(100);
        exchange.accept("launch_reward_campaign", TERMS, "pools: [" + pool(200, "inj: 1") + "]");
        annBuysFromBen();

        assertThat(exchange.stateAt("vesting_pools")).hasSize(1);
        assertThat(exchange.state("reward_points", "ann")).isEqualTo("1000");
    }

    /** Both have the stake for tier 1. Ben is the maker of 10 at 100. */
    private void annBuysFromBen() {
        exchange.accept("stake", "sender: 'ann', amount: 10");
        exchange.accept("stake", "sender: 'ben', amount: 10");
        exchange.limit("ben/1 sell 10 @ 100", "type: 'post_only'");
        exchange.limit("ann/1 buy 10 @ 100");
        assertThat(exchange.nextBlock()).hasSize(2);
    }

    private static String pool(long secondsFromStart, String rewards) {
        return "{start: " + (TestExchange.START + secondsFromStart) + ", rewards: {" + rewards + "}}";
    }
}
