package io.uncross.replay;

import static io.uncross.replay.TextForms.plain;

import io.uncross.protocol.sbe.Place;
import io.uncross.replay.AuditWarning.WarningKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks the audit's own ledger after each command: every denom still adds up, no balance is below 0 but a cross pool's, and no market is
 * below 0 by more than its fund has. A balance may dip within a command, since nobody can act on it there.
 */
final class SolvencyChecker {
    private final EventContext context;
    private final AuditLedger ledger;
    private final InsuredMarkets insured;
    private final WarningLog warnings;
    private final MarginModes modes = new MarginModes();
    private final LiquidationChecker liquidations;
    private int launchesChecked;

    SolvencyChecker(EventContext context, AuditLedger ledger, InsuredMarkets insured, WarningLog warnings) {
        this.context = context;
        this.ledger = ledger;
        this.insured = insured;
        this.warnings = warnings;
        liquidations = new LiquidationChecker(context, modes);
        context.addObserver(modes);
        context.addObserver(liquidations);
    }

    /**
     * Returns the breaches of the command whose events the ledger has just had.
     *
     * @param enforced whether its rules promise the invariants; if not, it can only earn warnings
     */
    List<String> checkCommand(boolean enforced) {
        AuditLedger.Changes changes = ledger.takeChanges();
        List<String> breaches = new ArrayList<>(liquidations.checkCommand());
        if (enforced) {
            checkConservation(changes, breaches);
        }
        Set<BalanceKey> markets = new LinkedHashSet<>();
        changes.balances().forEach((key, change) -> {
            if (key.place() == Place.MARKET) {
                markets.add(key);
                return;
            }
            checkBalance(key, ledger.balance(key), change, enforced, breaches);
            InsuredMarkets.Pair pair = key.place() == Place.INSURANCE_FUND ? insured.ofFund(key.owner()) : null;
            if (pair != null) {
                markets.add(new BalanceKey(Place.MARKET, pair.market(), 0, key.denom()));
            }
        });
        markets.forEach(market -> checkMarket(market, changes, enforced, breaches));
        while (launchesChecked < insured.pairs().size()) {
            checkLaunch(insured.pairs().get(launchesChecked++), enforced, breaches);
        }
        return breaches;
    }

    private static void checkConservation(AuditLedger.Changes changes, List<String> breaches) {
        Map<String, BigDecimal> created = new LinkedHashMap<>();
        changes.balances().forEach((key, change) -> created.merge(key.denom(), change, BigDecimal::add));
        changes.supplies().forEach((denom, change) -> created.merge(denom, change.negate(), BigDecimal::add));
        created.forEach((denom, amount) -> {
            if (amount.signum() != 0) {
                breaches.add("money is not conserved: the command " + (amount.signum() > 0 ? "creates " : "destroys ")
                        + plain(amount.abs()) + " " + denom);
            }
        });
    }

    /** A fund covers its market only in the market's denom. */
    private void checkMarket(BalanceKey market, AuditLedger.Changes changes, boolean enforced, List<String> breaches) {
        BigDecimal balance = ledger.balance(market);
        BigDecimal change = changes.of(market);
        InsuredMarkets.Pair pair = insured.ofMarket(market.owner());
        if (pair != null) {
            BalanceKey fund = new BalanceKey(Place.INSURANCE_FUND, pair.fund(), 0, market.denom());
            balance = balance.add(ledger.balance(fund));
            change = change.add(changes.of(fund));
        }
        checkBalance(market, balance, change, enforced, breaches);
    }

    /** An old debt may stay or shrink. It was warned of when it began. */
    private void checkBalance(
            BalanceKey key, BigDecimal balance, BigDecimal change, boolean enforced, List<String> breaches) {
        if (balance.signum() >= 0 || change.signum() >= 0 || modes.mayOwe(key)) {
            return;
        }
        BigDecimal before = balance.subtract(change);
        String message = key.describe(context.names()) + (key.place() == Place.MARKET ? ", with its fund," : "")
                + " is overdrawn: it goes from " + plain(before) + " to " + plain(balance) + " " + key.denom();
        if (enforced) {
            breaches.add(message);
        } else if (before.signum() >= 0) {
            String account = key.isOfAccount() ? context.names().accountName(key.owner()) : null;
            String market = switch (key.place()) {
                case MARKET -> context.names().ticker(key.owner());
                case INSURANCE_FUND -> context.names().fundTicker(key.owner());
                default -> null;
            };
            warnings.add(new AuditWarning(WarningKind.OVERDRAFT, context.sequence(), account, market, message));
        }
    }

    private void checkLaunch(InsuredMarkets.Pair pair, boolean enforced, List<String> breaches) {
        String quote = context.denomsOf(pair.market()).quote();
        String fundDenom = context.names().denomName(pair.fundDenom());
        if (quote.equals(fundDenom)) {
            return;
        }
        String ticker = context.names().ticker(pair.market());
        String message =
                "market " + ticker + " trades in " + quote + ", but is launched on an insurance fund of " + fundDenom;
        if (enforced) {
            breaches.add(message);
        } else {
            warnings.add(
                    new AuditWarning(WarningKind.FUND_IN_ANOTHER_DENOM, context.sequence(), null, ticker, message));
        }
    }
}
