package io.uncross.engine.risk;

import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.StaleReason;
import java.util.ArrayList;
import java.util.List;

/** Ends expiry futures at the time-weighted mean price of their last half hour. */
final class FuturesExpiry {
    private static final long WINDOW_SECONDS = 1800;

    private final MarketRegistry markets;
    private final FinalSettlement settlement;
    private final Parameters parameters;
    private final CurrentBlock block;

    private final MarketTimers timers = new MarketTimers();

    /** Futures that came due while they were not active. They wait here, where no block has to look at them. */
    private final List<DerivativeMarket> passedOver = new ArrayList<>();

    FuturesExpiry(MarketRegistry markets, FinalSettlement settlement, Parameters parameters, CurrentBlock block) {
        this.markets = markets;
        this.settlement = settlement;
        this.parameters = parameters;
        this.block = block;
    }

    void schedule(DerivativeMarket market) {
        Maturity maturity = market.maturity;
        passedOver.remove(market);
        timers.put(market, maturity.isWindowOpen() ? maturity.expiry() : maturity.expiry() - WINDOW_SECONDS);
    }

    /** Opens the window of each future that is due for it, or settles it if the window is open. Never both. */
    void beginBlock() {
        boolean whateverTheStatus = parameters.isOn(Parameter.MATURE_PAUSED_FUTURES);
        while (whateverTheStatus && !passedOver.isEmpty()) {
            schedule(passedOver.get(0));
        }
        if (!timers.hasDue(block.now())) {
            return;
        }
        for (DerivativeMarket market : timers.takeDue(block.now())) {
            if (market.maturity.isSettled()) {
                continue;
            }
            if (!market.isActive() && !whateverTheStatus) {
                passedOver.add(market);
            } else if (!market.maturity.isWindowOpen()) {
                openWindow(market);
            } else if (market.staleReason(block.now()) != StaleReason.NONE) {
                schedule(market); // The next block looks again.
            } else {
                mature(market);
            }
        }
    }

    void openWindow(DerivativeMarket market) {
        market.maturity.openWindow(market.feed(), block.now());
        schedule(market);
    }

    private void mature(DerivativeMarket market) {
        settlement.settle(market, market.maturity.meanPrice(market.feed(), block.now()), market.takerRate());
        market.maturity.markSettled();
        markets.setStatus(market, MarketStatus.EXPIRED);
    }
}
