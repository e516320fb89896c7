package io.uncross.engine.spot;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.store.HeapCost;

/** Makes spot markets, which share one pool of orders. */
public final class SpotMarkets {
    private final MarketRegistry markets;

    private final ObjectPool<WorkingOrder> pool;

    public SpotMarkets(MarketRegistry markets) {
        this.markets = markets;
        pool = markets.pools.newOrderPool(WorkingOrder::new, HeapCost.SPOT_ORDER);
    }

    /** A market that the caller is to add to the others. */
    public SpotMarket create(MarketListing listing, Denom base) {
        return new SpotMarket(listing, base, markets, pool);
    }
}
