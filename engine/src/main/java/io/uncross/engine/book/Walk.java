package io.uncross.engine.book;

import io.uncross.engine.math.Exact;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches two ladders against each other, best first. Every kind of trading is a walk: the auction, the market phase,
 * an atomic order and a liquidation, in spot and in derivatives.
 *
 * <p>A walk only decides. It notes on each order what it matched, and leaves ladders and money to the settlement.
 */
public final class Walk {
    /** What a kind of market adds to the walk. The defaults are those of spot, where a held order is always good. */
    public interface Referee {
        /** Tests an order each time that the walk comes to it. */
        default boolean isValid(Order order) {
            return true;
        }

        /** Takes note of a slice, or returns false if it would pass one of the market's limits. */
        default boolean admits(Order buy, Order sell, long slice) {
            return true;
        }
    }

    /** The orders that the walk came to, in that order, whether or not they matched. */
    public final List<Order> buys = new ArrayList<>();

    public final List<Order> sells = new ArrayList<>();

    private final Exact slice = new Exact();
    private final Exact restingNotional = new Exact();
    private long quantity;
    private long lastBuyPrice;
    private long lastSellPrice;

    public void run(Ladder buyQueue, Ladder sellQueue, Referee referee) {
        if (buyQueue.isEmpty() || sellQueue.isEmpty()) {
            return;
        }
        Order buy = reach(buyQueue.first(), buys, referee);
        Order sell = reach(sellQueue.first(), sells, referee);
        while (buy != null && sell != null && buy.price >= sell.price) {
            long size = Math.min(buy.unmatched(), sell.unmatched());
            if (referee.admits(buy, sell, size)) {
                buy.matched += size;
                sell.matched += size;
                quantity += size;
                lastBuyPrice = buy.price;
                lastSellPrice = sell.price;
            } else {
                (buy.id > sell.id ? buy : sell).dropped = true;
            }
            buy = reach(buy, buys, referee);
            sell = reach(sell, sells, referee);
        }
    }

    public List<Order> reached(boolean buySide) {
        return buySide ? buys : sells;
    }

    public long quantity() {
        return quantity;
    }

    /** The auction's price if the reference price decides it, else {@link Book#NO_PRICE}. */
    public long priceBoundBy(long reference) {
        if (reference != Book.NO_PRICE && (reference >= lastBuyPrice || reference <= lastSellPrice)) {
            return nearestTo(reference);
        }
        return Book.NO_PRICE;
    }

    /** The price nearest to this one at which every matched order would trade. */
    public long nearestTo(long price) {
        return Math.max(lastSellPrice, Math.min(lastBuyPrice, price));
    }

    /** The auction's price by the book alone: the reference price so far as it can be, else the last pair's mean. */
    public long priceByBook(long reference) {
        return reference == Book.NO_PRICE ? (lastBuyPrice + lastSellPrice) >>> 1 : nearestTo(reference);
    }

    /** The sum of one side's matches at their own prices, which the market orders of the other side share. */
    public Exact notionalOf(boolean buySide, Market market) {
        List<Order> orders = reached(buySide);
        restingNotional.set(0);
        for (int i = 0; i < orders.size(); i++) {
            restingNotional.add(market.notional(slice, orders.get(i).price, orders.get(i).matched));
        }
        return restingNotional;
    }

    /** Forgets the walk, and what it noted on the orders. */
    public void reset() {
        forget(buys);
        forget(sells);
        quantity = 0;
    }

    private static void forget(List<Order> orders) {
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            order.matched = 0;
            order.reached = false;
            order.dropped = false;
        }
        orders.clear();
    }

    /** The first valid order with something unmatched, from this one on. */
    private static @Nullable Order reach(@Nullable Order from, List<Order> reached, Referee referee) {
        for (Order order = from; order != null; order = Ladder.after(order)) {
            if (order.unmatched() > 0 && !order.dropped) {
                if (!order.reached) {
                    order.reached = true;
                    reached.add(order);
                }
                if (referee.isValid(order)) {
                    return order;
                }
                order.dropped = true;
            }
        }
        return null;
    }
}
