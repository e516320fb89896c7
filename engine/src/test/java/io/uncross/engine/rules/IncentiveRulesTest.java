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

    private final Venue venue = new Venue();

    @Test
    void unstakedMoneyCanBeUsedAtOnce() {
        venue.accept("stake", "sender: 'ann', amount: 100000");
        venue.accept("unstake", "sender: 'ann', amount: 100000");

        assertThat(venue.outcome("deposit", "subaccount: 'ann/1', denom: 'inj', amount: 100000"))
                .isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({"volume, 0.001, 1000, 1000", "fees_paid, 0.001, 1, 0.9", "fees_paid, -0.0001, 1, 0"})
    void activityIsTheNotionalOrTheFeeAfterTheDiscount(String basis, String makerRate, String taker, String maker) {
        venue.spot("maker_fee_rate: " + makerRate)
                .accept("set_fee_discount_schedule", SCHEDULE, "basis: '" + basis + "'");
        annBuysFromBen();

        assertThat(venue.state("buckets", "0", "activity", "ann")).isEqualTo(taker);
        assertThat(venue.state("buckets", "0", "activity", "ben")).isEqualTo(maker);
    }

    @Test
    void aChangeOfBasisRestartsTheCycle() {
        venue.spot().accept("set_fee_discount_schedule", SCHEDULE);
        annBuysFromBen();
        venue.accept("set_fee_discount_schedule", SCHEDULE, "qualified_markets_only: true");
        assertThat(venue.stateAt("buckets")).hasSize(1);

        venue.accept("set_fee_discount_schedule", SCHEDULE, "basis: 'fees_paid'");
        assertThat(venue.stateAt("buckets")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 0.9", "true, 2, 1"})
    void aDisqualifiedMarketIsDiscountedUnlessOnlyQualifiedOnesAre(
            boolean qualifiedOnly, String takerFee, String makerFee) {
        venue.spot()
                .accept(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "disqualified_markets: ['ETH/USDT'], qualified_markets_only: " + qualifiedOnly);
        annBuysFromBen();

        assertThat(venue.events("fill", "fee")).containsExactly(takerFee, makerFee);
    }

    @ParameterizedTest
    @CsvSource({"false, invalid_fee_rates", "true, ok"})
    void aScheduleTestsTheRebateOfEveryMarketThatItWouldDiscount(boolean qualifiedOnly, String outcome) {
        venue.spot("maker_fee_rate: -0.001");

        assertThat(venue.outcome(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "disqualified_markets: ['ETH/USDT'], qualified_markets_only: " + qualifiedOnly))
                .isEqualTo(outcome);
    }

    @Test
    void anOrderThatMatchingOnlyLooksAtFixesNoTier() {
        venue.spot().accept("set_fee_discount_schedule", SCHEDULE);
        venue.limit("ben/1 sell 1 @ 100", "type: 'post_only'");
        venue.limit("ann/1 buy 1 @ 99");
        venue.nextBlock();

        assertThat(venue.stateAt("tiers").fieldNames()).toIterable().containsExactly("ann");
    }

    @Test
    void aMakerWhoPaysNoFeeGetsTheFeesHoldBack() {
        venue.spot()
                .accept(
                        "set_fee_discount_schedule",
                        SCHEDULE,
                        "tiers: [{maker_discount: 1, taker_discount: 0, stake: 10, activity: 1}]");
        venue.accept("stake", "sender: 'ann', amount: 10");
        venue.limit("ann/1 buy 10 @ 100", "type: 'post_only'");
        venue.limit("ben/1 sell 10 @ 100");
        venue.nextBlock();

        assertThat(venue.available("ann/1")).isEqualTo("99000");
    }

    @Test
    void pointsByFeesCountARebateToo() {
        venue.spot("maker_fee_rate: -0.0001")
                .accept("launch_reward_campaign", TERMS, "basis: 'fees_paid'", "pools: [" + pool(10, "inj: 1") + "]");
        annBuysFromBen();

        assertThat(venue.stateAt("reward_points").toString()).isEqualTo("{\"ann\":\"2\",\"ben\":\"0.1\"}");
    }

    @Test
    void whatTheStakeCapLeavesUnpaidStaysInTheCommunityPool() {
        venue.accept("set_params", "trading_rewards_vesting_duration: 0");
        venue.accept("fund_community_pool", "sender: 'dan', denom: 'inj', amount: 1000");
        venue.spot().accept("launch_reward_campaign", TERMS, "pools: [" + pool(1, "inj: 1000") + "]");
        annBuysFromBen();
        venue.nextBlock(100);

        assertThat(venue.state("pools", "community", "inj")).isEqualTo("800");
    }

    @Test
    void deletingAPoolDoesNotStopTheLaterUpdates() {
        venue.accept(
                "launch_reward_campaign",
                TERMS,
                "pools: [" + pool(10, "inj: 1") + ", " + pool(110, "inj: 2") + ", " + pool(210, "inj: 3") + "]");
        venue.accept(
                "update_reward_campaign", TERMS, "update_pools: [" + pool(110, "") + ", " + pool(210, "inj: 9") + "]");

        assertThat(venue.stateAt("reward_pools").findValuesAsText("inj")).containsExactly("1", "9");
    }

    @Test
    void anAddedPoolMustStartInTheFutureAndPayRegisteredDenoms() {
        venue.accept("launch_reward_campaign", TERMS, "pools: [" + pool(10, "inj: 1") + "]");
        assertThat(venue.outcome("update_reward_campaign", TERMS, "add_pools: [" + pool(110, "btc: 1") + "]"))
                .isEqualTo("invalid_denom");

        venue.nextBlock(500);
        assertThat(venue.outcome("update_reward_campaign", TERMS, "add_pools: [" + pool(110, "inj: 1") + "]"))
                .isEqualTo("invalid_campaign");
    }

    @Test
    void aLaunchWhileAPoolVestsReplacesTheOldMultipliers() {
        venue.spot()
                .accept(
                        "launch_reward_campaign",
                        TERMS,
                        "multipliers: {'ETH/USDT': {maker: 5, taker: 5}}",
                        "pools: [" + pool(1, "inj: 1") + "]");
        venue.nextBlock();
        venue.nextBlock(100);
        venue.accept("launch_reward_campaign", TERMS, "pools: [" + pool(200, "inj: 1") + "]");
        annBuysFromBen();

        assertThat(venue.stateAt("vesting_pools")).hasSize(1);
        assertThat(venue.state("reward_points", "ann")).isEqualTo("1000");
    }

    /** Both have the stake for tier 1. Ben is the maker of 10 at 100. */
    private void annBuysFromBen() {
        venue.accept("stake", "sender: 'ann', amount: 10");
        venue.accept("stake", "sender: 'ben', amount: 10");
        venue.limit("ben/1 sell 10 @ 100", "type: 'post_only'");
        venue.limit("ann/1 buy 10 @ 100");
        assertThat(venue.nextBlock()).hasSize(2);
    }

    private static String pool(long secondsFromStart, String rewards) {
        return "{start: " + (Venue.START + secondsFromStart) + ", rewards: {" + rewards + "}}";
    }
}
