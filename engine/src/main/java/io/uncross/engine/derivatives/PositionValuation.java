package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.Parameters;

/** What an open position is worth to its holder, isolated or cross, with funding applied. Each answer is a new object. */
public final class PositionValuation {
    private final PoolValuation pools;

    public PositionValuation(Parameters parameters) {
        pools = new PoolValuation(parameters);
    }

    /** Its margin and its profit at the mark price; or if it is cross, its share of the pool's equity. */
    public FixedPoint worth(DerivativeAccount account) {
        return worthAt(account, account.market().mark);
    }

    /** The same, with this one position valued at another price. It is below 0 if that is past its bankruptcy price. */
    public FixedPoint worthAt(DerivativeAccount account, long price) {
        DerivativeMarket market = account.market();
        DerivativePosition position = account.fundedPosition();
        if (account.member == null) {
            return position.profitFrom(market.notional(new FixedPoint(), price, position.quantity))
                    .add(position.margin);
        }
        long gain = position.isLong ? price - market.mark : market.mark - price;
        return market.notional(new FixedPoint(), gain, position.quantity)
                .add(pools.of(account.member.pool).worth(account));
    }

    /** Its worth once the holds of a pool's spot orders are released. */
    public FixedPoint worthWithoutOrders(DerivativeAccount account) {
        return account.member == null
                ? worth(account)
                : new FixedPoint()
                        .set(pools.of(account.member.pool, account.quote.total())
                                .worth(account));
    }

    /** Whether there is a position, and it or its pool is down to the maintenance margin. */
    public boolean isLiquidatable(DerivativeAccount account) {
        if (!account.position.isOpen()) {
            return false;
        }
        if (account.member != null) {
            return pools.of(account.member.pool).isLiquidatable();
        }
        DerivativeMarket market = account.market();
        return !market.notional(new FixedPoint(), market.mark, account.position.quantity)
                .times(market.ratios.maintenance())
                .isBelow(worth(account));
    }

    /** In the market's scale, and not rounded. */
    public FixedPoint bankruptcyPrice(DerivativeAccount account) {
        if (account.member != null) {
            return pools.of(account.member.pool).bankruptcyPrice(account, new FixedPoint());
        }
        DerivativePosition position = account.fundedPosition();
        FixedPoint notional = position.cost(new FixedPoint()).add(position.isLong ? -position.margin : position.margin);
        return account.market().priceOf(notional, notional, position.quantity);
    }

    /** The worst price of a liquidation: the bankruptcy price, or the mark price if that is already past it. */
    public long worstPrice(DerivativeAccount account) {
        long mark = account.market().mark;
        FixedPoint bankruptcy = bankruptcyPrice(account);
        return account.position.isLong
                ? Math.max(1, Math.min(mark, bankruptcy.ceil()))
                : Math.max(mark, bankruptcy.floor());
    }
}
