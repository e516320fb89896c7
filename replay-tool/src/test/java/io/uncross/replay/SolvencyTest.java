package io.uncross.replay;

import static io.uncross.replay.AuditWarning.WarningKind.FUND_IN_ANOTHER_DENOM;
import static io.uncross.replay.AuditWarning.WarningKind.OVERDRAFT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.uncross.engine.conformance.Scenario;
import io.uncross.journal.History;
import io.uncross.protocol.sbe.Place;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a verification makes of journals in which a trader did harm under rules 1. */
class SolvencyTest {
    private static final String RAISE = "{\"op\":\"raise_rules_version\",\"rules_version\":2}\n";
    private static final String NEXT_BLOCK = "{\"op\":\"begin_block\",\"time\":2000}\n{\"op\":\"end_block\"}\n";

    private static final AuditWarning FEE_WARNING = new AuditWarning(
            OVERDRAFT, 19, "eve", null, "subaccount eve/1 is overdrawn: it goes from 0.3 to -997.7 usdt");
    private static final AuditWarning FUND_WARNING = new AuditWarning(
            FUND_IN_ANOTHER_DENOM,
            10,
            null,
            "Xpts",
            "market Xpts trades in usdt, but is launched on an insurance fund of pts");

    @TempDir
    Path data;

    @Test
    void anOverdraftByAFeeIsOnlyAWarning() throws IOException {
        VerificationResult verdict = verify(Exploits.FEE_OVERDRAFT);

        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).containsExactly(FEE_WARNING);
    }

    @Test
    void anOverdraftByAnAuctionIsOnlyAWarning() throws IOException {
        VerificationResult verdict = verify(Exploits.AUCTION_OVERDRAFT);

        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings())
                .extracting(AuditWarning::kind, AuditWarning::sequence, AuditWarning::account)
                .containsExactly(tuple(OVERDRAFT, 25L, "eve"));
    }

    @Test
    void anOverdraftIsStillWarnedOfOnceAFundHasPaidIt() throws IOException {
        VerificationResult verdict = verify(Exploits.OVERDRAFT_PAID_BY_A_FUND);

        assertThat(TestExchange.finalState(data).toString()).doesNotContain("\"total\":\"-");
        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).extracting(AuditWarning::message).containsExactly(FEE_WARNING.message());
    }

    @Test
    void aLaunchOnAFundOfAnotherDenomIsOnlyAWarning() throws IOException {
        VerificationResult verdict = verify(Exploits.LAUNCH_ON_A_FUND_OF_POINTS);

        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).containsExactly(FUND_WARNING);
    }

    @Test
    void aDrawOnSuchAFundFailsAtTheEndAndTheWarningNamesTheCause() throws IOException {
        VerificationResult verdict = verify(Exploits.LAUNCH_ON_A_FUND_OF_POINTS + Exploits.DRAW_ON_THE_FUND);

        assertThat(verdict.fault())
                .endsWith(
                        "at sequence 22: money is not conserved: 99600 pts is held, but 100000 was funded and not paid out");
        assertThat(verdict.warnings()).containsExactly(FUND_WARNING);
    }

    @Test
    void anOldDebtThatStaysOrShrinksAfterARaiseIsOnlyAWarning() throws IOException {
        VerificationResult verdict = verify(Exploits.FEE_OVERDRAFT + RAISE + """
                {"op":"begin_block","time":1002}
                {"op":"deposit","subaccount":"eve/1","denom":"usdt","amount":"500"}
                {"op":"end_block"}
                """);

        assertThat(verdict.rulesVersion()).isEqualTo(2);
        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).containsExactly(FEE_WARNING);
    }

    @ParameterizedTest
    @MethodSource("harmThatPassed")
    void aRaiseChangesNeitherThePassNorTheWarnings(String harm, @TempDir Path unraised) throws IOException {
        TestExchange.store(unraised, 1, harm);
        VerificationResult before =
                new Verifier(History.open(unraised), Progress.NONE).verify(OptionalLong.empty(), null);

        VerificationResult after = verify(harm + RAISE + NEXT_BLOCK);

        assertThat(after.fault()).isNull();
        assertThat(after.warnings()).isNotEmpty().isEqualTo(before.warnings());
    }

    static List<String> harmThatPassed() {
        return List.of(
                Exploits.AUCTION_OVERDRAFT, Exploits.OVERDRAFT_PAID_BY_A_FUND, Exploits.LAUNCH_ON_A_FUND_OF_POINTS);
    }

    @Test
    void afterARaiseAFundOfAnotherDenomIsNoLongerDrawnOn() throws IOException {
        VerificationResult verdict =
                verify(Exploits.LAUNCH_ON_A_FUND_OF_POINTS + RAISE + Exploits.DRAW_ON_THE_FUND + NEXT_BLOCK);

        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).containsExactly(FUND_WARNING);
        assertThat(TestExchange.finalState(data).at("/insurance/X/balance").asText())
                .isEqualTo("100000");
    }

    @Test
    void aRaiseDoesNotHideMoneyThatWasMadeBeforeIt() throws IOException {
        VerificationResult verdict =
                verify(Exploits.LAUNCH_ON_A_FUND_OF_POINTS + Exploits.DRAW_ON_THE_FUND + RAISE + NEXT_BLOCK);

        assertThat(verdict.fault()).contains("money is not conserved: 99600 pts is held");
        assertThat(verdict.warnings()).containsExactly(FUND_WARNING);
    }

    /** Under rules 1 each scenario leaves money in a closed market, which the raise moves. Under rules 2 none is left. */
    @ParameterizedTest
    @CsvSource({
        "binary/refund-haircut, 1",
        "binary/refund-haircut, 2",
        "risk/expiry-socialised-loss, 1",
        "risk/expiry-socialised-loss, 2"
    })
    void whatASettlementLeavesIsFollowedToWhereItGoes(String scenario, int rules) throws IOException {
        TestExchange.store(data, rules, Scenario.named(scenario).text() + (rules == 1 ? RAISE : ""));
        Verifier verifier = new Verifier(History.open(data), Progress.NONE);

        VerificationResult verdict = verifier.verify(OptionalLong.empty(), null);

        assertThat(verdict.fault()).isNull();
        assertThat(verdict.warnings()).isEmpty();
        assertThat(verifier.holdings())
                .isNotEmpty()
                .allSatisfy(held -> assertThat(held.byPlace().getOrDefault(Place.MARKET, BigDecimal.ZERO))
                        .isZero());
    }

    @Test
    void whereTheInvariantsAreEnforcedTheSameOverdraftFailsTheVerdict() throws IOException {
        verify(Exploits.FEE_OVERDRAFT);

        assertThat(faultIfEnforced()).endsWith("at sequence 19: " + FEE_WARNING.message());
    }

    @Test
    void whereTheInvariantsAreEnforcedTheSameLaunchFailsTheVerdict() throws IOException {
        verify(Exploits.LAUNCH_ON_A_FUND_OF_POINTS);

        assertThat(faultIfEnforced()).endsWith("at sequence 10: " + FUND_WARNING.message());
    }

    /** No engine of rules 2 writes such a journal, so the verifier is told to enforce the invariants under rules 1. */
    private String faultIfEnforced() throws IOException {
        return new Verifier(History.open(data), Progress.NONE, 1)
                .verify(OptionalLong.empty(), null)
                .fault();
    }

    private VerificationResult verify(String commands) throws IOException {
        assertThat(TestExchange.store(data, 1, commands))
                .filteredOn(answer -> answer.has("error"))
                .isEmpty();
        return new Verifier(History.open(data), Progress.NONE).verify(OptionalLong.empty(), null);
    }
}
