package io.uncross.engine.orders;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.command.FieldReader;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;

/** The name of an order to cancel or replace. It is reused from one to the next. */
public final class CancelRequest extends ClientOrderIdHolder {
    static final long MALFORMED_HASH = Long.MIN_VALUE;

    int sender;
    int owner;
    long subaccountNumber;
    int marketId;
    long orderId;

    /** Reads the {@code OrderRefFields} at an offset. */
    CancelRequest read(int from, FieldReader in, int at) {
        int subaccount = at + OrderRefFieldsDecoder.subaccountEncodingOffset();
        sender = from;
        owner = in.getInt(subaccount + SubaccountIdDecoder.accountEncodingOffset());
        subaccountNumber = in.getUnsignedInt(subaccount + SubaccountIdDecoder.numberEncodingOffset());
        marketId = in.getInt(at + OrderRefFieldsDecoder.marketEncodingOffset());
        orderId = in.getLong(at + OrderRefFieldsDecoder.orderIdEncodingOffset());
        readCid(in, at + OrderRefFieldsDecoder.cidEncodingOffset());
        return this;
    }

    boolean namesSameOrderAs(CancelRequest other) {
        return (hasCid() && hasSameCid(other)) || (orderId != 0 && orderId == other.orderId);
    }
}
