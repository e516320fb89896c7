package io.uncross.engine.book;

import io.uncross.protocol.sbe.OrderStage;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

    /** The orders of a call all wait under this one price, and so by arrival. */
    private static final long CALL_LEVEL = 1;

    public final BookSide bids;
    public final BookSide asks;
    public final BookSide marketBuys;
    public final BookSide marketSells;

    private final BookPools pools;
    private final NewOrders newBuys;
    private final NewOrders newSells;
    private final ChangedLevels changedBids;
    private final ChangedLevels changedAsks;

    /** The finest tick that the market has had, so every resting price is a multiple of it. */
    private long finestTick = Long.MAX_VALUE;

    private boolean auctionDue;

    /** During a call, the new orders of both sides. They wait here from block to block, unseen by the public. */
    private @Nullable BookSide callOrders;

    /** Whether the auction that is due ends a call. */
    private boolean reopening;

    /** False in most blocks, which then need not look. */
    private boolean mayHaveMarketOrders;

    public OrderBook(BookPools pools) {
        this.pools = pools;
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

    /**
     * The mean of the best bid and ask; with one side empty the best of the other; else {@link #NO_PRICE}. A reopening auction
     * has none, since the book is stale.
     */
    public long referencePrice() {
        if (reopening) {
            return NO_PRICE;
        }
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
        reopening = false;
    }

    /** Has the new orders wait for {@link #reopen}, those of this block and those to come. */
    public void beginCall() {
        if (callOrders == null) {
            BookSide waiting = new BookSide(false, pools);
            for (BookOrder order : listNewOrders()) {
                newOrders(order.isBuy).remove(order);
                waiting.add(order, CALL_LEVEL);
            }
            closeAuction();
            callOrders = waiting;
        }
    }

    /** Ends a call, whose orders become the new orders of this block. */
    public void reopen() {
        List<BookOrder> waiting = listNewOrders();
        callOrders = null;
        for (BookOrder order : waiting) {
            BookSide.remove(order);
            SideSnapshot snapshot = resting(order.isBuy).snapshot;
            if (snapshot != null) {
                snapshot.passOver(order);
            }
            newOrders(order.isBuy).add(order);
        }
        auctionDue = true;
        reopening = true;
    }

    /** Does without the auction of this block or of a call. No new order may be left. */
    public void callOffAuction() {
        callOrders = null;
        closeAuction();
    }

    /** A copy of the new orders by arrival, for rare work that cancels as it goes. */
    public List<BookOrder> listNewOrders() {
        if (callOrders != null) {
            return callOrders.toList();
        }
        return Stream.of(newBuys, newSells)
                .flatMap(side -> IntStream.range(0, side.count()).mapToObj(side::get))
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingLong(BookOrder::id))
                .toList();
    }

    /** The queues that have orders between blocks. */
    public List<BookSide> sidesBetweenBlocks() {
        return callOrders == null ? List.of(bids, asks) : List.of(bids, asks, callOrders);
    }

    /** Queues an order by its stage. A conditional one waits elsewhere. */
    public void add(BookOrder order) {
        if (order.stage == OrderStage.NEW) {
            addNew(order);
        } else if (order.stage == OrderStage.RESTING) {
            resting(order.isBuy).add(order, order.price);
        } else {
            marketOrders(order.isBuy).add(order, order.price);
            mayHaveMarketOrders = true;
        }
    }

    public void remove(BookOrder order) {
        if (order.stage == OrderStage.NEW && callOrders == null) {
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

    private void addNew(BookOrder order) {
        if (callOrders == null) {
            newOrders(order.isBuy).add(order);
            auctionDue = true;
        } else {
            callOrders.add(order, CALL_LEVEL);
        }
    }
}
