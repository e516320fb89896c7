package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.engine.hostile.LiquidationEffects.Cause;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The invariants of cross margin that are about money: a market holds what its positions are worth, a pool spends only what it
 * has free, and only fills and postings change what a subaccount is worth.
 */
final class PoolInvariants implements Invariant {

    @Override
    public void check(Step step, Report report) {
        if (!step.accepted() || !step.before().cross.isInUse()) {
            return;
        }
        ExchangeState after = step.after();
        after.cross.holds.stream()
                .filter(hold -> after.cross.isCross(hold.subaccount())
                        && !after.markets.get(hold.market()).isSpot())
                .forEach(hold -> report.add(Kind.CROSS_ORDER_HOLDS, hold.toString()));
        spentPool(step)
                .map(after.cross.pools::get)
                .filter(pool -> pool.free().signum() < 0)
                .ifPresent(pool -> report.add(Kind.POOL_OVERSPENT, pool.toString()));
        boolean samePositions = step.before().positions.equals(after.positions);
        Predicate<BalanceKey> mayHaveChanged = key -> !samePositions
                || step.change(key.place(), key.owner(), key.denom()).signum() != 0;
        step.before().markets.values().stream()
                .filter(market -> market.isLeveraged()
                        && (step.command().is("begin_block")
                                || mayHaveChanged.test(new BalanceKey(Place.MARKET, market.ticker(), market.quote()))))
                .forEach(market -> checkMarketBalance(step, market, report));
        // The start of a block takes funding and settles markets, which are no rounds.
        if (!step.command().is("begin_block") && !movesMarginAcross(step.command())) {
            Stream.concat(step.before().balances.keySet().stream(), after.balances.keySet().stream())
                    .filter(key -> key.place() == Place.SUBACCOUNT && mayHaveChanged.test(key))
                    .distinct()
                    .forEach(key -> checkSubaccount(step, key, report));
        }
    }

    /** The pool that a command took money from, or gave a vanilla order that rests or waits for the end of the block. */
    private static Optional<BalanceKey> spentPool(Step step) {
        Command command = step.command();
        Market market = step.before().markets.get(command.text("market"));
        String denom = market == null
                ? command.text("denom")
                : market.isSpot() && command.text("side").equals("sell") ? market.base() : market.quote();
        boolean isOrder = command.op().matches("create_.*_order")
                && !command.has("trigger_price")
                && !command.has("reduce_only")
                && !command.text("type").equals("atomic");
        if (isOrder || command.is("withdraw")) {
            return Optional.of(new BalanceKey(Place.SUBACCOUNT, command.text("subaccount"), denom));
        }
        return command.text("from").equals(command.text("to"))
                ? Optional.empty()
                : Optional.of(new BalanceKey(Place.SUBACCOUNT, command.text("from"), denom));
    }

    private static boolean movesMarginAcross(Command command) {
        return command.op().endsWith("_position_margin")
                && !command.text("from").equals(command.text("to"));
    }

    /** Rounding adds up over a market's life, so each command is held to its own share of it. */
    private static void checkMarketBalance(Step step, Market market, Report report) {
        List<Position> before = step.before().positionsIn(market.ticker());
        List<Position> after = step.after().positionsIn(market.ticker());
        if (after.isEmpty() || isAtALimit(step, before, after) || step.before().rulesVersion() == 1) {
            return;
        }
        BigDecimal change = step.change(Place.MARKET, market.ticker(), market.quote())
                .subtract(worth(step.after(), after, step.before()))
                .add(worth(step.before(), before, step.before()));
        BigDecimal rounding = rounding(step, before, after)
                .add(step.effects().liquidations.marketRounding.getOrDefault(market.ticker(), ZERO));
        // A command that closes the last position sweeps up the rounding of earlier ones, and may then open new
        // positions.
        BigDecimal left = step.after()
                .money(Place.MARKET, market.ticker(), market.quote())
                .total()
                .subtract(worth(step.after(), after, step.before()));
        if (Numbers.below(rounding, change.abs().min(left.abs()))) {
            report.add(
                    Kind.MARKET_BALANCE_OFF,
                    market.ticker() + " gained " + change.toPlainString() + " on its positions");
        }
    }

    private static void checkSubaccount(Step step, BalanceKey key, Report report) {
        LiquidationEffects effects = step.effects().liquidations;
        List<Position> before = step.before().cross.positionsOn(key);
        List<Position> after = step.after().cross.positionsOn(key);
        if (isAtALimit(step, before, after)) {
            return;
        }
        BigDecimal rounding = rounding(step, before, after).add(effects.rounding.getOrDefault(key, ZERO));
        BigDecimal unexplained = step.change(key.place(), key.owner(), key.denom())
                .add(worth(step.after(), after, step.before()))
                .subtract(worth(step.before(), before, step.before()))
                .subtract(effects.gains.getOrDefault(key, ZERO));
        boolean isCross = step.before().cross.isCross(key);
        Set<Cause> causes = EnumSet.noneOf(Cause.class);
        effects.closes.stream()
                .filter(close -> close.subaccount().equals(key.owner()))
                .forEach(close -> causes.add(close.cause()));
        // A sent liquidation takes the rest of the margin, and what a fund pays for an isolated position goes to its
        // market.
        boolean mayLose = causes.contains(Cause.SENT);
        boolean mayGain = !isCross && !causes.isEmpty();
        if (Numbers.below(rounding, unexplained.abs()) && !(unexplained.signum() < 0 ? mayLose : mayGain)) {
            report.add(Kind.WORTH_NOT_EXPLAINED, key + " gained " + unexplained.toPlainString());
        }
        if (isCross && effects.fillsBySubaccount.containsKey(key.owner())) {
            checkEquity(step, key, after.isEmpty(), rounding, report);
        }
    }

    /** No round bankrupts a pool, and none leaves a pool a new debt with nothing behind it. */
    private static void checkEquity(
            Step step, BalanceKey pool, boolean hasNoPosition, BigDecimal rounding, Report report) {
        BigDecimal before = step.before().cross.equity(pool);
        BigDecimal after = step.after().cross.equity(pool);
        boolean isRevalued = !step.before().marks.equals(step.after().marks)
                || !step.before().markets.equals(step.after().markets);
        boolean hadPosition = !step.before().cross.positionsOn(pool).isEmpty();
        if (Numbers.below(after, rounding.negate())
                && ((before.signum() >= 0 && !isRevalued) || (hasNoPosition && hadPosition))) {
            report.add(
                    hasNoPosition ? Kind.DEBT_NOT_SECURED : Kind.POOL_BANKRUPTED,
                    pool + " went from " + before + " to " + after);
        }
    }

    private static BigDecimal worth(ExchangeState state, List<Position> positions, ExchangeState prices) {
        return positions.stream()
                .map(position -> state.cross.ownEquity(position, prices.marks.getOrDefault(position.market(), ZERO)))
                .reduce(ZERO, BigDecimal::add);
    }

    private static BigDecimal rounding(Step step, List<Position> before, List<Position> after) {
        return Stream.concat(
                        before.stream().map(step.before().cross::rounding),
                        after.stream().map(step.after().cross::rounding))
                .reduce(ZERO, BigDecimal::add);
    }

    private static boolean isAtALimit(Step step, List<Position> before, List<Position> after) {
        return before.stream().anyMatch(step.before().cross::isAtItsLimit)
                || after.stream().anyMatch(step.after().cross::isAtItsLimit);
    }
}
