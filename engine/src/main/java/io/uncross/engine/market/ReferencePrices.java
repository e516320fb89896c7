package io.uncross.engine.market;

import io.uncross.engine.math.FixedPoint;
import java.util.ArrayList;
import java.util.List;

/** Moves the anchor of a price band to the mean price of each block that traded, in markets that have no mark price. */
public final class ReferencePrices {
    private final MarketEvents events;
    private final List<ListedMarket> traded = new ArrayList<>();
    private final FixedPoint scratch = new FixedPoint();

    ReferencePrices(MarketEvents events) {
        this.events = events;
    }

    public void endBlock() {
        for (int i = 0; i < traded.size(); i++) {
            ListedMarket market = traded.get(i);
            if (market.hasPriceBand() && !market.blockTrades.isEmpty()) {
                long mean = Math.max(
                        1, market.blockTrades.meanPrice(scratch, market).round());
                if (market.useControls().band.moveReference(mean)) {
                    events.referencePriceMoved(market, mean);
                }
            }
            market.blockTrades.clear();
        }
        traded.clear();
    }

    void addTrades(ListedMarket market, FixedPoint notional, long quantity) {
        if (market.blockTrades.isEmpty()) {
            traded.add(market);
        }
        market.blockTrades.add(notional, quantity);
    }
}
