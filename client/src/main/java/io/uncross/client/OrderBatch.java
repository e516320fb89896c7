package io.uncross.client;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cancels and limit orders that go to the exchange as one command, in spot markets, perpetuals and expiry futures. All
 * cancels come first, so the money and the cids that they free serve the new orders. One thread builds a batch.
 */
public final class OrderBatch {
    private final List<BatchCommand.BatchItem> items = new ArrayList<>();
    private @Nullable Long clearedSubaccount;

    public OrderBatch place(Order order) {
        if (order.atMarket) {
            throw new IllegalArgumentException("a batch takes only limit orders, and this is a market order");
        }
        items.add(new BatchCommand.BatchItem(
                BatchCommand.BatchAction.PLACE, order.market, new TypedRequest.PlaceOrder(order)::describe));
        return this;
    }

    public OrderBatch cancel(OrderRef order) {
        items.add(new BatchCommand.BatchItem(
                BatchCommand.BatchAction.CANCEL, order.cancel.market(), order.cancel::describe));
        return this;
    }

    /** Cancels all orders of a subaccount in a market. A batch can do so for one subaccount only. */
    public OrderBatch cancelAll(long subaccount, String market) {
        if (clearedSubaccount != null && clearedSubaccount != subaccount) {
            throw new IllegalArgumentException(
                    "a batch cancels all orders of one subaccount only, and this one has " + clearedSubaccount);
        }
        clearedSubaccount = subaccount;
        items.add(new BatchCommand.BatchItem(BatchCommand.BatchAction.CANCEL_ALL, requireNonNull(market), text -> {}));
        return this;
    }

    BatchCommand toCommand() {
        return new BatchCommand(List.copyOf(items), clearedSubaccount);
    }
}
