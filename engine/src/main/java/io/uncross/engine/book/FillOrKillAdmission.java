package io.uncross.engine.book;

import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Decides, before an auction's walk, which fill-or-kill orders take part. Every other order is <i>firm</i>. A fill-or-kill
 * order is admitted if the firm orders that its price reaches cover it, and the firm and admitted orders ahead of it.
 *
 * <p>It reads each crossing level once, and only as many of them as the decision needs.
 */
public final class FillOrKillAdmission {
    /** The levels of the other side that have been counted: the price of each, and the firm quantity up to it. */
    private final LongArrayList facingPrices = new LongArrayList();

    private final LongArrayList facingTotals = new LongArrayList();
    private @Nullable PriceLevel nextFacing;

    /** Marks as skipped each fill-or-kill order of one side that is not admitted. The new orders must have been merged. */
    public void judge(OrderBook book, boolean buys) {
        int undecided = skipAll(book.newOrders(buys));
        long ahead = 0;
        nextFacing = book.resting(!buys).best();
        for (PriceLevel level = book.resting(buys).best();
                level != null && undecided > 0 && isCovered(sum(ahead, 1), level.price, buys);
                level = BookSide.after(level)) {
            ahead = sum(ahead, quantityBeforeTail(level));
            for (BookOrder order = tailOf(level); order != null; order = order.behind) {
                if (order.isFillOrKill()) {
                    order.skipped = !isCovered(sum(ahead, order.unfilled), level.price, buys);
                    undecided--;
                }
                ahead = order.skipped ? ahead : sum(ahead, order.unfilled);
            }
        }
        forgetFacing();
    }

    private static int skipAll(NewOrders newOrders) {
        int count = 0;
        for (int i = 0; i < newOrders.count(); i++) {
            BookOrder order = newOrders.get(i);
            if (order != null && order.isFillOrKill()) {
                order.skipped = true;
                count++;
            }
        }
        return count;
    }

    /** Whether the firm orders that a price reaches have this quantity. The price is never better than the last one. */
    private boolean isCovered(long quantity, long price, boolean buys) {
        while (facingPrices.notEmpty() && !reaches(price, facingPrices.getLast(), buys)) {
            facingPrices.removeAtIndex(facingPrices.size() - 1);
            facingTotals.removeAtIndex(facingTotals.size() - 1);
            nextFacing = null;
        }
        long total = facingTotals.isEmpty() ? 0 : facingTotals.getLast();
        while (total < quantity && nextFacing != null && reaches(price, nextFacing.price, buys)) {
            PriceLevel level = nextFacing;
            total = sum(total, firmQuantity(level));
            facingPrices.add(level.price);
            facingTotals.add(total);
            nextFacing = BookSide.after(level);
        }
        return total >= quantity;
    }

    private void forgetFacing() {
        nextFacing = null;
        facingPrices.clear();
        facingTotals.clear();
    }

    private static boolean reaches(long price, long facingPrice, boolean buys) {
        return buys ? price >= facingPrice : price <= facingPrice;
    }

    private static long firmQuantity(PriceLevel level) {
        long quantity = quantityBeforeTail(level);
        for (BookOrder order = tailOf(level); order != null; order = order.behind) {
            quantity = order.isFillOrKill() ? quantity : sum(quantity, order.unfilled);
        }
        return quantity;
    }

    /** The first of the orders that are read one by one: the new ones, or all if the level's own sum is not exact. */
    private static @Nullable BookOrder tailOf(PriceLevel level) {
        if (!level.hasExactQuantity()) {
            return level.first;
        }
        BookOrder first = null;
        for (BookOrder order = level.last; order != null && !order.isMaker(); order = order.ahead) {
            first = order;
        }
        return first;
    }

    private static long quantityBeforeTail(PriceLevel level) {
        if (!level.hasExactQuantity()) {
            return 0;
        }
        long quantity = level.quantity();
        for (BookOrder order = tailOf(level); order != null; order = order.behind) {
            quantity -= order.unfilled;
        }
        return quantity;
    }

    /** Stops at the greatest long. */
    private static long sum(long one, long other) {
        return one + other < 0 ? Long.MAX_VALUE : one + other;
    }
}
