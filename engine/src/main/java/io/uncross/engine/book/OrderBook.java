package io.uncross.engine.book;

import io.uncross.protocol.sbe.OrderStage;
import java.util.List;

/** Where a market's orders wait: resting, new until the auction, or as market orders until the market phase. */
public final class OrderBook {
    /** Is told the resting quantity at a price. It gets the book's market back, so that it can serve them all. */
    @FunctionalInterface
    public interface LevelListener<M> {
        void onLevel(M market, boolean buys, long price, long quantity);
    }

    /** What stands for a price where there is none. Every real price is above it. */
    public static final long NO_PRICE = 0;

    /** A level's rank is its price, negated for a bid. So the bids come first, and each side has its best price first. */
    public static final long BEFORE_FIRST_RANK = -Long.MAX_VALUE;

    public final BookSide bids;
    public final BookSide asks;
    public final BookSide marketBuys;
    public final BookSide marketSells;

    private final NewOrders newBuys;
    private final NewOrders newSells;
    private final ChangedLevels changedBids;
    private final ChangedLevels changedAsks;

    /** The finest tick that the market has had, so every resting price is a multiple of it. */
    private long finestTick = Long.MAX_VALUE;

    private boolean auctionDue;

    /** False in most blocks, which then need not look. */
    private boolean mayHaveMarketOrders;

    public OrderBook(BookPools pools) {
        newBuys = new NewOrders(pools);
        newSells = new NewOrders(pools);
        changedBids = new ChangedLevels(pools);
        changedAsks = new ChangedLevels(pools);
        bids = new BookSide(true, pools, changedBids);
        asks = new BookSide(false, pools, changedAsks);
        marketBuys = new BookSide(true, pools);
        marketSells = new BookSide(false, pools);
    }

    public BookSide resting(boolean buys) {
        return buys ? bids : asks;
    }

    public BookSide marketOrders(boolean buys) {
        return buys ? marketBuys : marketSells;
    }

    public boolean hasMarketOrders() {
        return mayHaveMarketOrders && !(marketBuys.isEmpty() && marketSells.isEmpty());
    }

    /** The best resting price of a side, or {@link #NO_PRICE}. */
    public long bestPrice(boolean buys) {
        return resting(buys).bestPrice();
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

    /** Whether the best bid reaches the best ask, which it can only in an auction. */
    public boolean isCrossed() {
        return isReachedBy(true, bestPrice(true));
    }

    public boolean isAuctionDue() {
        return auctionDue;
    }

    public void requestAuction() {
        auctionDue = true;
    }

    /** Puts the new orders behind the resting ones at their prices, which is their rank in the auction. */
    public void mergeNewOrders() {
        newBuys.mergeInto(bids);
        newSells.mergeInto(asks);
    }

    /** Takes them out again, for an auction that is to start afresh. */
    public void unmergeNewOrders() {
        newBuys.unmerge();
        newSells.unmerge();
    }

    public NewOrders newOrders(boolean buys) {
        return buys ? newBuys : newSells;
    }

    ChangedLevels changedLevels(boolean buys) {
        return buys ? changedBids : changedAsks;
    }

    /** Ends the auction, after which none of its orders is new any more. */
    public void closeAuction() {
        newBuys.clear();
        newSells.clear();
        auctionDue = false;
    }

    /** Queues an order by its stage. A conditional one waits elsewhere. */
    public void add(BookOrder order) {
        if (order.stage == OrderStage.NEW) {
            newOrders(order.isBuy).add(order);
            auctionDue = true;
        } else if (order.stage == OrderStage.RESTING) {
            resting(order.isBuy).add(order, order.price);
        } else {
            marketOrders(order.isBuy).add(order, order.price);
            mayHaveMarketOrders = true;
        }
    }

    public void remove(BookOrder order) {
        if (order.stage == OrderStage.NEW) {
            newOrders(order.isBuy).remove(order);
        }
        BookSide.remove(order);
    }

    /** Tells the listener each level whose quantity has changed since the last call, bids first. */
    public <M> void publishChanges(M market, LevelListener<M> listener) {
        bids.publishChanges(market, listener);
        asks.publishChanges(market, listener);
        mayHaveMarketOrders = hasMarketOrders();
    }

    /** Tells the listener the levels after a rank as they were last published, whatever has been done to them since, and counts them. */
    public <M> int showPublished(M market, long afterRank, int maxLevels, LevelListener<M> listener) {
        int left = maxLevels;
        for (boolean buys : List.of(true, false)) {
            PublishedLevels levels = new PublishedLevels(resting(buys), changedLevels(buys), buys, afterRank);
            for (PriceLevel level = levels.next(); level != null && left > 0; level = levels.next()) {
                listener.onLevel(market, buys, level.price, level.published);
                left--;
            }
        }
        return maxLevels - left;
    }

    public long finestTick() {
        return finestTick;
    }

    /** For an empty book whose prices are in another scale from now on. */
    public void restartAtTick(long tick) {
        finestTick = Long.MAX_VALUE;
        allowTick(tick);
    }

    /** Makes room for prices on a tick, between blocks. */
    public void allowTick(long tick) {
        if (tick < finestTick) {
            finestTick = tick;
            bids.rekey(tick);
            asks.rekey(tick);
            marketBuys.rekey(tick);
            marketSells.rekey(tick);
        }
    }
}
