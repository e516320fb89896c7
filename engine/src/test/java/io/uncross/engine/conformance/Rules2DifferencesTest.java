package io.uncross.engine.conformance;

import static io.uncross.engine.params.RuleChange.LIQUIDATION_FAVOURS_NOBODY;
import static io.uncross.engine.params.RuleChange.MARGIN_CAN_BE_ADDED_IN_A_PAUSE;
import static io.uncross.engine.params.RuleChange.PRICE_JUMP_IS_REFUSED;
import static io.uncross.engine.params.RuleChange.SETTLEMENT_LEAVES_NOTHING;
import static io.uncross.engine.params.RuleChange.TIERS_FOLLOW_STAKE;
import static io.uncross.engine.params.RuleChange.UPDATES_ADD_UP;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.EmbeddedExchange;
import io.uncross.engine.params.RuleChange;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The recordings are of rules 1. Under rules 2 only the scenarios listed here depart from them, each for its change. */
class Rules2DifferencesTest {
    /** The change that explains a scenario's first wrong answer, and how the comparison's report of that begins. */
    private record Difference(RuleChange change, String report) {}

    private static final String NO_POSITION =
            " (liquidate_position) error: expected \"no_position\", got \"not_liquidatable\"";

    private static final Map<String, Difference> DIFFERENCES = Map.ofEntries(
            // A maker rate of 0.004 is tested against the taker rate of 0.005 that the block has accepted.
            differs(
                    "governance/spot-update-checks",
                    UPDATES_ADD_UP,
                    "line 22 (update_spot_market) ok: expected false, got true"),
            differs(
                    "spot/update-applies-after-matching",
                    UPDATES_ADD_UP,
                    "line 22 (update_spot_market) ok: expected false, got true"),
            // The update of the taker rate no longer undoes that of the relayer's share.
            differs(
                    "risk/update-applies-after-matching",
                    UPDATES_ADD_UP,
                    "line 21 (state) markets.ETH PERP.relayer_fee_share_rate: expected \"0.4\", got \"0.1\""),
            // Margins of 130 share all of the market's 100, so a margin of 60 gets 46.15 and not 42.
            differs(
                    "binary/refund-haircut",
                    SETTLEMENT_LEAVES_NOTHING,
                    "line 21 (begin_block) trades[0].price: expected \"0.58\", got \"0.5384615385\""),
            // The 0.658 that the settlement leaves goes to the fund, half of whose shares bob redeems.
            differs(
                    "risk/expiry-socialised-loss",
                    SETTLEMENT_LEAVES_NOTHING,
                    "line 26 (state) wallets.bob.usdt: expected \"89980.8\", got \"89981.12903226\""),
            // From 0.5 to 0, and from 100 to 10000.01.
            differs(
                    "binary/provider-price-jump",
                    PRICE_JUMP_IS_REFUSED,
                    "line 18 (relay_provider_price) ok: expected true, got false"),
            differs(
                    "risk/oracle-ignores-hundredfold-jump",
                    PRICE_JUMP_IS_REFUSED,
                    "line 11 (relay_price) ok: expected true, got false"),
            differs(
                    "derivatives/paused-market",
                    MARGIN_CAN_BE_ADDED_IN_A_PAUSE,
                    "line 25 (increase_position_margin) ok: expected false, got true"),
            differs(
                    "risk/status-paused",
                    MARGIN_CAN_BE_ADDED_IN_A_PAUSE,
                    "line 28 (increase_position_margin) ok: expected false, got true"),
            // alice liquidates herself, and her reward of 1.5 goes to the fund.
            differs(
                    "risk/liquidation-share-parameter",
                    LIQUIDATION_FAVOURS_NOBODY,
                    "line 27 (state) wallets.alice.usdt: expected \"99900.3\", got \"99898.8\""),
            // kim tries positions of others that do not exist.
            differs("risk/stress-1", LIQUIDATION_FAVOURS_NOBODY, "line 223" + NO_POSITION),
            differs("risk/stress-2", LIQUIDATION_FAVOURS_NOBODY, "line 594" + NO_POSITION),
            differs("risk/stress-3", LIQUIDATION_FAVOURS_NOBODY, "line 526" + NO_POSITION),
            differs("risk/stress-5", LIQUIDATION_FAVOURS_NOBODY, "line 355" + NO_POSITION),
            // The granter unstakes to below its grants, so alice pays the whole fee, and gets back 40% of it.
            differs(
                    "incentives/grant-lapses-when-uncovered",
                    TIERS_FOLLOW_STAKE,
                    "line 41 (state) wallets.alice.usdt: expected \"0.4\", got \"0.8\""),
            // carol, and bob in the next, unstake all.
            differs(
                    "incentives/liquidation-and-atomic-orders",
                    TIERS_FOLLOW_STAKE,
                    "line 36 (state) tiers.carol.tier: expected 2, got "),
            differs(
                    "incentives/tier-cache",
                    TIERS_FOLLOW_STAKE,
                    "line 31 (state) wallets.bob.usdt: expected \"1.2\", got \"2\""),
            // erin grants away 100 of the 160 that her tier rested on.
            differs(
                    "incentives/season-hourly",
                    TIERS_FOLLOW_STAKE,
                    "line 115 (state) wallets.erin.usdt: expected \"98.251129\", got \"98.726329\""));

    @ParameterizedTest(name = "{0}")
    @MethodSource("io.uncross.engine.conformance.Scenario#all")
    void aScenarioDiffersOnlyIfItIsListedAndJustAsListed(Scenario scenario) {
        EmbeddedExchange exchange = new EmbeddedExchange(2);

        List<String> faults = scenario.faults(
                scenario.commands().stream().map(exchange::apply).toList());

        Difference listed = DIFFERENCES.get(scenario.name());
        if (listed == null) {
            assertThat(faults).isEmpty();
        } else {
            assertThat(faults).as("the effect of %s", listed.change()).startsWith(listed.report());
        }
        assertThat(exchange.audit()).isEmpty();
    }

    @Test
    void everyListedScenarioExists() {
        assertThat(Scenario.all()).extracting(Scenario::name).containsAll(DIFFERENCES.keySet());
    }

    private static Map.Entry<String, Difference> differs(String scenario, RuleChange change, String report) {
        return entry(scenario, new Difference(change, report));
    }
}
