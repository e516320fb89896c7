package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.math.Rates;

/**
 * A lower bound of a pool's free margin that outlasts small moves of the prices. Most pools are far from their limit, so
 * most of their orders pass by this bound, with no valuation of the pool. It only ever says yes early, so no result depends
 * on it.
 *
 * <p>Each new order lowers it by the most that the order could need, and a cancel gives nothing back. It is renewed once it
 * is used up, a position has changed, or a market has left its {@link Validity}.
 */
final class FreeMarginBound {
    /** A valuation whose sums saturate says no. The bound keeps to amounts of this size, of which no pool's sums do. */
    private static final long SMALL = 1L << 52;

    /** The mark prices and the terms of one market for which the bound holds. */
    static final class Validity {
        /** The mark price may move by one part in so many. */
        private static final long PARTS = 50;

        private long lowest;
        private long highest;
        private long revision;
        /** The initial margin and the taker's fee of one contract at the highest price, as a price. */
        private long perContract;

        private void renew(DerivativeMarket market, FixedPoint scratch) {
            lowest = market.mark - market.mark / PARTS;
            highest = market.mark + market.mark / PARTS;
            revision = market.revision();
            perContract = scratch.set(highest)
                            .times(market.ratios.initial() + market.takerRate())
                            .ceil()
                    + 1;
        }

        private boolean includes(DerivativeMarket market) {
            return market.mark >= lowest && market.mark <= highest && market.revision() == revision;
        }
    }

    private final CrossPool pool;
    /** While this much is available, the free margin is at least the bound. A negative bound says nothing. */
    private long available;

    private long bound = -1;

    FreeMarginBound(CrossPool pool) {
        this.pool = pool;
    }

    /** Whether the pool surely has this much free. */
    boolean covers(long amount) {
        long now = pool.balance.available();
        if (bound < 0 || Math.abs(now) > NumericLimits.EXPOSURE || amount > bound - Math.max(0, available - now)) {
            return false;
        }
        for (int i = 0; i < pool.members.size(); i++) {
            PoolMember member = pool.members.get(i);
            if (!member.validity.includes(member.market)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the pool surely has 0 or more free with a draft counted, which pays no more than the taker's fee. */
    boolean covers(PoolMember member, DerivativeOrder order, FixedPoint scratch) {
        return bound >= 0 && member.isListed && covers(mostNeededBy(member, order, scratch));
    }

    void count(PoolMember member, DerivativeOrder order, FixedPoint scratch) {
        if (bound >= 0) {
            bound -= mostNeededBy(member, order, scratch);
        }
    }

    void forget() {
        bound = -1;
    }

    /** Starts from a valuation of the pool as it is. No profit counts, so that the bound holds for any haircut. */
    void renew(PoolValuation valuation, FixedPoint scratch) {
        available = pool.balance.available();
        bound = Math.abs(available) > NumericLimits.EXPOSURE
                ? -1
                : Math.min(valuation.free(Rates.ONE), SMALL - valuation.requirement());
        for (int i = 0; i < pool.members.size() && bound >= 0; i++) {
            PoolMember member = pool.members.get(i);
            member.validity.renew(member.market, scratch);
            bound = isSmall(member) ? bound - mostLostByAMove(member, scratch) : -1;
        }
    }

    private static boolean isSmall(PoolMember member) {
        return Math.max(Math.abs(member.margin), Math.abs(member.profit.floor())) <= SMALL
                && Math.max(member.market.mark, member.orders.unfilled()) <= NumericLimits.EXPOSURE
                && member.orders.notional() <= NumericLimits.EXPOSURE;
    }

    /** For each contract, a move of the price costs at most itself as a loss, and as much again as initial margin. */
    private static long mostLostByAMove(PoolMember member, FixedPoint scratch) {
        long move = member.market.mark / Validity.PARTS;
        return member.market
                .notional(scratch, 2 * move, member.account.position.quantity + member.orders.unfilled())
                .add(2)
                .floor();
    }

    /** An order's initial margin, fee and loss, at the worst mark price for which the bound holds. */
    private static long mostNeededBy(PoolMember member, DerivativeOrder order, FixedPoint scratch) {
        Validity validity = member.validity;
        long price = order.price();
        if (price > NumericLimits.EXPOSURE || order.unfilled() > NumericLimits.EXPOSURE - member.orders.unfilled()) {
            return FixedPoint.SATURATED;
        }
        long loss = Math.max(0, order.isBuy() ? price - validity.lowest : validity.highest - price);
        long furtherFee = Math.max(0, price - validity.highest);
        return member.market
                .notional(scratch, validity.perContract + loss + furtherFee, order.unfilled())
                .add(2)
                .floor();
    }
}
