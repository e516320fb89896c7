package io.uncross.engine.hostile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.MarketKind;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Under the newest rules no trader breaks an invariant, whatever features are in use and whatever harm was done before. */
class HostileTradersRules2Test {
    private static final int SEEDS = 30;

    private final Coverage coverage = new Coverage();

    @Test
    void theSchemaHasEveryFeatureThatTheTradersKnow() {
        assertEquals(EnumSet.allOf(Feature.class), Feature.inSchema());
    }

    @Test
    void findsNothing() {
        for (long seed = 1; seed <= SEEDS; seed++) {
            assertEquals(List.of(), findings(seed, Simulation.Rules.NEWEST), "seed " + seed);
        }
        for (String label : List.of(
                "liquidations",
                "halts",
                "settlements with a haircut",
                "triggers",
                "funding steps",
                "cancels as SELF_TRADE",
                "cancels as RESTRICTED",
                "refused with position_limit",
                "refused with price_out_of_band",
                "accepted reduce_order",
                "accepted mass_cancel",
                "cancels as TIMER",
                "cancels as SUSPENDED",
                "refused with account_suspended",
                "postings of FEE_POOL_SPEND",
                "postings of INSURANCE_DRAW",
                "postings of COLLECTION",
                "postings of LIQUIDATION_FEE",
                "isolated closes as AUTOMATIC",
                "cross closes as AUTOMATIC",
                "isolated closes as BANKRUPT",
                "cross closes as BANKRUPT",
                "cross closes as OTHER_SIDE",
                "postings of REDEMPTION")) {
            assertTrue(coverage.of(label) > 0, "no " + label + " among\n" + coverage);
        }
        for (MarketKind kind :
                List.of(MarketKind.SPOT, MarketKind.PERPETUAL, MarketKind.EXPIRY_FUTURE, MarketKind.BINARY_OPTION)) {
            assertTrue(coverage.of("fills in " + kind) > 0, "no fill in " + kind);
        }
    }

    @Test
    void anExchangeThatIsRaisedPartWayTakesNoNewHarm() {
        Set<Kind> harm = EnumSet.noneOf(Kind.class);
        for (long seed = 1; seed <= SEEDS; seed++) {
            for (Finding finding : findings(seed, Simulation.Rules.RAISED)) {
                assertTrue(
                        finding.rulesVersion() == 1 && finding.kind() != Kind.ENGINE_FAILED,
                        "seed " + seed + ": " + finding);
                harm.add(finding.kind());
            }
        }
        assertEquals(SEEDS, coverage.of("accepted raise_rules_version"));
        assertTrue(
                harm.contains(Kind.MONEY_NOT_CONSERVED) || harm.contains(Kind.SUBACCOUNT_BELOW_ZERO),
                "only " + harm + " came before a raise");
    }

    private List<Finding> findings(long seed, Simulation.Rules rules) {
        return Simulation.run(seed, rules, Feature.inSchema(), coverage).findings();
    }
}
