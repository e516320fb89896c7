package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.Finding.Kind;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Invariant 1: in each denom, all places of money add up to what was funded less what was paid out. */
final class Conservation implements Invariant {
    private final Map<String, BigDecimal> supply = new HashMap<>();
    private final Map<String, BigDecimal> lastGap = new HashMap<>();

    @Override
    public void check(Step step, Report report) {
        if (step.accepted("fund") || step.accepted("pay_out")) {
            BigDecimal amount = step.command().number("amount");
            supply.merge(
                    step.command().text("denom"),
                    step.command().is("fund") ? amount : amount.negate(),
                    BigDecimal::add);
        }
        if (step.accepted("pay_out")
                && supply.get(step.command().text("denom")).signum() < 0
                && step.before().cross.isInUse()
                && lastGap.getOrDefault(step.command().text("denom"), ZERO).signum() == 0) {
            report.add(Kind.PAID_OUT_BEYOND_SUPPLY, step.command().toString());
        }
        Map<String, BigDecimal> gaps = new TreeMap<>();
        supply.forEach((denom, amount) -> gaps.put(denom, amount.negate()));
        step.after().balances.forEach((key, money) -> gaps.merge(key.denom(), money.total(), BigDecimal::add));
        gaps.forEach((denom, gap) -> {
            if (gap.signum() != 0 && !Numbers.same(gap, lastGap.getOrDefault(denom, ZERO))) {
                report.add(
                        Kind.MONEY_NOT_CONSERVED,
                        "the places of " + denom + " differ from its supply by " + gap.toPlainString());
            }
        });
        lastGap.putAll(gaps);
    }
}
