package io.uncross.engine.spot;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.market.ListedMarket;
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

    /**
     * What the resting buys in a quote denom hold less than they could still cost. Each earlier fill of such an order was rounded
     * up, into the fee pool, and the pool gives that back in the order's last fills. It reads every one of those orders.
     */
    public long shortfallOfHolds(Denom quote) {
        long shortfall = 0;
        for (ListedMarket market : markets.all()) {
            if (market instanceof SpotMarket && market.quote == quote) {
                for (BookOrder bid = market.book.bids.first(); bid != null; bid = BookSide.after(bid)) {
                    WorkingOrder order = WorkingOrder.of(bid);
                    shortfall +=
                            Math.max(0, market.holdFor(order, order.unfilled(), market.makerRate()) - order.hold());
                }
            }
        }
        return shortfall;
    }

    /** A market that the caller is to add to the others. */
    public SpotMarket create(MarketListing listing, Denom base) {
        return new SpotMarket(listing, base, markets, pool);
    }
}
