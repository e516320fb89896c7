package io.uncross.engine.derivatives;

import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps reduce-only orders from opening or flipping a position, even if every own order ahead of them fills. Own
 * orders are a account's resting and new limit orders on one side.
 */
public final class ReduceOnlyRules {
    private final OrderManager orders;
    private final List<DerivativeOrder> ranked = new ArrayList<>();

    public ReduceOnlyRules(OrderManager orders) {
        this.orders = orders;
    }

    /** What is left of the position once the own orders that are priced as well as this one have filled. */
    long roomFor(DerivativeOrder order, @Nullable WorkingOrder leftOut) {
        long room = order.account().position.quantity;
        for (WorkingOrder own = order.account().firstOrder(); own != null && room > 0; own = own.nextOfAccount()) {
            if (isOwn(own, order.isBuy(), leftOut) && !isBetter(order, own)) {
                room -= own.unfilled();
            }
        }
        return room;
    }

    /** What is left of the position once all own reduce-only orders have filled. */
    long roomBesideReduceOnly(DerivativeOrder order) {
        long room = order.account().position.quantity;
        for (WorkingOrder own = order.account().firstOrder(); own != null && room > 0; own = own.nextOfAccount()) {
            if (isOwn(own, order.isBuy(), null) && DerivativeOrder.of(own).isReduceOnly()) {
                room -= own.unfilled();
            }
        }
        return room;
    }

    /** Fills the list with the reduce-only orders that a draft leaves no room for. */
    void findDisplaced(DerivativeOrder order, @Nullable WorkingOrder leftOut, List<DerivativeOrder> displaced) {
        DerivativeAccount account = order.account();
        displaced.clear();
        if (order.stage() == OrderStage.CONDITIONAL
                || !account.position.isAgainst(order.isBuy())
                || account.side(order.isBuy()).reduceOnly == 0) {
            return;
        }
        rank(account, order.isBuy(), leftOut);
        long room = account.position.quantity - order.quantity();
        for (int i = 0; i < ranked.size(); i++) {
            DerivativeOrder own = ranked.get(i);
            room = Math.max(-1, room - own.unfilled());
            if (room < 0 && own.isReduceOnly() && !isBetter(own, order)) {
                displaced.add(own);
            }
        }
    }

    /** Cancels those orders. One that a waiting round has matched keeps its fill, and goes when that settles. */
    void cancel(List<DerivativeOrder> displaced) {
        for (int i = 0; i < displaced.size(); i++) {
            DerivativeOrder order = displaced.get(i);
            if (order.isVisited()) {
                order.displaced = true;
            } else {
                orders.cancel(order, CancelReason.DISPLACED);
            }
        }
    }

    /** Before an auction, cancels the new reduce-only orders that the block's earlier trades have left no room for. */
    void prune(DerivativeMarket market) {
        for (int i = 0; i < market.accountsToPrune.size(); i++) {
            prune(market.accountsToPrune.get(i), true);
            prune(market.accountsToPrune.get(i), false);
        }
    }

    private void prune(DerivativeAccount account, boolean buy) {
        if (account.side(buy).reduceOnly == 0) {
            return;
        }
        rank(account, buy, null);
        // The orders that stay anyway take their room first. The others share the rest, best first.
        long room = account.position.isAgainst(buy) ? account.position.quantity : 0;
        for (int i = 0; i < ranked.size(); i++) {
            room = Math.max(
                    -1, room - (isPrunable(ranked.get(i)) ? 0 : ranked.get(i).unfilled()));
        }
        for (int i = 0; i < ranked.size(); i++) {
            DerivativeOrder own = ranked.get(i);
            if (isPrunable(own)) {
                room = Math.max(-1, room - own.unfilled());
                if (room < 0) {
                    orders.cancel(own, CancelReason.PRUNED);
                }
            }
        }
    }

    private static boolean isPrunable(DerivativeOrder order) {
        return order.stage() == OrderStage.NEW && order.isReduceOnly();
    }

    /** Better price first; at one price vanilla before reduce-only, and then by arrival. */
    private void rank(DerivativeAccount account, boolean buy, @Nullable WorkingOrder leftOut) {
        ranked.clear();
        for (WorkingOrder own = account.firstOrder(); own != null; own = own.nextOfAccount()) {
            if (isOwn(own, buy, leftOut)) {
                DerivativeOrder order = DerivativeOrder.of(own);
                int place = ranked.size();
                while (place > 0 && ranksBefore(order, ranked.get(place - 1))) {
                    place--;
                }
                ranked.add(place, order);
            }
        }
    }

    private static boolean ranksBefore(DerivativeOrder order, DerivativeOrder other) {
        return order.price() == other.price() ? !order.isReduceOnly() && other.isReduceOnly() : isBetter(order, other);
    }

    private static boolean isOwn(WorkingOrder order, boolean buy, @Nullable WorkingOrder leftOut) {
        return order.isBuy() == buy
                && order.isNewOrResting()
                && order != leftOut
                && !DerivativeOrder.of(order).displaced;
    }

    private static boolean isBetter(WorkingOrder order, WorkingOrder other) {
        return order.isBuy() ? order.price() > other.price() : order.price() < other.price();
    }
}
