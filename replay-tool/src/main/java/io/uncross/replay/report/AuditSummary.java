package io.uncross.replay.report;

import io.uncross.replay.EventContext;
import io.uncross.replay.TradingTotals;
import io.uncross.replay.Verifier;
import java.math.BigDecimal;
import java.util.List;

/** Gathers, during a verification, what the audit page leads with. */
final class AuditSummary {
    private final Verifier verifier;
    private final TradingTotals totals;
    private final LargestAccounts accounts;
    private final MarketHalts halts;
    private final OperatorActions actions;

    AuditSummary(Verifier verifier) {
        this.verifier = verifier;
        EventContext context = verifier.context();
        totals = new TradingTotals(context);
        accounts = new LargestAccounts(context);
        halts = new MarketHalts(context);
        actions = new OperatorActions(context);
        List.of(totals, accounts, halts, actions).forEach(context::addObserver);
        verifier.beforeEachCommand(actions::beforeCommand);
    }

    /** Once, after the verification. */
    AuditPage.Overview finish() {
        accounts.addBalances(verifier.balances());
        List<AuditPage.QuoteTrading> trading = totals.volume().entrySet().stream()
                .map(quote -> tradingIn(quote.getKey(), quote.getValue()))
                .toList();
        return new AuditPage.Overview(
                trading, totals.liquidations(), halts.stops(), halts.log, actions.rows(), actions.log);
    }

    private AuditPage.QuoteTrading tradingIn(String denom, BigDecimal volume) {
        BigDecimal paid = totals.fees().getOrDefault(denom, BigDecimal.ZERO);
        return new AuditPage.QuoteTrading(
                denom,
                volume,
                paid,
                paid.subtract(totals.feeShares().getOrDefault(denom, BigDecimal.ZERO)),
                accounts.in(denom));
    }
}
