package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ORDER;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Seat;
import io.uncross.protocol.sbe.BatchCancelDerivativeOrdersDecoder;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersDecoder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** The commands that create or cancel several limit orders. */
public final class BatchCommands {
    private final Core core;
    private final Batch batch;
    private final IntArrayList spotMarkets = new IntArrayList();
    private final IntArrayList derivativeMarkets = new IntArrayList();
    private final Batch.Items<CancelRequest> spotCancels;
    private final Batch.Items<CancelRequest> derivativeCancels;
    private final Batch.Items<OrderRequest> spotOrders;
    private final Batch.Items<OrderRequest> derivativeOrders;

    public BatchCommands(Core core, Desk spot, Desk derivatives) {
        this.core = core;
        batch = new Batch(core);
        spotCancels = new Batch.Items<>(spot, CancelRequest::new);
        derivativeCancels = new Batch.Items<>(derivatives, CancelRequest::new);
        spotOrders = new Batch.Items<>(spot, OrderRequest::new);
        derivativeOrders = new Batch.Items<>(derivatives, OrderRequest::new);
    }

    public boolean create(BatchCreateSpotLimitOrdersDecoder command) {
        spotOrders.start(ItemList.ORDERS);
        for (BatchCreateSpotLimitOrdersDecoder.OrdersDecoder item : command.orders()) {
            spotOrders.next().read(command.sender(), item.order(), false);
        }
        return create(spotOrders, true);
    }

    public boolean create(BatchCreateDerivativeLimitOrdersDecoder command) {
        derivativeOrders.start(ItemList.ORDERS);
        for (BatchCreateDerivativeLimitOrdersDecoder.OrdersDecoder item : command.orders()) {
            derivativeOrders.next().read(command.sender(), item.order(), false).backedBy(item.backing());
        }
        return create(derivativeOrders, false);
    }

    public boolean cancel(BatchCancelSpotOrdersDecoder command) {
        spotCancels.start(ItemList.ORDERS);
        for (BatchCancelSpotOrdersDecoder.OrdersDecoder item : command.orders()) {
            spotCancels.next().read(command.sender(), item.order());
        }
        return cancel(spotCancels);
    }

    public boolean cancel(BatchCancelDerivativeOrdersDecoder command) {
        derivativeCancels.start(ItemList.ORDERS);
        for (BatchCancelDerivativeOrdersDecoder.OrdersDecoder item : command.orders()) {
            derivativeCancels.next().read(command.sender(), item.order());
        }
        return cancel(derivativeCancels);
    }

    /** Runs all cancels before any creation, so that the money and the cids that they free serve every new order. */
    public boolean update(BatchUpdateOrdersDecoder command) {
        int account = command.subaccount().account();
        long number = command.subaccount().number();
        readLists(command);
        if (!namesOpenAccounts(account) || !hasGoodForm(account, command.sender())) {
            return false;
        }
        cancelAll(spotMarkets, spotCancels.desk, account, number);
        cancelAll(derivativeMarkets, derivativeCancels.desk, account, number);
        batch.cancel(spotCancels);
        batch.cancel(derivativeCancels);
        batch.create(spotOrders, false);
        batch.create(derivativeOrders, false);
        return true;
    }

    private boolean create(Batch.Items<OrderRequest> orders, boolean alwaysUseNonce) {
        if (!hasItems(orders.size()) || !batch.ordersNameOpenAccounts(orders) || !batch.ordersHaveGoodForm(orders)) {
            return false;
        }
        batch.create(orders, alwaysUseNonce);
        return true;
    }

    private boolean cancel(Batch.Items<CancelRequest> cancels) {
        if (!hasItems(cancels.size())
                || !batch.cancelsNameOpenAccounts(cancels)
                || !batch.cancelsHaveGoodForm(cancels)) {
            return false;
        }
        batch.cancel(cancels);
        return true;
    }

    private boolean hasItems(int count) {
        return count > 0
                ? batch.isShortEnough(count)
                : core.refusal.because(UNKNOWN_ORDER, "orders", "must not be empty");
    }

    private void readLists(BatchUpdateOrdersDecoder command) {
        int sender = command.sender();
        spotMarkets.clear();
        for (BatchUpdateOrdersDecoder.SpotMarketsToCancelAllDecoder item : command.spotMarketsToCancelAll()) {
            spotMarkets.add(item.market());
        }
        derivativeMarkets.clear();
        for (BatchUpdateOrdersDecoder.DerivativeMarketsToCancelAllDecoder item :
                command.derivativeMarketsToCancelAll()) {
            derivativeMarkets.add(item.market());
        }
        spotCancels.start(ItemList.SPOT_ORDERS_TO_CANCEL);
        for (BatchUpdateOrdersDecoder.SpotOrdersToCancelDecoder item : command.spotOrdersToCancel()) {
            spotCancels.next().read(sender, item.order());
        }
        derivativeCancels.start(ItemList.DERIVATIVE_ORDERS_TO_CANCEL);
        for (BatchUpdateOrdersDecoder.DerivativeOrdersToCancelDecoder item : command.derivativeOrdersToCancel()) {
            derivativeCancels.next().read(sender, item.order());
        }
        spotOrders.start(ItemList.SPOT_ORDERS_TO_CREATE);
        for (BatchUpdateOrdersDecoder.SpotOrdersToCreateDecoder item : command.spotOrdersToCreate()) {
            spotOrders.next().read(sender, item.order(), false);
        }
        derivativeOrders.start(ItemList.DERIVATIVE_ORDERS_TO_CREATE);
        for (BatchUpdateOrdersDecoder.DerivativeOrdersToCreateDecoder item : command.derivativeOrdersToCreate()) {
            derivativeOrders.next().read(sender, item.order(), false).backedBy(item.backing());
        }
    }

    private boolean namesOpenAccounts(int account) {
        return (account == OptionalSubaccountIdDecoder.accountNullValue()
                        || spotOrders.desk.isOpen(account, "subaccount"))
                && batch.cancelsNameOpenAccounts(spotCancels)
                && batch.cancelsNameOpenAccounts(derivativeCancels)
                && batch.ordersNameOpenAccounts(spotOrders)
                && batch.ordersNameOpenAccounts(derivativeOrders);
    }

    private boolean hasGoodForm(int account, int sender) {
        int markets = spotMarkets.size() + derivativeMarkets.size();
        int items =
                markets + spotCancels.size() + derivativeCancels.size() + spotOrders.size() + derivativeOrders.size();
        if (markets > 0 && account == OptionalSubaccountIdDecoder.accountNullValue()) {
            return core.refusal.because(
                    INVALID_COMMAND, "subaccount", "must be given to cancel all orders in a market");
        }
        if (markets > 0 && account != sender) {
            return core.refusal.because(UNAUTHORIZED, "subaccount", "must belong to the sender");
        }
        if (items == 0) {
            return core.refusal.because(INVALID_COMMAND, "op", "must have something to cancel or create");
        }
        return batch.isShortEnough(items)
                && areDistinct(spotMarkets, "spot_markets_to_cancel_all")
                && areDistinct(derivativeMarkets, "derivative_markets_to_cancel_all")
                && batch.cancelsAreDistinct(spotCancels, spotMarkets)
                && batch.cancelsAreDistinct(derivativeCancels, derivativeMarkets)
                && batch.cancelsHaveGoodForm(spotCancels)
                && batch.cancelsHaveGoodForm(derivativeCancels)
                && batch.updatesHaveGoodForm(spotOrders)
                && batch.updatesHaveGoodForm(derivativeOrders);
    }

    private boolean areDistinct(IntArrayList markets, String field) {
        for (int i = 0; i < markets.size(); i++) {
            if (markets.indexOf(markets.get(i)) < i) {
                return core.refusal.because(INVALID_COMMAND, field, "must not have a market twice");
            }
        }
        return true;
    }

    private void cancelAll(IntArrayList markets, Desk desk, int account, long number) {
        for (int i = 0; i < markets.size() && desk.isEnabled(); i++) {
            Market market = desk.market(markets.get(i));
            Seat seat = market == null ? null : market.findSeat(account, number);
            if (seat != null) {
                core.orders.cancelAll(seat, CancelReason.REQUESTED);
            }
        }
    }
}
