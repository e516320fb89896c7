package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.params.Parameters;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Scans all positions for one that can be liquidated and is neither due nor waiting. An index works with exact prices, and a
 * test with whole units, so a position or a pool must be past its limit by more than the rounding.
 */
public final class LiquidationIndexChecker {
    private final PositionValuation positions;
    private final PoolValuation pools;
    private final Set<CrossPool> poolsSeen = new HashSet<>();

    public LiquidationIndexChecker(Parameters parameters) {
        positions = new PositionValuation(parameters);
        pools = new PoolValuation(parameters);
    }

    public List<String> faultsOf(List<DerivativeMarket> markets) {
        return markets.stream()
                .filter(market -> market.riskSettings.autoLiquidation() || market.hasCrossPositions())
                .flatMap(market -> market.holders().stream())
                .filter(this::isMissed)
                .map(account -> "the liquidation index of market " + account.market().id + " misses subaccount "
                        + account.ownerId + "/" + account.subaccount.number)
                .toList();
    }

    private boolean isMissed(DerivativeAccount account) {
        CrossPool pool = account.pool();
        if (pool != null) {
            return !pool.isChanged && poolsSeen.add(pool) && isMissed(pool);
        }
        DerivativeMarket market = account.market();
        return account.isLiquidatedByEngine()
                && !isExempt(account)
                && positions
                        .worth(account)
                        .add(1)
                        .isBelow(market.notional(new FixedPoint(), market.mark, account.position.quantity)
                                .times(market.ratios.maintenance()));
    }

    private boolean isMissed(CrossPool pool) {
        return pools.of(pool).equity() + 2L * (pool.size() + 1) < pools.maintenance()
                && pool.members().noneMatch(member -> member.account.position.isOpen() && isExempt(member.account));
    }

    /** A key cannot follow a position whose funding has run into the limits of its market's numbers. */
    private static boolean isExempt(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        return market.liquidationIndex.isDueOrWaiting(account)
                || Math.abs(market.fundedMargin(account.position)) == NumericLimits.GROWN_EXPOSURE
                || Math.abs(new FixedPoint()
                                .set(market.funding.cumulative)
                                .shift(market.priceDecimals())
                                .floor())
                        >= FixedPoint.SATURATED - market.mark;
    }
}
