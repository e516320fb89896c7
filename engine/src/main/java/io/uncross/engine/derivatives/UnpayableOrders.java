package io.uncross.engine.derivatives;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;

/**
 * The orders that one round has ruled out, since their fills could not be paid for. Each such finding has the round matched
 * again, so an owner who causes it too often has all its orders ruled out. That bounds the work that a trader can cause.
 */
final class UnpayableOrders {
    private static final int MOST_REMATCHES_PER_OWNER = 8;

    private final List<DerivativeOrder> orders = new ArrayList<>();
    private final IntIntHashMap rematchesByOwner = new IntIntHashMap();

    void addAll(List<DerivativeOrder> found) {
        found.forEach(order -> order.unpayable = true);
        orders.addAll(found);
        found.stream()
                .mapToInt(order -> order.account().ownerId)
                .distinct()
                .forEach(owner -> rematchesByOwner.addToValue(owner, 1));
    }

    boolean contains(DerivativeOrder order) {
        return !orders.isEmpty()
                && !order.isLiquidation
                && (order.unpayable || rematchesByOwner.get(order.account().ownerId) >= MOST_REMATCHES_PER_OWNER);
    }

    void clear() {
        if (!orders.isEmpty()) {
            orders.forEach(order -> order.unpayable = false);
            orders.clear();
            rematchesByOwner.clear();
        }
    }
}
