package io.uncross.engine.book;

import io.uncross.protocol.sbe.OrderStage;

/** Where a market's orders wait: resting, new until the auction, or as market orders until the market phase. */
public final class Book {
    /** What stands for a price where there is none. Every real price is above it. */
    public static final long NO_PRICE = 0;

    public final Ladder bids;
    public final Ladder asks;
    public final Ladder marketBuys;
    public final Ladder marketSells;

    private final Arrivals newBuys = new Arrivals();
    private final Arrivals newSells = new Arrivals();
    private final ChangedLevels changedBids = new ChangedLevels();
    private final ChangedLevels changedAsks = new ChangedLevels();

    /** The finest tick that the market has had, so every resting price is a multiple of it. */
    long finestTick = Long.MAX_VALUE;

    private boolean auctionDue;

    Book(Spares spares) {
        bids = new Ladder(true, spares, changedBids);
        asks = new Ladder(false, spares, changedAsks);
        marketBuys = new Ladder(true, spares);
        marketSells = new Ladder(false, spares);
    }

    public Ladder resting(boolean buys) {
        return buys ? bids : asks;
    }

    public Ladder marketOrders(boolean buys) {
        return buys ? marketBuys : marketSells;
    }

    public boolean hasMarketOrders() {
        return !marketBuys.isEmpty() || !marketSells.isEmpty();
    }

    /** The best resting price of a side, or {@link #NO_PRICE}. */
    public long bestPrice(boolean buys) {
        Level best = resting(buys).best();
        return best == null ? NO_PRICE : best.price;
    }

    /** Whether an order at this price could trade with a resting order of the other side. */
    public boolean isReachedBy(boolean buy, long price) {
        long facing = bestPrice(!buy);
        return facing != NO_PRICE && (buy ? price >= facing : price <= facing);
    }

    /** The mean of the best bid and ask; with one side empty the best of the other; else {@link #NO_PRICE}. */
    public long referencePrice() {
        long bid = bestPrice(true);
        long ask = bestPrice(false);
        return bid == NO_PRICE || ask == NO_PRICE ? bid + ask : (bid + ask) >>> 1;
    }

    public boolean isAuctionDue() {
        return auctionDue;
    }

    public void callAuction() {
        auctionDue = true;
    }

    /** Puts the new orders behind the resting ones at their prices, which is their rank in the auction. */
    public void mergeArrivals() {
        newBuys.mergeInto(bids);
        newSells.mergeInto(asks);
    }

    Arrivals arrivals(boolean buys) {
        return buys ? newBuys : newSells;
    }

    ChangedLevels changedLevels(boolean buys) {
        return buys ? changedBids : changedAsks;
    }

    /** Ends the auction, after which none of the arrivals is new any more. */
    void closeAuction() {
        newBuys.clear();
        newSells.clear();
        auctionDue = false;
    }

    /** Files an order by its stage. A conditional one is its market's to file. */
    public void add(Order order) {
        if (order.stage == OrderStage.NEW) {
            arrivals(order.isBuy).add(order);
            auctionDue = true;
        } else if (order.stage == OrderStage.RESTING) {
            resting(order.isBuy).add(order, order.price);
        } else {
            marketOrders(order.isBuy).add(order, order.price);
        }
    }

    void remove(Order order) {
        if (order.stage == OrderStage.NEW) {
            arrivals(order.isBuy).remove(order);
        }
        Ladder.remove(order);
    }

    /** Makes room for prices on a tick, between blocks. */
    void allowTick(long tick) {
        if (tick < finestTick) {
            finestTick = tick;
            bids.regrade(tick);
            asks.regrade(tick);
            marketBuys.regrade(tick);
            marketSells.regrade(tick);
        }
    }
}
