package io.uncross.client;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.CancelSpotOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderV1Encoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderEncoder;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderRefFieldsEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.ReduceOrderEncoder;
import io.uncross.protocol.sbe.ReplaceOrderEncoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Places, moves and cancels the orders of one subaccount in one market, allocating nothing. A field keeps its value
 * until it is set again. Each sending method returns what {@link Session#offer} does.
 */
public final class OrderTicket {
    private static final int BODY = MessageHeaderEncoder.ENCODED_LENGTH;

    private final Session session;
    private final MarketKind kind;
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();

    // The commands of all kinds of market start with the same fields, and differ in their header and length.
    private final CreateDerivativeLimitOrderEncoder create = new CreateDerivativeLimitOrderEncoder();
    private final ReplaceOrderEncoder change = new ReplaceOrderEncoder();
    private final UnsafeBuffer createBuffer =
            new UnsafeBuffer(new byte[BODY + CreateDerivativeLimitOrderV1Encoder.BLOCK_LENGTH]);
    private final UnsafeBuffer changeBuffer = new UnsafeBuffer(new byte[BODY + ReplaceOrderEncoder.BLOCK_LENGTH]);

    private final UnsafeBuffer reduceBuffer = new UnsafeBuffer(new byte[BODY + ReduceOrderEncoder.BLOCK_LENGTH]);
    private final OrderOptionsWriter options = new OrderOptionsWriter();

    private TimeInForce timeInForce = TimeInForce.NONE;
    private long expiresAt = OrderOptionsWriter.NO_EXPIRY;
    private SelfTrade selfTrade = SelfTrade.NONE;

    /** The account is the session's own, or for the operator any. */
    public OrderTicket(Session session, int account, long subaccount, int market, MarketKind kind) {
        this.session = session;
        this.kind = kind;
        OrderFieldsEncoder order = create.wrapAndApplyHeader(createBuffer, 0, header)
                .sender(account)
                .order();
        order.subaccount().account(account).number(subaccount);
        order.market(market)
                .feeRecipient(OrderFieldsEncoder.feeRecipientNullValue())
                .expirationBlock(OrderFieldsEncoder.expirationBlockNullValue());
        Decimals.putAbsent(order.triggerPrice());
        Decimals.putAbsent(create.backing().margin());
        OrderRefFieldsEncoder reference = change.wrapAndApplyHeader(changeBuffer, 0, header)
                .sender(account)
                .order();
        reference.market(market).subaccount().account(account).number(subaccount);
    }

    public OrderTicket side(Side side) {
        create.order().side(side);
        return this;
    }

    public OrderTicket type(OrderType type) {
        create.order().type(type);
        return this;
    }

    /** {@code price(10025, 2)} is 100.25. For a market order it is the worst price. */
    public OrderTicket price(long units, int places) {
        Decimals.put(create.order().price(), units, places);
        Decimals.put(change.price(), units, places);
        return this;
    }

    public OrderTicket quantity(long units, int places) {
        Decimals.put(create.order().quantity(), units, places);
        Decimals.put(change.quantity(), units, places);
        return this;
    }

    /** For a derivative order. */
    public OrderTicket margin(long units, int places) {
        Decimals.put(create.backing().reduceOnly(OptionalBool.NONE).margin(), units, places);
        return this;
    }

    /** For a derivative order, in place of a margin. */
    public OrderTicket reduceOnly() {
        Decimals.putAbsent(create.backing().reduceOnly(OptionalBool.TRUE).margin());
        return this;
    }

    /** Up to 36 characters of ASCII, or empty for none. A reused StringBuilder will do. */
    public OrderTicket cid(CharSequence cid) {
        putCid(createBuffer, create.order().offset() + OrderFieldsEncoder.cidEncodingOffset(), cid);
        return this;
    }

    public OrderTicket timeInForce(TimeInForce value) {
        timeInForce = value == TimeInForce.GTC ? TimeInForce.NONE : value;
        return this;
    }

    /** In Unix seconds, or 0 for no expiry. */
    public OrderTicket expiresAt(long time) {
        expiresAt = time == 0 ? OrderOptionsWriter.NO_EXPIRY : time;
        return this;
    }

    public OrderTicket selfTrade(SelfTrade mode) {
        selfTrade = mode == SelfTrade.ALLOW ? SelfTrade.NONE : mode;
        return this;
    }

    /** The order's other fields: a trigger price, a fee recipient and an expiration block. */
    public OrderFieldsEncoder fields() {
        return create.order();
    }

    public long placeLimit() {
        return place(OrderTemplates.limitOrder(kind));
    }

    public long placeMarket() {
        return place(OrderTemplates.marketOrder(kind));
    }

    public long cancel(long orderId) {
        return cancel(orderId, "");
    }

    public long cancel(CharSequence cid) {
        return cancel(0, cid);
    }

    /** Gives a live order this ticket's price, quantity and margin. */
    public long replace(long orderId) {
        return replace(orderId, "");
    }

    public long replace(CharSequence cid) {
        return replace(0, cid);
    }

    /** Takes this ticket's quantity off a live order, which keeps its id and its turn. */
    public long reduce(long orderId) {
        return reduce(orderId, "");
    }

    public long reduce(CharSequence cid) {
        return reduce(0, cid);
    }

    private long place(int template) {
        if (timeInForce != TimeInForce.NONE
                || expiresAt != OrderOptionsWriter.NO_EXPIRY
                || selfTrade != SelfTrade.NONE) {
            return offer(
                    createBuffer, template, 1, options.write(createBuffer, kind, timeInForce, expiresAt, selfTrade));
        }
        return offer(
                createBuffer,
                template,
                0,
                kind == MarketKind.SPOT
                        ? CreateSpotLimitOrderEncoder.BLOCK_LENGTH
                        : CreateDerivativeLimitOrderEncoder.BLOCK_LENGTH);
    }

    private long cancel(long orderId, CharSequence cid) {
        refer(orderId, cid);
        return offer(changeBuffer, OrderTemplates.cancel(kind), 0, CancelSpotOrderEncoder.BLOCK_LENGTH);
    }

    private long replace(long orderId, CharSequence cid) {
        refer(orderId, cid);
        changeBuffer.putBytes(
                change.margin().offset(),
                createBuffer,
                create.backing().margin().offset(),
                change.margin().encodedLength());
        return offer(changeBuffer, ReplaceOrderEncoder.TEMPLATE_ID, 0, ReplaceOrderEncoder.BLOCK_LENGTH);
    }

    private long reduce(long orderId, CharSequence cid) {
        refer(orderId, cid);
        reduceBuffer.putBytes(0, changeBuffer, 0, BODY + CancelSpotOrderEncoder.BLOCK_LENGTH);
        reduceBuffer.putBytes(
                BODY + ReduceOrderEncoder.quantityEncodingOffset(),
                changeBuffer,
                change.quantity().offset(),
                DecimalEncoder.ENCODED_LENGTH);
        return offer(reduceBuffer, ReduceOrderEncoder.TEMPLATE_ID, 1, ReduceOrderEncoder.BLOCK_LENGTH);
    }

    private void refer(long orderId, CharSequence cid) {
        putCid(changeBuffer, change.order().orderId(orderId).offset() + OrderRefFieldsEncoder.cidEncodingOffset(), cid);
    }

    private long offer(UnsafeBuffer buffer, int template, int version, int blockLength) {
        header.wrap(buffer, 0).templateId(template).version(version).blockLength(blockLength);
        return session.offer(buffer, 0, BODY + blockLength);
    }

    private static void putCid(UnsafeBuffer buffer, int offset, CharSequence cid) {
        int room = OrderFieldsEncoder.cidLength();
        for (int i = 0; i < cid.length(); i++) {
            if (i == room || cid.charAt(i) == 0 || cid.charAt(i) > Byte.MAX_VALUE) {
                throw new IllegalArgumentException("a ticket's cid is up to 36 characters of ASCII, not " + cid);
            }
        }
        for (int word = 0; word < room; word += Long.BYTES) {
            buffer.putLong(offset + word, 0);
        }
        buffer.putStringWithoutLengthAscii(offset, cid);
    }
}
