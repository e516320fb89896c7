package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN_MODE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.PAST_BANKRUPTCY_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.STALE_ORACLE_PRICE;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import org.jspecify.annotations.Nullable;

/** The checks that the orders of a cross pool take, and money that leaves it. */
final class PoolChecks {
    private final Refusal refusal;
    private final CurrentBlock block;
    final PoolValuation valuation;
    private final MarginCalculator margins = new MarginCalculator();
    private final OrderTotals orders = new OrderTotals();
    private final FixedPoint requirement = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    PoolChecks(Parameters parameters, CurrentBlock block, Refusal refusal) {
        this.refusal = refusal;
        this.block = block;
        valuation = new PoolValuation(parameters);
    }

    boolean checkAllowsCross(DerivativeMarket market) {
        return market.riskSettings().crossMargin()
                || refusal.because(
                        INVALID_MARGIN_MODE,
                        "market",
                        "must have cross_margin, for a cross subaccount to open a position");
    }

    boolean checkSpan(int markets) {
        return markets <= CrossPool.MAX_MARKETS
                || refusal.because(
                        LIMIT_EXCEEDED,
                        "subaccount",
                        "must have, in each pool, positions and orders in no more markets than",
                        CrossPool.MAX_MARKETS,
                        0);
    }

    boolean checkFresh(CrossPool pool) {
        return !pool.isStale(block.now())
                || refusal.because(
                        STALE_ORACLE_PRICE,
                        "subaccount",
                        "must have no position or order in a market whose price is stale");
    }

    boolean checkCanSpare(CrossPool pool, long amount) {
        if (!checkFresh(pool)) {
            return false;
        }
        long free = valuation.of(pool).free();
        return amount <= free
                || refusal.because(
                        INSUFFICIENT_MARGIN,
                        "subaccount",
                        "must give up no more than its pool's free margin, which is",
                        free,
                        pool.balance.denom.decimals);
    }

    /** The close test of a reduce-only draft: the pool can bear its loss, or the position's own worth can. */
    boolean checkCanClose(PoolMember member, DerivativeOrder order, @Nullable WorkingOrder replaced, long feeRate) {
        return member.freeBound.covers(member, order, feeRate)
                || freeWith(member, order, replaced, feeRate) >= 0
                || margins.closesWithin(order, valuation.worth(member.account), feeRate)
                || refusal.because(
                        PAST_BANKRUPTCY_PRICE,
                        "price",
                        "must be one whose loss the pool's free margin covers, or one short of the bankruptcy price by the fee");
    }

    /** A cross order borrows its margin when it fills, so that is bounded. */
    boolean checkMarginBound(DerivativeOrder order) {
        DerivativeMarket market = order.market();
        FixedPoint notional = market.notional(scratch, Math.max(order.price(), market.mark), order.quantity());
        long most = notional.add(notional).ceil();
        return order.margin <= most
                || refusal.because(
                        INVALID_MARGIN,
                        "margin",
                        "of a cross order must be at most twice its notional, which makes",
                        most,
                        market.quote.decimals);
    }

    boolean checkFree(PoolMember member, DerivativeOrder order, @Nullable WorkingOrder replaced, long feeRate) {
        if (member.freeBound.covers(member, order, feeRate)) {
            return true;
        }
        long free = freeWith(member, order, replaced, feeRate);
        return free >= 0
                || refusal.because(
                        INSUFFICIENT_MARGIN,
                        "quantity",
                        "must leave the pool a free margin of 0 or more, but would leave",
                        free,
                        order.market().quote.decimals);
    }

    /** The pool's free margin with a draft counted, and without the order that it replaces. */
    private long freeWith(PoolMember member, DerivativeOrder order, @Nullable WorkingOrder replaced, long feeRate) {
        member.refreshRequirement();
        orders.copy(member.orders);
        if (replaced != null) {
            orders.subtract(DerivativeOrder.of(replaced), scratch);
        }
        orders.add(order, scratch);
        orders.requirement(member.account, requirement, scratch);
        DerivativeMarket market = member.market;
        if (feeRate > market.takerRate() && !order.isReduceOnly()) {
            requirement.add(
                    market.notional(scratch, order.price(), order.quantity()).times(feeRate - market.takerRate()));
        }
        // The bound may have been too low only for orders that have left since.
        member.pool.forgetBound();
        return valuation.of(member.pool).freeWith(member, requirement);
    }
}
