package io.uncross.engine.risk;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.Exact;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.ArrayList;
import java.util.List;

/** Ends expiry futures at the time-weighted mean price of their last half hour. */
final class Expiries {
    private static final long WINDOW_SECONDS = 1800;

    private final Core core;
    private final InsuranceFunds funds;
    private final Schedule schedule = new Schedule();

    /** Futures that came due while they were not active. They wait here, where no block has to look at them. */
    private final List<DerivativeMarket> passedOver = new ArrayList<>();

    Expiries(Core core, InsuranceFunds funds) {
        this.core = core;
        this.funds = funds;
    }

    void schedule(DerivativeMarket market) {
        Maturity maturity = market.maturity;
        passedOver.remove(market);
        schedule.put(
                market, maturity.windowOpenedAt == Maturity.NEVER ? maturity.expiry - WINDOW_SECONDS : maturity.expiry);
    }

    /** Opens the window of each future that is due for it, or settles it if the window is open. Never both. */
    void beginBlock() {
        boolean whateverTheStatus = core.parameters.isOn(Parameter.MATURE_PAUSED_FUTURES);
        while (whateverTheStatus && !passedOver.isEmpty()) {
            schedule(passedOver.get(0));
        }
        if (!schedule.hasDue(core.block.now())) {
            return;
        }
        for (DerivativeMarket market : schedule.takeDue(core.block.now())) {
            if (market.maturity.settled) {
                continue;
            }
            if (!market.isActive() && !whateverTheStatus) {
                passedOver.add(market);
            } else if (market.maturity.windowOpenedAt == Maturity.NEVER) {
                openWindow(market);
            } else {
                mature(market);
            }
        }
    }

    void openWindow(DerivativeMarket market) {
        market.maturity.windowOpenedAt = core.block.now();
        market.maturity.cumulativeAtOpening.set(market.feed.cumulativeAt(core.block.now()));
        schedule(market);
    }

    private void mature(DerivativeMarket market) {
        Maturity maturity = market.maturity;
        long seconds = core.block.now() - maturity.windowOpenedAt;
        Exact price = seconds == 0
                ? market.feed.price()
                : market.feed
                        .cumulativeAt(core.block.now())
                        .subtract(maturity.cumulativeAtOpening)
                        .timesRatio(1, seconds);
        new Settlement(core, funds, market).at(price, market.takerRate);
        maturity.settled = true;
        core.setStatus(market, MarketStatus.EXPIRED);
    }
}
