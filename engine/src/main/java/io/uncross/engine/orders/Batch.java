package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Order;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.OrderType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * The items of one batch command. A malformed item refuses the whole batch, so they are all read and checked for form
 * before the first one runs. After that each succeeds or fails by itself.
 */
final class Batch {
    /** One list of a batch: orders to cancel, or orders to create. */
    static final class Items<T> {
        final Desk desk;
        private final Supplier<T> factory;
        private final List<T> items = new ArrayList<>();
        private ItemList name = ItemList.NONE;
        private int size;

        Items(Desk desk, Supplier<T> factory) {
            this.desk = desk;
            this.factory = factory;
        }

        Items<T> start(ItemList listName) {
            name = listName;
            size = 0;
            return this;
        }

        T next() {
            if (size == items.size()) {
                items.add(factory.get());
            }
            return items.get(size++);
        }

        int size() {
            return size;
        }

        T get(int index) {
            return items.get(index);
        }
    }

    private final Core core;

    Batch(Core core) {
        this.core = core;
    }

    boolean isShortEnough(int items) {
        return items <= Templates.MAX_BATCH_ITEMS
                || core.refusal.because(
                        LIMIT_EXCEEDED, "op", "must have no more items than", Templates.MAX_BATCH_ITEMS, 0);
    }

    boolean cancelsNameOpenAccounts(Items<CancelRequest> cancels) {
        return each(cancels, (desk, cancel) -> desk.isOpen(cancel.account, "subaccount"));
    }

    boolean ordersNameOpenAccounts(Items<OrderRequest> orders) {
        return each(orders, Desk::namesOpenAccounts);
    }

    boolean cancelsHaveGoodForm(Items<CancelRequest> cancels) {
        return each(cancels, Desk::hasGoodForm);
    }

    boolean ordersHaveGoodForm(Items<OrderRequest> orders) {
        return each(orders, Desk::hasGoodForm);
    }

    /** The same, for a batch update, which takes no atomic order. */
    boolean updatesHaveGoodForm(Items<OrderRequest> orders) {
        return each(
                orders,
                (desk, order) -> desk.hasGoodForm(order)
                        && (order.type != OrderType.ATOMIC
                                || desk.refusal.because(
                                        INVALID_COMMAND, "type", "must not be atomic in a batch update")));
    }

    /** Whether a list of cancels names no order twice, and none in a market that is cleared anyway. */
    boolean cancelsAreDistinct(Items<CancelRequest> cancels, IntArrayList clearedMarkets) {
        for (int i = 0; i < cancels.size; i++) {
            CancelRequest cancel = cancels.get(i);
            for (int earlier = 0; earlier < i; earlier++) {
                if (cancel.namesSameOrderAs(cancels.get(earlier))) {
                    core.refusal.because(
                            INVALID_COMMAND, cancel.hasCid() ? "cid" : "order_hash", "must not be in the list twice");
                    return core.refusal.locate(cancels.name, i);
                }
            }
            if (clearedMarkets.contains(cancel.marketId)) {
                core.refusal.because(INVALID_COMMAND, "market", "must not be one of the markets to cancel all in");
                return core.refusal.locate(cancels.name, i);
            }
        }
        return true;
    }

    void cancel(Items<CancelRequest> cancels) {
        for (int i = 0; i < cancels.size; i++) {
            Order order = cancels.desk.find(cancels.get(i));
            if (order == null) {
                core.events.itemFailed(cancels.name, i, core.refusal);
            } else {
                long id = order.id;
                core.orders.cancel(order, CancelReason.REQUESTED);
                core.events.itemDone(cancels.name, i, id);
            }
        }
    }

    /** A failed item uses a trade nonce; if its market is unknown or not active, only where {@code alwaysUseNonce}. */
    void create(Items<OrderRequest> orders, boolean alwaysUseNonce) {
        for (int i = 0; i < orders.size; i++) {
            OrderRequest request = orders.get(i);
            if (orders.desk.place(request)) {
                core.events.itemDone(orders.name, i, core.orders.lastId());
                continue;
            }
            core.events.itemFailed(orders.name, i, core.refusal);
            Account account = core.accounts.get(request.account);
            if ((alwaysUseNonce || orders.desk.activeMarket(request.marketId) != null)
                    && core.accounts.hasRoomFor(account, request.number, account.id)) {
                core.accounts.subaccount(account, request.number).useNonce();
            }
        }
    }

    private <T> boolean each(Items<T> list, BiPredicate<Desk, T> check) {
        for (int i = 0; i < list.size; i++) {
            if (!check.test(list.desk, list.get(i))) {
                return core.refusal.locate(list.name, i);
            }
        }
        return true;
    }
}
