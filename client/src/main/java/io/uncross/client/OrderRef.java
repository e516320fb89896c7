package io.uncross.client;

import static java.util.Objects.requireNonNull;

/** Names a live order of the account, whichever program placed it. {@link LiveOrder#ref} gives one too. */
public final class OrderRef {
    final TypedRequest.CancelOrder cancel;

    private OrderRef(TypedRequest.CancelOrder cancel) {
        this.cancel = cancel;
    }

    public static OrderRef byId(long subaccount, String market, long orderId) {
        return new OrderRef(new TypedRequest.CancelOrder(subaccount, requireNonNull(market), orderId, null, null));
    }

    public static OrderRef byCid(long subaccount, String market, String cid) {
        return new OrderRef(
                new TypedRequest.CancelOrder(subaccount, requireNonNull(market), null, requireNonNull(cid), null));
    }

    public static OrderRef byHash(long subaccount, String market, String hash) {
        return new OrderRef(
                new TypedRequest.CancelOrder(subaccount, requireNonNull(market), null, null, requireNonNull(hash)));
    }
}
