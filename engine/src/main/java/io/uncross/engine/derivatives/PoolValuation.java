package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import java.util.Objects;

/**
 * Adds up the figures of one cross pool at a time. It is scratch space, and allocates nothing. Each figure is rounded once,
 * in the venue's favour. A pool whose sums leave their range has nothing free.
 */
public final class PoolValuation {
    private final Parameters parameters;
    private final FixedPoint profit = new FixedPoint();
    private final FixedPoint equity = new FixedPoint();
    private final FixedPoint maintenance = new FixedPoint();
    private final FixedPoint requirement = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();
    private boolean saturated;
    private int positions;

    public PoolValuation(Parameters parameters) {
        this.parameters = parameters;
    }

    /** Values a pool as it is now, at the mark prices. */
    public PoolValuation of(CrossPool pool) {
        return of(pool, pool.balance.available());
    }

    public long equity() {
        return equity.floor();
    }

    public long profit() {
        return profit.floor();
    }

    public long maintenance() {
        return maintenance.ceil();
    }

    public long requirement() {
        return requirement.ceil();
    }

    /** The equity, less the haircut of any profit and the requirement. */
    public long free() {
        return free(parameters.get(Parameter.CROSS_PROFIT_HAIRCUT));
    }

    long free(long haircut) {
        if (saturated || requirement.isSaturated()) {
            return -FixedPoint.SATURATED;
        }
        scratch.set(requirement);
        if (!profit.isNegative()) {
            scratch.set(profit).times(haircut).add(requirement);
        }
        return scratch.negate().add(equity).floor();
    }

    public boolean isLiquidatable() {
        return positions > 0 && equity() <= maintenance();
    }

    /** The share of the equity that goes with one of the pool's positions, by its maintenance margin. */
    public long worth(DerivativeAccount account) {
        return shareOf(Objects.requireNonNull(account.member).maintenance);
    }

    /** Sets the target to the price, in the market's scale, at which closing one of the positions uses up its worth. */
    public FixedPoint bankruptcyPrice(DerivativeAccount account, FixedPoint target) {
        DerivativeMarket market = account.market();
        market.priceOf(target, target.set(worth(account)), account.position.quantity);
        return (account.position.isLong ? target.negate() : target).add(market.mark);
    }

    /** Values a pool as if this much were available. */
    PoolValuation of(CrossPool pool, long available) {
        profit.set(0);
        equity.set(available);
        maintenance.set(0);
        requirement.set(0);
        saturated = false;
        positions = 0;
        for (int i = 0; i < pool.members.size(); i++) {
            PoolMember member = pool.members.get(i);
            member.refresh();
            requirement.add(member.requirement);
            if (member.account.position.isOpen()) {
                positions++;
                maintenance.add(member.maintenance);
                saturated |= profit.add(member.profit).isSaturated();
                saturated |= equity.add(member.margin).isSaturated();
            }
        }
        equity.add(profit);
        return this;
    }

    /** Puts another requirement in the place of one market's. */
    PoolValuation withRequirement(PoolMember member, FixedPoint other) {
        requirement.set(other);
        for (int i = 0; i < member.pool.members.size(); i++) {
            if (member.pool.members.get(i) != member) {
                requirement.add(member.pool.members.get(i).requirement);
            }
        }
        return this;
    }

    /** Values one position at another profit and maintenance margin, and returns its worth then. */
    long worthAt(PoolMember member, FixedPoint itsProfit, FixedPoint itsMaintenance) {
        equity.subtract(member.profit).add(itsProfit);
        maintenance.subtract(member.maintenance).add(itsMaintenance);
        return shareOf(itsMaintenance);
    }

    /** The equity before it is rounded, which the caller must not change. */
    FixedPoint exactEquity() {
        return equity;
    }

    private long shareOf(FixedPoint part) {
        int places = maintenance.roomForPlaces();
        long whole = maintenance.mantissa(places);
        return whole <= 0
                ? Math.floorDiv(equity(), Math.max(1, positions))
                : scratch.set(equity).timesRatio(part.mantissa(places), whole).floor();
    }
}
