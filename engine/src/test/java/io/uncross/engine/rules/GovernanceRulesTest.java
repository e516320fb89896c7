package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of parameters and proposals that no recording shows. */
class GovernanceRulesTest {
    private static final String NATIVE_PAIR =
            "ticker: 'ETH/INJ', base_denom: 'eth', quote_denom: 'inj', min_price_tick_size: 0.01, min_quantity_tick_size: 0.01";

    private final TestExchange exchange = new TestExchange();

    @Test
    void aNativeQuotedMarketCanGiveAllItsFeesToTheRecipients() {
        exchange.accept("set_params", "native_quote_full_relayer_share: true");
        exchange.accept("launch_spot_market", NATIVE_PAIR, "maker_fee_rate: 0, taker_fee_rate: 0.002");
        exchange.in("ETH/INJ", "spot").limit("ann/1 sell 10 @ 100", "type: 'post_only'");
        exchange.limit("ben/1 buy 10 @ 100");
        exchange.nextBlock();

        assertThat(exchange.state("balances", "ben/0", "inj", "total")).isEqualTo("2");
        assertThat(exchange.state("pools", "fees", "inj")).isEqualTo("0");
        assertThat(exchange.spot().state("markets", TestExchange.SPOT, "relayer_fee_share_rate"))
                .isEqualTo("0.4");
        assertThat(exchange.perpetual("quote_denom: 'inj'")
                        .state("markets", TestExchange.PERP, "relayer_fee_share_rate"))
                .isEqualTo("1");
    }

    @Test
    void suchAMarketPaysNoRebate() {
        exchange.accept("set_params", "native_quote_full_relayer_share: true");

        assertThat(exchange.outcome(
                        "launch_spot_market", NATIVE_PAIR, "maker_fee_rate: -0.0001, taker_fee_rate: 0.002"))
                .isEqualTo("invalid_fee_rates");
        exchange.accept("instant_spot_market_launch", NATIVE_PAIR, "sender: 'ann'");
        assertThat(exchange.stateAt("markets", "ETH/INJ", "maker_fee_rate").asText())
                .isEqualTo("0");
        assertThat(exchange.outcome("update_spot_market", "market: 'ETH/INJ', maker_fee_rate: -0.0001"))
                .isEqualTo("invalid_fee_rates");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trading_rewards_vesting_duration: -1",
                "margin_decrease_price_timestamp_threshold_seconds: -1",
                "default_funding_interval: 1.5",
                "no_such_parameter: 1",
                "atomic_market_order_access_level: 'Some'"
            })
    void aBadParameterChangesNoOther(String parameter) {
        assertThat(exchange.outcome("set_params", "spot_exchange_enabled: false", parameter))
                .isEqualTo("invalid_params");
        assertThat(exchange.spot().limit("ann/1 buy 1 @ 1")).isEqualTo("ok");
    }

    @Test
    void theReduceRatioAloneIsAnUpdateAndHasTheRangeOfTheOthers() {
        exchange.perpetual();

        assertThat(exchange.outcome("update_derivative_market", "market: 'PERP', reduce_margin_ratio: 1"))
                .isEqualTo("invalid_margin_ratios");
        exchange.accept("update_derivative_market", "market: 'PERP', reduce_margin_ratio: 0.3");
        exchange.nextBlock();
        assertThat(exchange.state("markets", TestExchange.PERP, "reduce_margin_ratio"))
                .isEqualTo("0.3");
    }

    @Test
    void aSubmittedProposalOfBadFormIsInvalidAndSaysWhy() {
        JsonNode refusal = exchange.send(
                "submit_proposal",
                "sender: 'ann', proposal: {op: 'launch_spot_market', " + NATIVE_PAIR + ", min_notional: -1}");

        assertThat(refusal.get("error").asText()).isEqualTo("invalid_proposal");
        assertThat(refusal.get("message").asText()).contains("min_notional must not be negative");
        assertThat(exchange.outcome(
                        "submit_proposal",
                        "sender: 'ann', proposal: {op: 'fund', account: 'ann', denom: 'inj', amount: 1}"))
                .isEqualTo("invalid_proposal");
    }

    @Test
    void aProposalHasNoDeadlineAndTakesEffectWhereItIsApproved() {
        exchange.accept("submit_proposal", "sender: 'ann', proposal: {op: 'launch_spot_market', " + NATIVE_PAIR + "}");
        exchange.nextBlock(400 * 86_400);
        exchange.accept("set_params", "default_spot_taker_fee_rate: 0.003");
        exchange.accept("approve_proposal", "proposal_id: 1");

        assertThat(exchange.in("ETH/INJ", "spot").limit("ann/1 buy 1 @ 1")).isEqualTo("ok");
        assertThat(exchange.state("markets", "ETH/INJ", "taker_fee_rate")).isEqualTo("0.003");
    }

    @Test
    void anAccountHasALimitOnPendingProposals() {
        String proposal = "proposal: {op: 'enable_exchange', exchange: 'spot'}";
        exchange.accept("set_params", "max_pending_proposals_per_account: 1");
        exchange.accept("submit_proposal", "sender: 'ann'", proposal);

        assertThat(exchange.outcome("submit_proposal", "sender: 'ann'", proposal))
                .isEqualTo("limit_exceeded");
        assertThat(exchange.outcome("submit_proposal", "sender: 'ben'", proposal))
                .isEqualTo("ok");
        exchange.accept("reject_proposal", "proposal_id: 1");
        assertThat(exchange.accept("submit_proposal", "sender: 'ann'", proposal)
                        .get("proposal_id")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void theRulesVersionCannotPassWhatThisReleaseKnows() {
        assertThat(exchange.outcome("raise_rules_version", "rules_version: " + (Engine.RULES_VERSION + 1)))
                .isEqualTo("invalid_command");
        assertThat(exchange.outcome("raise_rules_version", "rules_version: " + Engine.RULES_VERSION))
                .isEqualTo("ok");
    }
}
