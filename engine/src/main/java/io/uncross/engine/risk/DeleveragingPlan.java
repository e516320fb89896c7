package io.uncross.engine.risk;

import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.ForcedClose;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import java.util.ArrayList;
import java.util.List;

/** Who covers a bankrupt position, at what price it is closed, and against whom. Making the plan changes nothing. */
final class DeleveragingPlan {
    final long fromTrader;
    final long fromFund;
    final long price;

    /** The bankrupt position comes first. */
    final List<ForcedClose> closes = new ArrayList<>();

    private final DerivativeAccount bankrupt;
    private long unmatched;

    DeleveragingPlan(DerivativeAccount bankrupt, PositionValuation valuation) {
        this.bankrupt = bankrupt;
        DerivativeMarket market = bankrupt.market();
        boolean isLong = bankrupt.position.isLong();
        unmatched = bankrupt.position.quantity();

        FixedPoint loss = valuation.worthWithoutOrders(bankrupt).negate();
        long covered = Math.min(Math.max(0, loss.ceil()), cover(bankrupt));
        fromTrader = Math.min(covered, ownCover(bankrupt));
        fromFund = covered - fromTrader;
        long distance =
                Math.max(0, market.priceOf(loss, loss.add(-covered), unmatched).ceil());
        price = market.mark() + (isLong ? distance : -distance);
        if (!isPriceInRange()) {
            return;
        }

        closes.add(new ForcedClose(bankrupt, bankrupt.pool() == null ? covered : 0, unmatched, price));
        market.deleveragingQueue.visit(!isLong, other -> {
            if (!valuation.worthAt(other, price).isNegative()) {
                long quantity = Math.min(unmatched, other.position.quantity());
                closes.add(new ForcedClose(other, 0, quantity, price));
                unmatched -= quantity;
            }
            return unmatched > 0;
        });
    }

    /** What can be put towards a position's loss: the fund, and if it is isolated the money of its subaccount. */
    static long cover(DerivativeAccount account) {
        return account.market().fundBalance() + ownCover(account);
    }

    RoundOutcome outcome() {
        if (unmatched > 0) {
            return RoundOutcome.UNCOVERED;
        }
        return isSolvent() ? RoundOutcome.SETTLED : RoundOutcome.INSOLVENT;
    }

    private static long ownCover(DerivativeAccount account) {
        return account.pool() == null ? Math.max(0, LiquidationWaterfall.availableWithoutOrders(account)) : 0;
    }

    private boolean isPriceInRange() {
        return price > 0
                && price < FixedPoint.SATURATED
                && bankrupt.market()
                                .notional(new FixedPoint(), price, unmatched)
                                .floor()
                        <= NumericLimits.GROWN_EXPOSURE;
    }

    /** What the fund gives an isolated position stays behind the market, and what it gives a pool does not. */
    private boolean isSolvent() {
        DerivativeMarket market = bankrupt.market();
        FixedPoint paidOut = new FixedPoint().set(bankrupt.pool() == null ? 0 : fromFund);
        FixedPoint charged = new FixedPoint();
        closes.forEach(close -> (close.payout > 0 ? paidOut : charged).add(Math.abs(close.payout)));
        return !paidOut.isSaturated()
                && market.quote.hasRoomForDebt(charged.floor())
                && paidOut.floor() - charged.floor() - fromTrader <= market.balance.total() + market.fundBalance();
    }
}
