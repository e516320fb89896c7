package io.uncross.engine.book;

import static io.uncross.engine.events.Wire.putDecimal;
import static io.uncross.engine.events.Wire.putEnum;
import static io.uncross.engine.events.Wire.putInt;
import static io.uncross.engine.events.Wire.putLong;

import io.uncross.engine.events.Events;
import io.uncross.engine.math.Exact;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillEncoder;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.LiveOrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderAcceptedEncoder;
import io.uncross.protocol.sbe.OrderCancelledEncoder;
import io.uncross.protocol.sbe.OrderRestedEncoder;
import io.uncross.protocol.sbe.OrderRowEncoder;
import io.uncross.protocol.sbe.OrderTriggeredEncoder;
import io.uncross.protocol.sbe.Side;

/** What the owner of an order hears of it. */
public final class OrderEvents {
    private final Events events;
    private final OrderTriggeredEncoder triggered = new OrderTriggeredEncoder();
    private final OrderRowEncoder row = new OrderRowEncoder();

    public OrderEvents(Events events) {
        this.events = events;
    }

    void accepted(Order order, long replacedId) {
        int at = events.open(OrderAcceptedEncoder.TEMPLATE_ID, OrderAcceptedEncoder.BLOCK_LENGTH, order.seat.accountId);
        byte[] out = events.bytes();
        describe(order, out, at + OrderAcceptedEncoder.orderEncodingOffset());
        putLong(out, at + OrderAcceptedEncoder.replacedIdEncodingOffset(), replacedId);
    }

    void rested(Order order) {
        int at = events.open(OrderRestedEncoder.TEMPLATE_ID, OrderRestedEncoder.BLOCK_LENGTH, order.seat.accountId);
        byte[] out = events.bytes();
        putLong(out, at + OrderRestedEncoder.orderIdEncodingOffset(), order.id);
        putDecimal(
                out, at + OrderRestedEncoder.unfilledEncodingOffset(), order.unfilled, order.market().quantityDecimals);
    }

    void cancelled(Order order, CancelReason reason) {
        Seat seat = order.seat;
        int at = events.open(OrderCancelledEncoder.TEMPLATE_ID, OrderCancelledEncoder.BLOCK_LENGTH, seat.accountId);
        byte[] out = events.bytes();
        putLong(out, at + OrderCancelledEncoder.orderIdEncodingOffset(), order.id);
        seat.putSubaccount(out, at + OrderCancelledEncoder.subaccountEncodingOffset());
        putInt(out, at + OrderCancelledEncoder.marketEncodingOffset(), seat.market.id);
        putEnum(out, at + OrderCancelledEncoder.reasonEncodingOffset(), reason.value());
        putDecimal(
                out, at + OrderCancelledEncoder.unfilledEncodingOffset(), order.unfilled, seat.market.quantityDecimals);
        order.writeCid(out, at + OrderCancelledEncoder.cidEncodingOffset());
    }

    public void triggered(Order order, long newOrderId, ErrorCode error) {
        events.start(triggered, order.seat.accountId)
                .orderId(order.id)
                .market(order.market().id)
                .newOrderId(newOrderId)
                .error(error);
        order.seat.subaccount.putInto(triggered.subaccount());
        order.writeCid(events.bytes(), triggered.offset() + OrderTriggeredEncoder.cidEncodingOffset());
    }

    /** Reports what the round matched of an order, before that is counted as filled. */
    public void filled(Order order, FillRole role, long price, long fee, long recipientFee, long quoteChange) {
        Seat seat = order.seat;
        Market market = seat.market;
        int at = events.open(FillEncoder.TEMPLATE_ID, FillEncoder.BLOCK_LENGTH, seat.accountId);
        byte[] out = events.bytes();
        putLong(out, at + FillEncoder.orderIdEncodingOffset(), order.id);
        seat.putSubaccount(out, at + FillEncoder.subaccountEncodingOffset());
        putInt(out, at + FillEncoder.marketEncodingOffset(), market.id);
        putEnum(out, at + FillEncoder.sideEncodingOffset(), order.side().value());
        putEnum(out, at + FillEncoder.roleEncodingOffset(), role.value());
        putDecimal(out, at + FillEncoder.priceEncodingOffset(), price, market.priceDecimals);
        putDecimal(out, at + FillEncoder.quantityEncodingOffset(), order.matched, market.quantityDecimals);
        putDecimal(out, at + FillEncoder.unfilledEncodingOffset(), order.unmatched(), market.quantityDecimals);
        putDecimal(out, at + FillEncoder.feeEncodingOffset(), fee, market.quote.decimals);
        putDecimal(out, at + FillEncoder.quoteChangeEncodingOffset(), quoteChange, market.quote.decimals);
        putInt(out, at + FillEncoder.feeRecipientEncodingOffset(), order.feeRecipient.id);
        putDecimal(out, at + FillEncoder.recipientFeeEncodingOffset(), recipientFee, market.quote.decimals);
        order.writeCid(out, at + FillEncoder.cidEncodingOffset());
    }

    /** Reports a position that a settlement closed. No order stands behind it. */
    public void settled(Seat seat, Side side, long quantity, Exact price, long fee, long quoteChange) {
        Market market = seat.market;
        FillEncoder fill = events.start(new FillEncoder(), seat.accountId)
                .orderId(0)
                .market(market.id)
                .side(side)
                .role(FillRole.SETTLEMENT)
                .feeRecipient(seat.accountId)
                .cid("");
        seat.subaccount.putInto(fill.subaccount());
        price.putInto(fill.price());
        Decimals.put(fill.quantity(), quantity, market.quantityDecimals);
        Decimals.put(fill.unfilled(), 0, 0);
        Decimals.put(fill.fee(), fee, market.quote.decimals);
        Decimals.put(fill.quoteChange(), quoteChange, market.quote.decimals);
        Decimals.put(fill.recipientFee(), 0, 0);
    }

    public void row(Order order) {
        events.start(row, order.seat.accountId).expirationBlock(order.expirationBlock);
        describe(order, events.bytes(), row.offset() + OrderRowEncoder.orderEncodingOffset());
        Decimals.put(row.hold(), order.hold, order.heldBalance().denom.decimals);
    }

    private static void describe(Order order, byte[] out, int at) {
        Market market = order.market();
        putLong(out, at + LiveOrderFieldsEncoder.orderIdEncodingOffset(), order.id);
        order.seat.putSubaccount(out, at + LiveOrderFieldsEncoder.subaccountEncodingOffset());
        putInt(out, at + LiveOrderFieldsEncoder.marketEncodingOffset(), market.id);
        putEnum(
                out,
                at + LiveOrderFieldsEncoder.sideEncodingOffset(),
                order.side().value());
        putEnum(out, at + LiveOrderFieldsEncoder.typeEncodingOffset(), order.type.value());
        putEnum(out, at + LiveOrderFieldsEncoder.stageEncodingOffset(), order.stage.value());
        putInt(out, at + LiveOrderFieldsEncoder.nonceEncodingOffset(), order.nonce);
        putInt(out, at + LiveOrderFieldsEncoder.feeRecipientEncodingOffset(), order.feeRecipient.id);
        putDecimal(out, at + LiveOrderFieldsEncoder.priceEncodingOffset(), order.price, market.priceDecimals);
        putDecimal(
                out,
                at + LiveOrderFieldsEncoder.quantityEncodingOffset(),
                order.quantityAsSent(),
                market.quantityDecimals);
        putDecimal(out, at + LiveOrderFieldsEncoder.unfilledEncodingOffset(), order.unfilled, market.quantityDecimals);
        order.putMarginAsSent(out, at + LiveOrderFieldsEncoder.marginEncodingOffset());
        putDecimal(
                out,
                at + LiveOrderFieldsEncoder.triggerPriceEncodingOffset(),
                order.triggerMantissa,
                -order.triggerExponent);
        order.writeCid(out, at + LiveOrderFieldsEncoder.cidEncodingOffset());
    }
}
