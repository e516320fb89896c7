package io.uncross.engine.risk;

import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends binary options: their trading stops after the expiry, and they pay after the settlement time. */
final class BinaryOptionExpiry {
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final FinalSettlement settlement;
    private final CurrentBlock block;

    private final MarketTimers timers = new MarketTimers();

    BinaryOptionExpiry(MarketRegistry markets, OrderManager orders, FinalSettlement settlement, CurrentBlock block) {
        this.markets = markets;
        this.orders = orders;
        this.settlement = settlement;
        this.block = block;
    }

    /** Both times must be strictly past, so each is due a second after it. */
    void schedule(DerivativeMarket market) {
        timers.put(market, (market.isActive() ? market.maturity.expiry() : market.maturity.settlementTime()) + 1);
    }

    void beginBlock(List<PendingSettlements.PendingSettlement> pending) {
        long now = block.now();
        if (pending.isEmpty() && !timers.hasDue(now)) {
            return;
        }
        List<DerivativeMarket> due = timers.takeDueInLaunchOrder(now);
        for (DerivativeMarket market : due) {
            if (market.isActive() && now > market.maturity.expiry()) {
                orders.cancelAll(market);
                markets.setStatus(market, MarketStatus.EXPIRED);
            }
        }
        for (PendingSettlements.PendingSettlement each : pending) {
            if (each.market() instanceof DerivativeMarket market && market.isBinary()) {
                settle(market, each.isHalt() ? null : each.price());
            }
        }
        for (DerivativeMarket market : due) {
            if (!market.maturity.isSettled() && now > market.maturity.settlementTime()) {
                FixedPoint price = market.feed().price().floor() >= 1
                        ? new FixedPoint().set(1)
                        : market.feed().price();
                settle(market, market.feed().hasPrice() ? price : null);
            } else if (!market.maturity.isSettled()) {
                schedule(market);
            }
        }
    }

    /** With no price the market is refunded. */
    private void settle(DerivativeMarket market, @Nullable FixedPoint price) {

        if (price == null) {
            settlement.refund(market);
        } else {
            settlement.settle(market, price, 0);
        }
        market.maturity.markSettled();
        markets.setStatus(market, MarketStatus.DEMOLISHED);
    }
}
