package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
    private @Nullable CrossPool pool;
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
        return requirementBeside(null).ceil();
    }

    /** The equity, less the haircut of any profit and the requirement. */
    public long free() {
        return freeAfter(requirementBeside(null));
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
        this.pool = pool;
        saturated = false;
        positions = 0;
        for (int i = 0; i < pool.size(); i++) {
            PoolMember member = pool.member(i);
            member.refreshPosition();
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

    /** The free margin, with another requirement in the place of one market's. */
    long freeWith(PoolMember member, FixedPoint itsRequirement) {
        return freeAfter(requirementBeside(member).add(itsRequirement));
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

    /** Only some callers need the requirement, so it is added up when they ask. */
    private FixedPoint requirementBeside(@Nullable PoolMember leftOut) {
        CrossPool valued = Objects.requireNonNull(pool);
        requirement.set(0);
        for (int i = 0; i < valued.size(); i++) {
            PoolMember member = valued.member(i);
            if (member != leftOut) {
                member.refreshRequirement();
                requirement.add(member.requirement);
            }
        }
        return requirement;
    }

    private long freeAfter(FixedPoint required) {
        if (saturated || required.isSaturated()) {
            return -FixedPoint.SATURATED;
        }
        scratch.set(0);
        if (!profit.isNegative()) {
            scratch.set(profit).times(parameters.get(Parameter.CROSS_PROFIT_HAIRCUT));
        }
        return scratch.add(required).negate().add(equity).floor();
    }

    private long shareOf(FixedPoint part) {
        int places = maintenance.roomForPlaces();
        long whole = maintenance.mantissa(places);
        return whole <= 0
                ? Math.floorDiv(equity(), Math.max(1, positions))
                : scratch.set(equity).timesRatio(part.mantissa(places), whole).floor();
    }
}
