package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;

/**
 * A lower bound of a pool's free margin, which holds while each mark price stays in its {@link MarkRange}. Most pools are far
 * from their limit, so most of their orders pass by this bound, with no valuation of the pool. It only ever says yes early,
 * so no result depends on it.
 *
 * <p>It is what is available, plus a part for each market. Each new order lowers its market's part by the most that it could
 * need, and a cancel gives nothing back. A part is worked out anew when its position or its range has changed, and when the
 * bound has proved too low.
 */
final class FreeMarginBound {
    /** A valuation whose sums saturate says no. So the bound keeps to parts of this size, of which no pool's sums do. */
    private static final long SMALL = 1L << 52;
    /** What stands for a larger figure. It is beyond all that a bound can cover, and a sum of one for each market fits. */
    private static final long UNBOUNDED = 1L << 56;

    private static final long OUTDATED = -1;

    private final CrossPool pool;
    private final FixedPoint scratch;
    /** The sum of the generations of the markets' ranges, when the parts were last added up. */
    private long generations = OUTDATED;

    private long sumOfParts;
    private boolean isBounded;

    FreeMarginBound(CrossPool pool, FixedPoint scratch) {
        this.pool = pool;
        this.scratch = scratch;
    }

    /** Whether the pool surely has this much free. */
    boolean covers(long amount) {
        update();
        return has(amount);
    }

    /** Whether the pool surely has 0 or more free with a draft counted, which pays this fee rate. */
    boolean covers(PoolMember member, DerivativeOrder draft, long feeRate) {
        update();
        long needed = member.isListed ? mostNeededBy(member, draft) : UNBOUNDED;
        if (feeRate > member.market.takerRate()) {
            needed += member.market
                    .notional(scratch, draft.price(), draft.quantity())
                    .times(feeRate)
                    .ceil();
        }
        if (needed > SMALL || !has(needed)) {
            return false;
        }
        member.stopKeepingTotals();
        return true;
    }

    void count(PoolMember member, DerivativeOrder order) {
        if (member.boundGeneration != OUTDATED) {
            long needed = mostNeededBy(member, order);
            member.boundPart -= needed;
            member.boundQuantity += order.unfilled();
            sumOfParts -= needed;
            if (needed > SMALL || member.boundPart < -SMALL) {
                forget(member);
            }
        }
    }

    void forget(PoolMember member) {
        member.boundGeneration = OUTDATED;
        generations = OUTDATED;
    }

    private boolean has(long amount) {
        long available = pool.balance.available();
        return isBounded && Math.abs(available) <= NumericLimits.EXPOSURE && available + sumOfParts >= amount;
    }

    private void update() {
        long now = 0;
        for (int i = 0; i < pool.size(); i++) {
            DerivativeMarket market = pool.market(i);
            now += market.markRange.follow(market, scratch);
        }
        if (now != generations) {
            generations = now;
            addUpParts();
        }
    }

    private void addUpParts() {
        sumOfParts = 0;
        isBounded = true;
        for (int i = 0; i < pool.size(); i++) {
            PoolMember member = pool.member(i);
            long generation = member.market.markRange.follow(member.market, scratch);
            if (member.boundGeneration != generation) {
                member.boundGeneration = generation;
                member.boundPart = partOf(member);
            }
            sumOfParts += member.boundPart;
            isBounded &= member.boundPart >= -SMALL;
        }
    }

    /** No profit counts, so that the bound holds for any haircut. */
    private long partOf(PoolMember member) {
        member.refreshRequirement();
        member.boundQuantity = member.orders.unfilled();
        MarkRange range = member.market.markRange;
        if (Math.max(Math.abs(member.margin), Math.abs(member.profit.floor())) > SMALL
                || Math.max(range.highest, Math.max(member.boundQuantity, member.orders.notional()))
                        > NumericLimits.EXPOSURE) {
            return -UNBOUNDED;
        }
        // For each contract, a move of the price costs at most itself as a loss, and as much again as initial margin.
        long move = Math.max(range.highest - member.market.mark, member.market.mark - range.lowest);
        long contracts = member.account.position.quantity + member.boundQuantity;
        long needed = member.market
                        .notional(scratch, 2 * move, contracts)
                        .add(member.requirement)
                        .ceil()
                + 1;
        return member.margin + Math.min(0, member.profit.floor()) - Math.min(needed, UNBOUNDED);
    }

    /** An order's initial margin, taker's fee and loss, at the worst price of the range. */
    private long mostNeededBy(PoolMember member, DerivativeOrder order) {
        MarkRange range = member.market.markRange;
        long price = order.price();
        if (Math.max(price, range.highest) > NumericLimits.EXPOSURE
                || order.unfilled() > NumericLimits.EXPOSURE - member.boundQuantity) {
            return UNBOUNDED;
        }
        long loss = Math.max(0, order.isBuy() ? price - range.lowest : range.highest - price);
        long furtherFee = Math.max(0, price - range.highest);
        return Math.min(
                UNBOUNDED,
                member.market
                                .notional(scratch, range.perContract + loss + furtherFee, order.unfilled())
                                .ceil()
                        + 1);
    }
}
