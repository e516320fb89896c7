package io.uncross.engine.orders;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;

/** The name of an order to cancel or replace. It is reused from one to the next. */
public final class CancelRequest extends ClientOrderIdHolder {
    static final long MALFORMED_HASH = Long.MIN_VALUE;

    int sender;
    int owner;
    long subaccountNumber;
    int marketId;
    long orderId;

    CancelRequest read(int from, OrderRefFieldsDecoder order) {
        sender = from;
        owner = order.subaccount().account();
        subaccountNumber = order.subaccount().number();
        marketId = order.market();
        orderId = order.orderId();
        readCid(order.buffer(), order.offset() + OrderRefFieldsDecoder.cidEncodingOffset());
        return this;
    }

    boolean namesSameOrderAs(CancelRequest other) {
        return (hasCid() && hasSameCid(other)) || (orderId != 0 && orderId == other.orderId);
    }
}
