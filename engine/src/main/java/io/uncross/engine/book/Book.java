package io.uncross.engine.book;

import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a market's orders wait: resting, new until the auction, or as market orders until the market phase. */
public final class Book {
    /** What stands for a price where there is none. Every real price is above it. */
    public static final long NO_PRICE = 0;

    public final Ladder bids;
    public final Ladder asks;
    public final Ladder marketBuys;
    public final Ladder marketSells;

    /** The block's new limit orders by arrival, with a gap for each that has left. */
    private @Nullable Order[] arrivals = new Order[16];

    private int arrivalCount;

    final List<Level> changedLevels = new ArrayList<>();

    /** The finest tick that the market has had, so every resting price is a multiple of it. */
    long finestTick = Long.MAX_VALUE;

    private boolean auctionDue;

    Book(Spares spares) {
        bids = new Ladder(true, spares, changedLevels);
        asks = new Ladder(false, spares, changedLevels);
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
        for (int i = 0; i < arrivalCount; i++) {
            Order order = arrivals[i];
            if (order != null) {
                resting(order.isBuy).add(order, order.price);
            }
        }
    }

    public int arrivalCount() {
        return arrivalCount;
    }

    /** A new order, or null if it has left. */
    public @Nullable Order arrival(int index) {
        return arrivals[index];
    }

    /** Ends the auction, after which none of the arrivals is new any more. */
    public void closeAuction() {
        arrivalCount = 0;
        auctionDue = false;
    }

    /** Files an order by its stage. A conditional one is its market's to file. */
    public void add(Order order) {
        if (order.stage == OrderStage.NEW) {
            if (arrivalCount == arrivals.length) {
                arrivals = Arrays.copyOf(arrivals, 2 * arrivalCount);
            }
            order.arrivalSlot = arrivalCount;
            arrivals[arrivalCount++] = order;
            auctionDue = true;
        } else if (order.stage == OrderStage.RESTING) {
            resting(order.isBuy).add(order, order.price);
        } else {
            marketOrders(order.isBuy).add(order, order.price);
        }
    }

    void remove(Order order) {
        if (order.stage == OrderStage.NEW) {
            arrivals[order.arrivalSlot] = null;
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
