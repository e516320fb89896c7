package io.uncross.engine.market;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.FillOrKillAdmission;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.book.NewOrders;
import io.uncross.protocol.sbe.CancelReason;
import java.util.List;

/** Keeps an auction from filling a part of a fill-or-kill order. */
public final class FillOrKillOrders {
    private final OrderManager orders;
    private final FillOrKillAdmission admission = new FillOrKillAdmission();

    public FillOrKillOrders(OrderManager orders) {
        this.orders = orders;
    }

    /** Cancels those that are not admitted, once the new orders have been merged into the book. */
    public void admit(ListedMarket market) {
        if (market.fillOrKillOrders > 0) {
            admission.judge(market.book, true);
            admission.judge(market.book, false);
            cancel(market.book.newOrders(true), true);
            cancel(market.book.newOrders(false), true);
        }
    }

    /** Whether a walk has to be thrown away, and run again after {@link #cancelAll}. */
    public boolean isAnyPartlyFilled(ListedMarket market, Matcher walk) {
        return market.fillOrKillOrders > 0
                && (isAnyPartlyFilled(walk.visited(true)) || isAnyPartlyFilled(walk.visited(false)));
    }

    public void cancelAll(ListedMarket market) {
        cancel(market.book.newOrders(true), false);
        cancel(market.book.newOrders(false), false);
    }

    private static boolean isAnyPartlyFilled(List<BookOrder> visited) {
        for (int i = 0; i < visited.size(); i++) {
            BookOrder order = visited.get(i);
            if (order.isFillOrKill() && order.matched() > 0 && order.unmatched() > 0) {
                return true;
            }
        }
        return false;
    }

    private void cancel(NewOrders newOrders, boolean skippedOnly) {
        for (int i = 0; i < newOrders.count(); i++) {
            if (newOrders.get(i) instanceof WorkingOrder order
                    && order.isFillOrKill()
                    && (order.isSkipped() || !skippedOnly)) {
                orders.cancel(order, CancelReason.UNFILLED);
            }
        }
    }
}
