package io.uncross.engine.risk;

import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.derivatives.PoolCollector;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Deals with a round that could not be settled. A market's balance may be short only because losers have yet to pay, so
 * before it halts, its pools are made to pay and its bankrupt positions are deleveraged.
 */
public final class MarketRescue {
    private record Bankrupt(DerivativeAccount account, BigInteger price) {}

    private final PoolCollector collector;
    private final PositionValuation valuation;
    private final Deleveraging deleveraging;
    private final PendingSettlements settlements;

    public MarketRescue(
            PoolCollector collector,
            PositionValuation valuation,
            Deleveraging deleveraging,
            PendingSettlements settlements) {
        this.collector = collector;
        this.valuation = valuation;
        this.deleveraging = deleveraging;
        this.settlements = settlements;
    }

    /** Gives an insolvent round one more try after a rescue, and halts the market on any other failure. */
    public void conclude(
            DerivativeMarket market, RoundOutcome first, Function<DerivativeMarket, RoundOutcome> secondTry) {
        RoundOutcome last = first == RoundOutcome.INSOLVENT && rescue(market) ? secondTry.apply(market) : first;
        if (last != RoundOutcome.SETTLED) {
            settlements.halt(market);
        }
    }

    /** Returns false if the market has nothing to rescue it with, or if a deleveraging fails. */
    private boolean rescue(DerivativeMarket market) {
        if (!market.canBeRescued()) {
            return false;
        }
        collector.collectAll(market);
        return !market.riskSettings().autoDeleverage() || (deleverage(market, true) && deleverage(market, false));
    }

    /** The longs go by falling bankruptcy price, and the shorts by rising. The sort keeps ties in the order of the holders. */
    private boolean deleverage(DerivativeMarket market, boolean longs) {
        Comparator<Bankrupt> rising = Comparator.comparing(Bankrupt::price);
        List<Bankrupt> bankrupts = market.holders().stream()
                .filter(account -> account.position.isLong() == longs && isBankrupt(account))
                .map(account ->
                        new Bankrupt(account, valuation.bankruptcyPrice(account).toScaledInteger()))
                .sorted(longs ? rising.reversed() : rising)
                .toList();
        for (Bankrupt bankrupt : bankrupts) {
            if (deleveraging.run(bankrupt.account) != RoundOutcome.SETTLED) {
                return false;
            }
        }
        return true;
    }

    private boolean isBankrupt(DerivativeAccount account) {
        return account.position.isOpen() && valuation.worth(account).isNegative();
    }
}
