package io.uncross.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.Place;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds the checker movements that no sound engine makes, in an exchange with one market and a fund of 100 usdt. */
class SolvencyCheckerTest {
    private static final BalanceKey BOB = usdt(Place.WALLET, 2, 0);
    private static final BalanceKey FEE_POOL = usdt(Place.FEE_POOL, 0, 0);
    private static final BalanceKey MARKET = usdt(Place.MARKET, 0, 0);
    private static final BalanceKey FUND = usdt(Place.INSURANCE_FUND, 0, 0);

    private final EventContext context = new EventContext();
    private final AuditLedger ledger = new AuditLedger(context.names());
    private final InsuredMarkets insured = new InsuredMarkets();
    private final WarningLog warnings = new WarningLog();
    private final SolvencyChecker checker = new SolvencyChecker(context, ledger, insured, warnings);

    @BeforeEach
    void replayTheSetUp(@TempDir Path data) throws IOException {
        TestExchange.store(data, """
                {"op":"register_denom","denom":"usdt","decimals":6}
                {"op":"fund","account":"alice","denom":"usdt","amount":"100"}
                {"op":"fund","account":"bob","denom":"usdt","amount":"1000"}
                {"op":"begin_block","time":1000}
                {"op":"grant_price_feeder","base":"ETH","quote":"USDT","relayer":"bob"}
                {"op":"relay_price","sender":"bob","base":"ETH","quote":"USDT","price":"100"}
                {"op":"create_insurance_fund","sender":"alice","ticker":"F","quote_denom":"usdt","oracle_base":"ETH",
                 "oracle_quote":"USDT","expiry":900000,"amount":"100"}
                {"op":"launch_expiry_futures_market","ticker":"F","quote_denom":"usdt","oracle_base":"ETH",
                 "oracle_quote":"USDT","expiry":900000,"maker_fee_rate":"0.001","taker_fee_rate":"0.001",
                 "initial_margin_ratio":"0.05","maintenance_margin_ratio":"0.02","min_price_tick_size":"0.01",
                 "min_quantity_tick_size":"0.01"}
                {"op":"end_block"}
                """);
        context.addObserver(new MovementReader(context, ledger::add));
        context.addObserver(insured);
        context.play(History.open(data), 9, Progress.NONE, replay -> {
            assertThat(context.apply(replay)).isTrue();
            insured.afterCommand(replay.buffer(), replay.offset());
            assertThat(checker.checkCommand(true)).isEmpty();
        });
    }

    @Test
    void moneyThatComesFromNowhereOrGoesNowhereIsABreach() {
        add(BOB, "0.000001");
        assertThat(checker.checkCommand(true))
                .containsExactly("money is not conserved: the command creates 0.000001 usdt");

        add(BOB, "-5");
        add(new BalanceKey(Place.WALLET, 2, 0, "eth"), "5");
        assertThat(checker.checkCommand(true))
                .containsExactly(
                        "money is not conserved: the command destroys 5 usdt",
                        "money is not conserved: the command creates 5 eth");
    }

    @ParameterizedTest
    @CsvSource({
        "WALLET, 1, 0, the wallet of alice",
        "STAKE, 1, 0, the stake of alice",
        "SUBACCOUNT, 1, 7, subaccount alice/7",
        "FEE_POOL, 0, 0, the fee pool",
        "COMMUNITY_POOL, 0, 0, the community pool"
    })
    void aBalanceBelowZeroIsABreach(Place place, int owner, long number, String name) {
        assertThat(move(usdt(place, owner, number), BOB, "0.000001", true))
                .containsExactly(name + " is overdrawn: it goes from 0 to -0.000001 usdt");
    }

    @Test
    void aFundBelowZeroIsABreachEvenIfItsMarketHasTheMoney() {
        assertThat(move(FUND, MARKET, "101", true))
                .containsExactly("the insurance fund of F is overdrawn: it goes from 100 to -1 usdt");
    }

    @Test
    void aMarketMayOweWhatItsFundHasAndNoMore() {
        assertThat(move(MARKET, BOB, "100", true)).isEmpty();
        assertThat(move(MARKET, BOB, "1", true))
                .containsExactly("market F, with its fund, is overdrawn: it goes from 0 to -1 usdt");
    }

    @Test
    void aFundMayNotPayOutWhatItsMarketOwes() {
        assertThat(move(MARKET, BOB, "60", true)).isEmpty();
        assertThat(move(FUND, BOB, "41", true))
                .containsExactly("market F, with its fund, is overdrawn: it goes from 40 to -1 usdt");
    }

    @Test
    void aDipWithinOneCommandIsNoBreach() {
        add(FEE_POOL, "-5");
        add(BOB, "5");

        assertThat(move(BOB, FEE_POOL, "5", true)).isEmpty();
    }

    @Test
    void anOldDebtIsWarnedOfOnceAndMayShrinkButNotGrow() {
        assertThat(move(FEE_POOL, BOB, "6", false)).isEmpty();
        assertThat(move(FEE_POOL, BOB, "4", false)).isEmpty();

        assertThat(move(BOB, FEE_POOL, "3", true)).isEmpty();
        assertThat(move(FEE_POOL, BOB, "1", true))
                .containsExactly("the fee pool is overdrawn: it goes from -7 to -8 usdt");
        assertThat(warnings.kept())
                .extracting(AuditWarning::message)
                .containsExactly("the fee pool is overdrawn: it goes from 0 to -6 usdt");
    }

    @Test
    void warningsPastTheFirstOfAKindAreOnlyCounted() {
        for (int number = 0; number < WarningLog.KEPT_OF_A_KIND + 7; number++) {
            move(usdt(Place.SUBACCOUNT, 1, number), BOB, "1", false);
        }
        AuditWarning other = new AuditWarning(AuditWarning.WarningKind.FUND_IN_ANOTHER_DENOM, 9, null, "F", "");
        warnings.add(other);

        assertThat(warnings.kept()).hasSize(WarningLog.KEPT_OF_A_KIND + 1).endsWith(other);
        assertThat(warnings.omitted()).isEqualTo(7);
    }

    @Test
    void aFundOrAPoolThatDiffersFromItsEventsIsFound() {
        Map<BalanceKey, BigDecimal> reported =
                Map.of(BOB, new BigDecimal("1000"), FUND, new BigDecimal("99"), FEE_POOL, BigDecimal.ONE);

        assertThat(ledger.reconcile(reported, true))
                .containsExactlyInAnyOrder(
                        "no event explains -1 usdt in the insurance fund of F",
                        "no event explains 1 usdt in the fee pool");
    }

    private List<String> move(BalanceKey from, BalanceKey to, String amount, boolean enforced) {
        add(from, "-" + amount);
        add(to, amount);
        return checker.checkCommand(enforced);
    }

    private void add(BalanceKey key, String amount) {
        ledger.add(new Movement(key, new BigDecimal(amount), "margin"));
    }

    private static BalanceKey usdt(Place place, int owner, long number) {
        return new BalanceKey(place, owner, number, "usdt");
    }
}
