package io.uncross.engine.book;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches buys with sells, best first. All trading goes through it: the auction, the market phase, an atomic order and a
 * liquidation, in spot and in derivatives.
 *
 * <p>It only decides. It notes on each order what that matched, and leaves the book and the money to the settlement.
 */
public final class Matcher {
    /** What a kind of market adds to matching. The defaults are those of spot, where a held order is always good. */
    public interface RiskCheck {
        /** Called each time that matching comes to an order. Returns false if the order is invalid. */
        default boolean visit(BookOrder order) {
            return true;
        }

        /** Takes note of a match, or returns false if it would pass one of the market's limits. */
        default boolean tryMatch(BookOrder buy, BookOrder sell, long quantity) {
            return true;
        }
    }

    /** Keeps an account from trading with itself. It comes before the risk check of a match. */
    public interface SelfTradeCheck {
        /** Skips one or both of two valid orders that cross, and tells whether it did. */
        boolean skipsEither(BookOrder buy, BookOrder sell);

        void onMatch(BookOrder buy, BookOrder sell);

        /** Is told, for each side, the orders that matching came to. */
        void onWalkEnd(List<BookOrder> visited);
    }

    private final ArrayList<BookOrder> buys = new ArrayList<>();
    private final ArrayList<BookOrder> sells = new ArrayList<>();
    private final BookPools pools;

    /** The most that either list has held since they were last shortened. */
    private int longestList;

    private long quantity;
    private long lastBuyPrice;
    private long lastSellPrice;
    private boolean skippedSelfTrade;

    public Matcher(BookPools pools) {
        this.pools = pools;
    }

    public void match(BookSide buySide, BookSide sellSide, RiskCheck risk, SelfTradeCheck selfTrades) {
        if (buySide.isEmpty() || sellSide.isEmpty()) {
            return;
        }
        BookOrder buy = nextValid(buySide.first(), buys, risk);
        BookOrder sell = nextValid(sellSide.first(), sells, risk);
        while (buy != null && sell != null && buy.price >= sell.price) {
            if (selfTrades.skipsEither(buy, sell)) {
                skippedSelfTrade = true;
            } else if (matchPair(buy, sell, risk)) {
                selfTrades.onMatch(buy, sell);
            }
            buy = nextValid(buy, buys, risk);
            sell = nextValid(sell, sells, risk);
        }
        selfTrades.onWalkEnd(buys);
        selfTrades.onWalkEnd(sells);
    }

    /** The orders of one side that matching came to, in that order, whether or not they matched. */
    public List<BookOrder> visited(boolean buySide) {
        return buySide ? buys : sells;
    }

    public boolean hasSkippedSelfTrade() {
        return skippedSelfTrade;
    }

    /** All that was matched. */
    public long quantity() {
        return quantity;
    }

    /** The auction's price if the reference price decides it, else {@link OrderBook#NO_PRICE}. */
    public long priceBoundBy(long reference) {
        if (reference != OrderBook.NO_PRICE && (reference >= lastBuyPrice || reference <= lastSellPrice)) {
            return nearestTo(reference);
        }
        return OrderBook.NO_PRICE;
    }

    /** The price nearest to this one at which every matched order would trade. */
    public long nearestTo(long price) {
        return Math.max(lastSellPrice, Math.min(lastBuyPrice, price));
    }

    /** The auction's price by the book alone: the reference price so far as it can be, else the last pair's mean. */
    public long priceByBook(long reference) {
        return reference == OrderBook.NO_PRICE ? (lastBuyPrice + lastSellPrice) >>> 1 : nearestTo(reference);
    }

    /** Forgets the matches, and what it noted on the orders. */
    public void reset() {
        int length = Math.max(buys.size(), sells.size());
        forget(buys);
        forget(sells);
        skippedSelfTrade = false;
        quantity = 0;
        if (length > longestList) {
            onListsGrown(length);
        }
    }

    /** Matches as much as both have; or skips the newer one, if that would pass a limit. */
    private boolean matchPair(BookOrder buy, BookOrder sell, RiskCheck risk) {
        long size = Math.min(buy.unmatched(), sell.unmatched());
        if (!risk.tryMatch(buy, sell, size)) {
            (buy.id > sell.id ? buy : sell).skipped = true;
            return false;
        }
        buy.matched += size;
        sell.matched += size;
        quantity += size;
        lastBuyPrice = buy.price;
        lastSellPrice = sell.price;
        return true;
    }

    private void onListsGrown(int length) {
        int kept = length;
        if (length > BookPools.MAX_KEPT_ARRAY_LENGTH) {
            buys.trimToSize();
            sells.trimToSize();
            kept = 0;
        }
        // There are two, and each grows by half at a time.
        pools.onArrayResized(3L * (kept - longestList));
        longestList = kept;
    }

    private static void forget(List<BookOrder> orders) {
        for (int i = 0; i < orders.size(); i++) {
            orders.get(i).clearMatch();
        }
        orders.clear();
    }

    /** The first valid order with something unmatched, from this one on. */
    private static @Nullable BookOrder nextValid(@Nullable BookOrder from, List<BookOrder> visited, RiskCheck risk) {
        for (BookOrder order = from; order != null; order = BookSide.after(order)) {
            if (order.unmatched() > 0 && !order.skipped) {
                if (!order.visited) {
                    order.visited = true;
                    visited.add(order);
                }
                if (risk.visit(order)) {
                    return order;
                }
                order.skipped = true;
            }
        }
        return null;
    }
}
