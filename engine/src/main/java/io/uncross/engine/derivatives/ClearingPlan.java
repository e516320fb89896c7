package io.uncross.engine.derivatives;

import io.uncross.engine.incentives.FillFee;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import java.util.ArrayList;
import java.util.List;

/** What a round's fills will do, worked out before any of them is applied. It is reused from one round to the next. */
public final class ClearingPlan {
    private static final int MAX_KEPT_FILLS = 4096;

    /** What one order's fill will do. */
    @SuppressWarnings("NullAway.Init") // It is reused, and filled in before each use.
    static final class PlannedFill {
        final FillFee fee = new FillFee();
        final Netting.Result netted = new Netting.Result();
        DerivativeOrder order;
        long price;
        long traderFee;
        long quoteChange;
        long holdAfter;
    }

    /** What the fills add to the market's balance. */
    final FixedPoint marketChange = new FixedPoint();

    /** What the fills charge beyond their traders' means. */
    final FixedPoint overdrafts = new FixedPoint();

    /** What the fills add to the debts of cross pools. */
    final FixedPoint poolDebt = new FixedPoint();

    /** The orders whose fills their subaccounts cannot pay for. A plan that has any is made again without them. */
    final List<DerivativeOrder> unpayable = new ArrayList<>();

    private final List<PlannedFill> fills = new ArrayList<>();
    private int size;

    /** False if a sum has left the ledger's range. */
    boolean fits;

    long liquidationPayout;
    long liquidationPrice;
    final FixedPoint liquidationNotional = new FixedPoint();

    /** What the round's liquidation order frees of its position, or 0. */
    public long liquidationPayout() {
        return liquidationPayout;
    }

    public long liquidationPrice() {
        return liquidationPrice;
    }

    /** Of the liquidation order's fill. The caller must not change it. */
    public FixedPoint liquidationNotional() {
        return liquidationNotional;
    }

    /** Has the fill of the liquidation order pay its payout, of either sign, to the balance. Otherwise that stays in the market. */
    public void payLiquidationToBalance() {
        for (int i = 0; i < size; i++) {
            PlannedFill fill = fills.get(i);
            if (fill.order.isLiquidation) {
                fill.quoteChange = liquidationPayout;
                fits &= !marketChange.add(-liquidationPayout).isSaturated()
                        && fill.order.market().quote.hasRoomForDebt(poolDebt.floor() - liquidationPayout);
            }
        }
    }

    /** The solvency test: whether the market and its fund can pay for these fills and this much besides. */
    public boolean isSolvent(DerivativeMarket market, long alsoPaidOut) {
        long cover = market.balance.total() + market.fundBalance();
        return fits
                && (overdrafts.isZero() || overdrafts.floor() <= NumericLimits.GROWN_EXPOSURE - market.quote.debts())
                && marketChange.floor() - alsoPaidOut >= -cover;
    }

    void clear() {
        size = 0;
        unpayable.clear();
        fits = true;
        marketChange.set(0);
        overdrafts.set(0);
        poolDebt.set(0);
        liquidationPayout = 0;
        liquidationPrice = 0;
    }

    /** Between rounds, gives back the memory of a very large one. */
    void trim() {
        if (fills.size() > MAX_KEPT_FILLS) {
            size = 0;
            fills.subList(MAX_KEPT_FILLS, fills.size()).clear();
        }
    }

    PlannedFill add(DerivativeOrder order, long price) {
        if (size == fills.size()) {
            fills.add(new PlannedFill());
        }
        PlannedFill fill = fills.get(size++);
        fill.order = order;
        fill.price = price;
        return fill;
    }

    int size() {
        return size;
    }

    PlannedFill get(int index) {
        return fills.get(index);
    }
}
