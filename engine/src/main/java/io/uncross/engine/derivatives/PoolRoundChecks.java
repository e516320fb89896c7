package io.uncross.engine.derivatives;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.Parameters;
import org.jspecify.annotations.Nullable;

/** The tests that the orders of a cross pool take in a round: when matching reaches them, and when their fills are planned. */
final class PoolRoundChecks {
    private final PoolValuation valuation;
    private final MarginCalculator margins = new MarginCalculator();
    private final OrderTotals orders = new OrderTotals();
    private final FixedPoint requirement = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    PoolRoundChecks(Parameters parameters) {
        valuation = new PoolValuation(parameters);
    }

    /**
     * Takes a pool's figures, as the round first comes to one of its orders.
     *
     * @param lone the market order that has the round to itself, if there is one
     */
    void join(PoolMember member, @Nullable BookOrder lone) {
        if (lone instanceof DerivativeOrder draft && isDraftOf(member, draft)) {
            member.isFreeInRound =
                    member.freeBound.covers(member, draft, member.market.takerRate()) || isFree(member, draft);
        } else {
            member.isFreeInRound =
                    member.freeBound.covers(0) || valuation.of(member.pool).free() >= 0;
        }
        if (!member.isFreeInRound && member.account.position.isOpen()) {
            member.worthInRound = valuation.worth(member.account);
        }
    }

    /** Returns whether an order is valid. While the pool has nothing free, only a reduce-only order that its position's worth can pay for is valid. */
    boolean visit(PoolMember member, DerivativeOrder order, @Nullable BookOrder lone, long feeRate) {
        if (member.isFreeInRound
                || (order.isReduceOnly() && margins.closesWithin(order, member.worthInRound, feeRate))) {
            return true;
        }
        // The orders that the round has cancelled since may have freed enough.
        member.isFreeInRound = isFree(member, lone);
        return member.isFreeInRound;
    }

    /** Starts the planning of a round's fills. */
    void startPlan(PoolMember member) {
        member.plannedGain.set(0);
    }

    /** Counts a planned fill, and returns whether it leaves the pool's equity at 0 or more, or at least no lower. */
    boolean projectFill(PoolMember member, DerivativeOrder order, FixedPoint notional, FixedPoint fee) {

        FixedPoint gain = member.market
                .notional(scratch, member.market.mark, order.matched())
                .subtract(notional);
        (order.isBuy() ? gain : gain.negate()).subtract(fee);
        member.plannedGain.add(gain);
        // A fill at just the bankruptcy price may pass it by a fraction of a unit.
        return !gain.isNegative()
                || member.freeBound.covers(-member.plannedGain.floor())
                || scratch.set(valuation.of(member.pool).exactEquity())
                                .add(member.plannedGain)
                                .ceil()
                        >= 0;
    }

    private boolean isFree(PoolMember member, @Nullable BookOrder lone) {
        orders.recount(member.account, false, scratch);
        if (lone != null && isDraftOf(member, lone) && !lone.isSkipped()) {
            orders.add(DerivativeOrder.of(lone), scratch);
        }
        orders.requirement(member.account, requirement, scratch);
        return valuation.of(member.pool).freeWith(member, requirement) >= 0;
    }

    /** An atomic order is matched before it is opened, so its account does not count it yet. */
    private static boolean isDraftOf(PoolMember member, @Nullable BookOrder lone) {
        return lone instanceof DerivativeOrder order
                && order.isDraft()
                && !order.isLiquidation
                && order.account() == member.account;
    }
}
