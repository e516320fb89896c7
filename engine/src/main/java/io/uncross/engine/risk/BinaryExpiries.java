package io.uncross.engine.risk;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Closings;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.Exact;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends binary options: their trading stops after the expiry, and they pay after the settlement time. */
final class BinaryExpiries {
    private final Core core;
    private final InsuranceFunds funds;
    private final Schedule schedule = new Schedule();

    BinaryExpiries(Core core, InsuranceFunds funds) {
        this.core = core;
        this.funds = funds;
    }

    /** Both times must be strictly past, so each is due a second after it. */
    void schedule(DerivativeMarket market) {
        schedule.put(market, (market.isActive() ? market.maturity.expiry : market.maturity.settlementTime) + 1);
    }

    void beginBlock(List<Closings.Closing> closings) {
        long now = core.block.now();
        if (closings.isEmpty() && !schedule.hasDue(now)) {
            return;
        }
        List<DerivativeMarket> due = schedule.takeDueInLaunchOrder(now);
        for (DerivativeMarket market : due) {
            if (market.isActive() && now > market.maturity.expiry) {
                core.orders.cancelAll(market);
                core.setStatus(market, MarketStatus.EXPIRED);
            }
        }
        for (Closings.Closing closing : closings) {
            if (closing.market() instanceof DerivativeMarket market && market.isBinary()) {
                settle(market, closing.isHalt() ? null : closing.price());
            }
        }
        for (DerivativeMarket market : due) {
            if (!market.maturity.settled && now > market.maturity.settlementTime) {
                Exact price = market.feed.price().floor() >= 1 ? new Exact().set(1) : market.feed.price();
                settle(market, market.feed.hasPrice() ? price : null);
            } else if (!market.maturity.settled) {
                schedule(market);
            }
        }
    }

    /** With no price the market is refunded. */
    private void settle(DerivativeMarket market, @Nullable Exact price) {
        Settlement settlement = new Settlement(core, funds, market);
        if (price == null) {
            settlement.refund();
        } else {
            settlement.at(price, 0);
        }
        market.maturity.settled = true;
        core.setStatus(market, MarketStatus.DEMOLISHED);
    }
}
