package io.uncross.engine.governance;

import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketParams;

/** The updates of each family of markets, which wait for the end of their block. */
public record MarketUpdates(SpotUpdates spot, DerivativeUpdates derivatives, BinaryOptionUpdates binaryOptions) {
    /** The parameters that a market will have after this block, as far as the rules let a check see them. */
    public MarketParams upcomingParams(ListedMarket market) {
        return market instanceof DerivativeMarket derivative
                ? derivatives.upcomingParams(derivative)
                : spot.startingPoint(market);
    }

    public void endBlock() {
        spot.endBlock();
        derivatives.endBlock();
        binaryOptions.endBlock();
    }
}
