package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ORDER;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.FieldReader;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.OrderRequest;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchCancelDerivativeOrdersDecoder;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersV1Decoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersV1Decoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersV1Decoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import org.agrona.sbe.CompositeDecoderFlyweight;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** The commands that create or cancel several limit orders. */
public final class BatchHandler {
    private final BatchItemRunner items;
    private final Accounts accounts;
    private final Refusal refusal;
    private final FieldReader itemFields = new FieldReader();
    private final IntArrayList spotMarkets = new IntArrayList();
    private final IntArrayList derivativeMarkets = new IntArrayList();
    private final BatchItems<CancelRequest> spotCancels;
    private final BatchItems<CancelRequest> derivativeCancels;
    private final BatchItems<OrderRequest> spotOrders;
    private final BatchItems<OrderRequest> derivativeOrders;

    public BatchHandler(
            OrderHandler spot, OrderHandler derivatives, BatchItemRunner items, Accounts accounts, Refusal refusal) {
        this.items = items;
        this.accounts = accounts;
        this.refusal = refusal;
        spotCancels = new BatchItems<>(spot, CancelRequest::new);
        derivativeCancels = new BatchItems<>(derivatives, CancelRequest::new);
        spotOrders = new BatchItems<>(spot, OrderRequest::new);
        derivativeOrders = new BatchItems<>(derivatives, OrderRequest::new);
    }

    public boolean create(BatchCreateSpotLimitOrdersV1Decoder command) {
        spotOrders.start(ItemList.ORDERS);
        for (BatchCreateSpotLimitOrdersV1Decoder.OrdersDecoder item : command.orders()) {
            spotOrders
                    .add()
                    .read(command.sender(), fieldsOf(item.order()), 0, false)
                    .withOptions(item.timeInForce(), item.expiresAt(), item.selfTrade());
        }
        return create(spotOrders, true);
    }

    public boolean create(BatchCreateDerivativeLimitOrdersV1Decoder command) {
        derivativeOrders.start(ItemList.ORDERS);
        for (BatchCreateDerivativeLimitOrdersV1Decoder.OrdersDecoder item : command.orders()) {
            derivativeOrders
                    .add()
                    .read(command.sender(), fieldsOf(item.order()), 0, false)
                    .withOptions(item.timeInForce(), item.expiresAt(), item.selfTrade())
                    .withMargin(item.backing());
        }
        return create(derivativeOrders, false);
    }

    public boolean cancel(BatchCancelSpotOrdersDecoder command) {
        spotCancels.start(ItemList.ORDERS);
        for (BatchCancelSpotOrdersDecoder.OrdersDecoder item : command.orders()) {
            spotCancels.add().read(command.sender(), fieldsOf(item.order()), 0);
        }
        return cancel(spotCancels);
    }

    public boolean cancel(BatchCancelDerivativeOrdersDecoder command) {
        derivativeCancels.start(ItemList.ORDERS);
        for (BatchCancelDerivativeOrdersDecoder.OrdersDecoder item : command.orders()) {
            derivativeCancels.add().read(command.sender(), fieldsOf(item.order()), 0);
        }
        return cancel(derivativeCancels);
    }

    /** Runs all cancels before any creation, so that the money and the cids that they free serve every new order. */
    public boolean update(BatchUpdateOrdersV1Decoder command) {
        int account = command.subaccount().account();
        long number = command.subaccount().number();
        readLists(command);
        if (!checkAccounts(account) || !checkForm(account, command.sender())) {
            return false;
        }
        items.cancelAll(spotMarkets, MarketFamily.SPOT, account, number);
        items.cancelAll(derivativeMarkets, MarketFamily.DERIVATIVE, account, number);
        items.cancel(spotCancels);
        items.cancel(derivativeCancels);
        items.create(spotOrders, false);
        items.create(derivativeOrders, false);
        return true;
    }

    private boolean create(BatchItems<OrderRequest> orders, boolean alwaysUseNonce) {
        if (!checkHasItems(orders.size())
                || !items.checkAccountsOfOrders(orders)
                || !items.checkFormOfOrders(orders, false)) {
            return false;
        }
        items.create(orders, alwaysUseNonce);
        return true;
    }

    private boolean cancel(BatchItems<CancelRequest> cancels) {
        if (!checkHasItems(cancels.size())
                || !items.checkAccountsOfCancels(cancels)
                || !items.checkFormOfCancels(cancels)) {
            return false;
        }
        items.cancel(cancels);
        return true;
    }

    private boolean checkHasItems(int count) {
        return count > 0 ? checkItemCount(count) : refusal.because(UNKNOWN_ORDER, "orders", "must not be empty");
    }

    private void readLists(BatchUpdateOrdersV1Decoder command) {
        int sender = command.sender();
        spotMarkets.clear();
        for (BatchUpdateOrdersV1Decoder.SpotMarketsToCancelAllDecoder item : command.spotMarketsToCancelAll()) {
            spotMarkets.add(item.market());
        }
        derivativeMarkets.clear();
        for (BatchUpdateOrdersV1Decoder.DerivativeMarketsToCancelAllDecoder item :
                command.derivativeMarketsToCancelAll()) {
            derivativeMarkets.add(item.market());
        }
        spotCancels.start(ItemList.SPOT_ORDERS_TO_CANCEL);
        for (BatchUpdateOrdersV1Decoder.SpotOrdersToCancelDecoder item : command.spotOrdersToCancel()) {
            spotCancels.add().read(sender, fieldsOf(item.order()), 0);
        }
        derivativeCancels.start(ItemList.DERIVATIVE_ORDERS_TO_CANCEL);
        for (BatchUpdateOrdersV1Decoder.DerivativeOrdersToCancelDecoder item : command.derivativeOrdersToCancel()) {
            derivativeCancels.add().read(sender, fieldsOf(item.order()), 0);
        }
        spotOrders.start(ItemList.SPOT_ORDERS_TO_CREATE);
        for (BatchUpdateOrdersV1Decoder.SpotOrdersToCreateDecoder item : command.spotOrdersToCreate()) {
            spotOrders
                    .add()
                    .read(sender, fieldsOf(item.order()), 0, false)
                    .withOptions(item.timeInForce(), item.expiresAt(), item.selfTrade());
        }
        derivativeOrders.start(ItemList.DERIVATIVE_ORDERS_TO_CREATE);
        for (BatchUpdateOrdersV1Decoder.DerivativeOrdersToCreateDecoder item : command.derivativeOrdersToCreate()) {
            derivativeOrders
                    .add()
                    .read(sender, fieldsOf(item.order()), 0, false)
                    .withOptions(item.timeInForce(), item.expiresAt(), item.selfTrade())
                    .withMargin(item.backing());
        }
    }

    private boolean checkAccounts(int account) {
        return (account == OptionalSubaccountIdDecoder.accountNullValue() || accounts.checkOpen(account, "subaccount"))
                && items.checkAccountsOfCancels(spotCancels)
                && items.checkAccountsOfCancels(derivativeCancels)
                && items.checkAccountsOfOrders(spotOrders)
                && items.checkAccountsOfOrders(derivativeOrders);
    }

    private boolean checkForm(int account, int sender) {
        int markets = spotMarkets.size() + derivativeMarkets.size();
        int count =
                markets + spotCancels.size() + derivativeCancels.size() + spotOrders.size() + derivativeOrders.size();
        if (markets > 0 && account == OptionalSubaccountIdDecoder.accountNullValue()) {
            return refusal.because(INVALID_COMMAND, "subaccount", "must be given to cancel all orders in a market");
        }
        if (markets > 0 && account != sender) {
            return refusal.because(UNAUTHORIZED, "subaccount", "must belong to the sender");
        }
        if (count == 0) {
            return refusal.because(INVALID_COMMAND, "op", "must have something to cancel or create");
        }
        return checkItemCount(count)
                && checkDistinct(spotMarkets, "spot_markets_to_cancel_all")
                && checkDistinct(derivativeMarkets, "derivative_markets_to_cancel_all")
                && items.checkDistinct(spotCancels, spotMarkets)
                && items.checkDistinct(derivativeCancels, derivativeMarkets)
                && items.checkFormOfCancels(spotCancels)
                && items.checkFormOfCancels(derivativeCancels)
                && items.checkFormOfOrders(spotOrders, true)
                && items.checkFormOfOrders(derivativeOrders, true);
    }

    private boolean checkDistinct(IntArrayList markets, String field) {
        for (int i = 0; i < markets.size(); i++) {
            if (markets.indexOf(markets.get(i)) < i) {
                return refusal.because(INVALID_COMMAND, field, "must not have a market twice");
            }
        }
        return true;
    }

    private boolean checkItemCount(int count) {
        return refusal.check(
                count <= Templates.MAX_BATCH_ITEMS,
                LIMIT_EXCEEDED,
                "op",
                "must have no more items than",
                Templates.MAX_BATCH_ITEMS,
                0);
    }

    private FieldReader fieldsOf(CompositeDecoderFlyweight item) {
        return itemFields.wrap(item.buffer(), item.offset());
    }
}
