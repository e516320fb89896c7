package io.uncross.engine.derivatives;

import io.uncross.engine.book.LiveOrders;
import io.uncross.engine.book.Order;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps reduce-only orders from opening or flipping a position, even if every own order ahead of them fills. Own
 * orders are a seat's resting and new limit orders on one side.
 */
public final class ReduceOnly {
    private final LiveOrders orders;
    private final List<DerivativeOrder> ranked = new ArrayList<>();
    private final List<DerivativeOrder> displaced = new ArrayList<>();

    ReduceOnly(LiveOrders orders) {
        this.orders = orders;
    }

    /** What is left of the position once the own orders that are priced as well as this one have filled. */
    long roomFor(DerivativeOrder order, @Nullable Order leftOut) {
        long room = order.owner().position.quantity;
        for (Order own = order.seat.firstOrder(); own != null && room > 0; own = own.nextOwn()) {
            if (isOwn(own, order.isBuy, leftOut) && !isBetter(order, own)) {
                room -= own.unfilled;
            }
        }
        return room;
    }

    /** What is left of the position once all own reduce-only orders have filled. */
    long roomBesideReduceOnly(DerivativeOrder order) {
        long room = order.owner().position.quantity;
        for (Order own = order.seat.firstOrder(); own != null && room > 0; own = own.nextOwn()) {
            if (isOwn(own, order.isBuy, null) && DerivativeOrder.of(own).isReduceOnly()) {
                room -= own.unfilled;
            }
        }
        return room;
    }

    /** Finds the reduce-only orders that a draft leaves no room for. The list is valid until the next call. */
    List<DerivativeOrder> findDisplaced(DerivativeOrder order, @Nullable Order leftOut) {
        DerivativeSeat seat = order.owner();
        displaced.clear();
        if (order.stage == OrderStage.CONDITIONAL
                || !seat.position.isAgainst(order.isBuy)
                || seat.side(order.isBuy).reduceOnly == 0) {
            return displaced;
        }
        rank(seat, order.isBuy, leftOut);
        long room = seat.position.quantity - order.quantity;
        for (int i = 0; i < ranked.size(); i++) {
            DerivativeOrder own = ranked.get(i);
            room = Math.max(-1, room - own.unfilled);
            if (room < 0 && own.isReduceOnly() && !isBetter(own, order)) {
                displaced.add(own);
            }
        }
        return displaced;
    }

    /** The orders that the last {@link #findDisplaced} found. */
    public List<DerivativeOrder> displaced() {
        return displaced;
    }

    /** Cancels those orders. One that a waiting round has reached keeps its fill, and goes when that settles. */
    void cancelDisplaced() {
        for (int i = 0; i < displaced.size(); i++) {
            DerivativeOrder order = displaced.get(i);
            if (order.reached) {
                order.displaced = true;
            } else {
                orders.cancel(order, CancelReason.DISPLACED);
            }
        }
        displaced.clear();
    }

    /** Before an auction, cancels the new reduce-only orders that the block's earlier trades have left no room for. */
    void prune(DerivativeMarket market) {
        for (int i = 0; i < market.seatsToPrune.size(); i++) {
            prune(market.seatsToPrune.get(i), true);
            prune(market.seatsToPrune.get(i), false);
        }
    }

    private void prune(DerivativeSeat seat, boolean buy) {
        if (seat.side(buy).reduceOnly == 0) {
            return;
        }
        rank(seat, buy, null);
        // The orders that stay anyway take their room first. The others share the rest, best first.
        long room = seat.position.isAgainst(buy) ? seat.position.quantity : 0;
        for (int i = 0; i < ranked.size(); i++) {
            room = Math.max(-1, room - (isPrunable(ranked.get(i)) ? 0 : ranked.get(i).unfilled));
        }
        for (int i = 0; i < ranked.size(); i++) {
            DerivativeOrder own = ranked.get(i);
            if (isPrunable(own)) {
                room = Math.max(-1, room - own.unfilled);
                if (room < 0) {
                    orders.cancel(own, CancelReason.PRUNED);
                }
            }
        }
    }

    private static boolean isPrunable(DerivativeOrder order) {
        return order.stage == OrderStage.NEW && order.isReduceOnly();
    }

    /** Better price first; at one price vanilla before reduce-only, and then by arrival. */
    private void rank(DerivativeSeat seat, boolean buy, @Nullable Order leftOut) {
        ranked.clear();
        for (Order own = seat.firstOrder(); own != null; own = own.nextOwn()) {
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
        return order.price == other.price ? !order.isReduceOnly() && other.isReduceOnly() : isBetter(order, other);
    }

    private static boolean isOwn(Order order, boolean buy, @Nullable Order leftOut) {
        return order.isBuy == buy && order.isNewOrResting() && order != leftOut && !DerivativeOrder.of(order).displaced;
    }

    private static boolean isBetter(Order order, Order other) {
        return order.isBuy ? order.price > other.price : order.price < other.price;
    }
}
