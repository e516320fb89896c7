package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.engine.hostile.LiquidationEffects.Cause;
import io.uncross.engine.hostile.LiquidationEffects.Close;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The invariants of automatic liquidation and deleveraging: who may be closed, how often, at what fee, and at whose cost. The
 * state from before a command shows what a position was worth only if its subaccount had no earlier fill in that command.
 */
final class LiquidationInvariants implements Invariant {
    private final FundRegister funds;

    /** The positions that a liquidation has left open to liquidation, in the second of the latest block. */
    private final Set<List<String>> waiting = new HashSet<>();

    private long budget = 32;

    LiquidationInvariants(FundRegister funds) {
        this.funds = funds;
    }

    @Override
    public void check(Step step, Report report) {
        if (step.accepted("set_params") && step.command().has("max_liquidations_per_block")) {
            budget = step.command().number("max_liquidations_per_block").longValueExact();
        }
        List<Close> closes = step.effects().liquidations.closes;
        checkLooks(
                step,
                closes.stream()
                        .filter(close -> close.cause() == Cause.AUTOMATIC)
                        .toList(),
                report);
        for (Close close : closes) {
            if (close.cause() != Cause.SENT && close.isFirstFill()) {
                checkHolder(
                        step,
                        close,
                        step.before()
                                .position(close.subaccount(), close.market())
                                .orElseThrow(),
                        report);
            }
            if (close.cause() == Cause.AUTOMATIC) {
                checkFee(step, close, report);
            } else if (close.cause() == Cause.BANKRUPT) {
                checkFundIsSpent(step, close, report);
            }
        }
    }

    private void checkLooks(Step step, List<Close> automatic, Report report) {
        if (step.before().time() != step.after().time()
                || !step.before().cross.settings.equals(step.after().cross.settings)) {
            waiting.clear();
        }
        Set<List<String>> tried = new HashSet<>(waiting);
        Map<String, Long> counts = new HashMap<>();
        for (Close close : automatic) {
            boolean isSamePosition = close.isFirstFill() || !waiting.contains(nameOf(close));
            if ((!tried.add(nameOf(close)) && isSamePosition) || counts.merge(close.market(), 1L, Long::sum) > budget) {
                report.add(Kind.TOO_MANY_LOOKS, close.toString());
            }
        }
        waiting.removeIf(name -> step.effects().liquidations.fillsBySubaccount.containsKey(name.get(0)));
        automatic.stream().filter(close -> isLeftWaiting(step, close)).forEach(close -> waiting.add(nameOf(close)));
    }

    private static boolean isLeftWaiting(Step step, Close close) {
        CrossMarginState after = step.after().cross;
        return step.effects().liquidations.fillsBySubaccount.get(close.subaccount()) == 1
                && step.before().markets.equals(step.after().markets)
                && step.before().marks.equals(step.after().marks)
                && step.before().cross.settings.equals(after.settings)
                && step.after()
                        .position(close.subaccount(), close.market())
                        .filter(rest -> Numbers.below(
                                after.surplus(rest), after.rounding(rest).negate()))
                        .isPresent();
    }

    private static void checkHolder(Step step, Close close, Position position, Report report) {
        CrossMarginState before = step.before().cross;
        BigDecimal rounding = before.rounding(position);
        BigDecimal equity = before.equityBehind(position);
        boolean isCross = before.isCross(close.subaccount());
        boolean isWrong = switch (close.cause()) {
            case AUTOMATIC ->
                Numbers.below(rounding, before.surplus(position))
                        || !(isCross || before.settings.get(close.market()).autoLiquidation());
            case BANKRUPT ->
                Numbers.below(rounding, equity)
                        || !before.settings.get(close.market()).autoDeleverage();
            default -> !isCross && Numbers.below(before.ownEquity(position, close.price()), rounding.negate());
        };
        if (isWrong) {
            report.add(Kind.WRONG_POSITION_CLOSED, close + " had an equity of " + equity);
        }
        if (close.drawn().signum() > 0 && Numbers.below(rounding.subtract(equity), close.drawn())) {
            report.add(Kind.FUND_PAID_BEYOND_LOSSES, close + " had an equity of " + equity);
        }
    }

    private static void checkFee(Step step, Close close, Report report) {
        BigDecimal most = close.price()
                .add(close.price().ulp())
                .multiply(close.quantity())
                .multiply(step.before().cross.settings.get(close.market()).feeRate())
                .add(close.fee().ulp());
        if (close.fee().signum() < 0 || Numbers.below(most, close.fee())) {
            report.add(Kind.FEE_TOO_HIGH, close.toString());
        }
    }

    /** The mark price is shown with more places than the market keeps, which are at least 11. */
    private void checkFundIsSpent(Step step, Close close, Report report) {
        BigDecimal distance =
                close.price().subtract(step.before().marks.get(close.market())).abs();
        funds.behind(close.market(), step.before())
                .filter(fund -> fund.denom()
                        .equals(step.before().markets.get(close.market()).quote()))
                .map(fund -> close.funds().getOrDefault(fund.number(), fund.balance()))
                .filter(left -> left.signum() > 0 && Numbers.below(Numbers.tenTo(-11), distance))
                .ifPresent(left -> report.add(Kind.DELEVERAGED_BEFORE_THE_FUND, close.toString()));
    }

    private static List<String> nameOf(Close close) {
        return List.of(close.subaccount(), close.market());
    }
}
