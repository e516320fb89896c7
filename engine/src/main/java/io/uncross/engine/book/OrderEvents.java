package io.uncross.engine.book;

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
    private final OrderAcceptedEncoder accepted = new OrderAcceptedEncoder();
    private final OrderRestedEncoder rested = new OrderRestedEncoder();
    private final OrderCancelledEncoder cancelled = new OrderCancelledEncoder();
    private final OrderTriggeredEncoder triggered = new OrderTriggeredEncoder();
    private final FillEncoder fill = new FillEncoder();
    private final OrderRowEncoder row = new OrderRowEncoder();

    public OrderEvents(Events events) {
        this.events = events;
    }

    void accepted(Order order) {
        describe(order, events.start(accepted, owner(order)).order());
    }

    void rested(Order order) {
        events.start(rested, owner(order)).orderId(order.id);
        Decimals.put(rested.unfilled(), order.unfilled, order.market().quantityDecimals);
    }

    void cancelled(Order order, CancelReason reason) {
        events.start(cancelled, owner(order))
                .orderId(order.id)
                .market(order.market().id)
                .reason(reason);
        order.seat.subaccount.putInto(cancelled.subaccount());
        Decimals.put(cancelled.unfilled(), order.unfilled, order.market().quantityDecimals);
        order.writeCid(cancelled.buffer(), cancelled.offset() + OrderCancelledEncoder.cidEncodingOffset());
    }

    public void triggered(Order order, long newOrderId, ErrorCode error) {
        events.start(triggered, owner(order))
                .orderId(order.id)
                .market(order.market().id)
                .newOrderId(newOrderId)
                .error(error);
        order.seat.subaccount.putInto(triggered.subaccount());
        order.writeCid(triggered.buffer(), triggered.offset() + OrderTriggeredEncoder.cidEncodingOffset());
    }

    /** Reports what the round matched of an order, before that is counted as filled. */
    public void filled(Order order, FillRole role, long price, long fee, long recipientFee, long quoteChange) {
        startFill(order.seat, order.side(), role, order.matched, fee, quoteChange)
                .orderId(order.id)
                .feeRecipient(order.feeRecipient.id);
        Market market = order.market();
        Decimals.put(fill.price(), price, market.priceDecimals);
        Decimals.put(fill.unfilled(), order.unmatched(), market.quantityDecimals);
        Decimals.put(fill.recipientFee(), recipientFee, market.quote.decimals);
        order.writeCid(fill.buffer(), fill.offset() + FillEncoder.cidEncodingOffset());
    }

    /** Reports a position that a settlement closed. No order stands behind it. */
    public void settled(Seat seat, Side side, long quantity, Exact price, long fee, long quoteChange) {
        startFill(seat, side, FillRole.SETTLEMENT, quantity, fee, quoteChange)
                .orderId(0)
                .feeRecipient(seat.account().id);
        price.putInto(fill.price());
        Decimals.put(fill.unfilled(), 0, 0);
        Decimals.put(fill.recipientFee(), 0, 0);
        CidCarrier.writeNoCid(fill.buffer(), fill.offset() + FillEncoder.cidEncodingOffset());
    }

    public void row(Order order) {
        describe(
                order,
                events.start(row, owner(order))
                        .expirationBlock(order.expirationBlock)
                        .order());
        Decimals.put(row.hold(), order.hold, order.heldBalance().denom.decimals);
    }

    private FillEncoder startFill(Seat seat, Side side, FillRole role, long quantity, long fee, long quoteChange) {
        Market market = seat.market;
        events.start(fill, seat.account().id).market(market.id).side(side).role(role);
        seat.subaccount.putInto(fill.subaccount());
        Decimals.put(fill.quantity(), quantity, market.quantityDecimals);
        Decimals.put(fill.fee(), fee, market.quote.decimals);
        Decimals.put(fill.quoteChange(), quoteChange, market.quote.decimals);
        return fill;
    }

    private static void describe(Order order, LiveOrderFieldsEncoder target) {
        Market market = order.market();
        target.orderId(order.id)
                .market(market.id)
                .side(order.side())
                .type(order.type)
                .stage(order.stage)
                .nonce(Integer.toUnsignedLong(order.nonce))
                .feeRecipient(order.feeRecipient.id);
        order.seat.subaccount.putInto(target.subaccount());
        Decimals.put(target.price(), order.price, market.priceDecimals);
        Decimals.put(target.unfilled(), order.unfilled, market.quantityDecimals);
        order.describe(target);
        order.writeCid(target.buffer(), target.offset() + LiveOrderFieldsEncoder.cidEncodingOffset());
    }

    private static int owner(Order order) {
        return order.seat.account().id;
    }
}
