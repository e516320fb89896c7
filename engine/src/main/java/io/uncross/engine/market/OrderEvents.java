package io.uncross.engine.market;

import static io.uncross.engine.events.EventFields.putDecimal;
import static io.uncross.engine.events.EventFields.putEnum;
import static io.uncross.engine.events.EventFields.putInt;
import static io.uncross.engine.events.EventFields.putLong;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.FillV1Encoder;
import io.uncross.protocol.sbe.LiveOrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderAcceptedEncoder;
import io.uncross.protocol.sbe.OrderAcceptedV1Encoder;
import io.uncross.protocol.sbe.OrderCancelledEncoder;
import io.uncross.protocol.sbe.OrderReducedEncoder;
import io.uncross.protocol.sbe.OrderRestedEncoder;
import io.uncross.protocol.sbe.OrderRowEncoder;
import io.uncross.protocol.sbe.OrderRowV1Encoder;
import io.uncross.protocol.sbe.OrderTriggeredEncoder;
import io.uncross.protocol.sbe.Side;

/** What the owner of an order hears of it. */
public final class OrderEvents {
    private final EventEncoder events;
    private final CurrentBlock block;
    private final OrderTriggeredEncoder triggered = new OrderTriggeredEncoder();
    private final OrderReducedEncoder reduced = new OrderReducedEncoder();
    private final OrderRowV1Encoder row = new OrderRowV1Encoder();

    public OrderEvents(EventEncoder events, CurrentBlock block) {
        this.block = block;
        this.events = events;
    }

    void accepted(WorkingOrder order, long replacedId) {
        int owner = order.account().ownerId;
        boolean hasLaterFields = hasLaterFields(order);
        int at = hasLaterFields
                ? events.open(
                        OrderAcceptedV1Encoder.TEMPLATE_ID,
                        OrderAcceptedV1Encoder.SCHEMA_VERSION,
                        OrderAcceptedV1Encoder.BLOCK_LENGTH,
                        owner,
                        0)
                : events.open(OrderAcceptedEncoder.TEMPLATE_ID, OrderAcceptedEncoder.BLOCK_LENGTH, owner);
        byte[] out = events.bytes();
        describe(order, out, at + OrderAcceptedEncoder.orderEncodingOffset());
        putLong(out, at + OrderAcceptedEncoder.replacedIdEncodingOffset(), replacedId);
        if (hasLaterFields) {
            describeLaterFields(order, out, at, at + OrderAcceptedV1Encoder.timeInForceEncodingOffset());
        }
    }

    void rested(WorkingOrder order) {
        int at = events.open(OrderRestedEncoder.TEMPLATE_ID, OrderRestedEncoder.BLOCK_LENGTH, order.account().ownerId);
        byte[] out = events.bytes();
        putLong(out, at + OrderRestedEncoder.orderIdEncodingOffset(), order.id());
        putDecimal(
                out,
                at + OrderRestedEncoder.unfilledEncodingOffset(),
                order.unfilled(),
                order.market().quantityDecimals());
    }

    void cancelled(WorkingOrder order, CancelReason reason) {
        MarketAccount account = order.account();
        int at = events.open(OrderCancelledEncoder.TEMPLATE_ID, OrderCancelledEncoder.BLOCK_LENGTH, account.ownerId);
        byte[] out = events.bytes();
        putLong(out, at + OrderCancelledEncoder.orderIdEncodingOffset(), order.id());
        account.putSubaccount(out, at + OrderCancelledEncoder.subaccountEncodingOffset());
        putInt(out, at + OrderCancelledEncoder.marketEncodingOffset(), account.market().id);
        putEnum(out, at + OrderCancelledEncoder.reasonEncodingOffset(), reason.value());
        putDecimal(
                out,
                at + OrderCancelledEncoder.unfilledEncodingOffset(),
                order.unfilled(),
                account.market().quantityDecimals());
        order.writeCid(out, at + OrderCancelledEncoder.cidEncodingOffset());
    }

    /** An older session gets no OrderReduced, so a message that it knows repeats what is left of the order. */
    void reduced(WorkingOrder order, long quantity) {
        ListedMarket market = order.market();
        events.start(reduced, order.account().ownerId).orderId(order.id()).market(market.id);
        order.account().subaccount.putInto(reduced.subaccount());
        Decimals.put(reduced.quantity(), quantity, market.quantityDecimals());
        Decimals.put(reduced.unfilled(), order.unfilled(), market.quantityDecimals());
        order.writeCid(events.bytes(), reduced.offset() + OrderReducedEncoder.cidEncodingOffset());
        if (order.isMaker()) {
            rested(order);
        } else {
            row(order);
        }
    }

    public void triggered(WorkingOrder order, long newOrderId, ErrorCode error) {
        events.start(triggered, order.account().ownerId)
                .orderId(order.id())
                .market(order.market().id)
                .newOrderId(newOrderId)
                .error(error);
        order.account().subaccount.putInto(triggered.subaccount());
        order.writeCid(events.bytes(), triggered.offset() + OrderTriggeredEncoder.cidEncodingOffset());
    }

    /** Reports what the round matched of an order, before that is counted as filled. */
    public void filled(WorkingOrder order, FillRole role, long price, long fee, long recipientFee, long quoteChange) {
        MarketAccount account = order.account();
        ListedMarket market = account.market();
        int at = events.open(
                FillV1Encoder.TEMPLATE_ID,
                FillV1Encoder.SCHEMA_VERSION,
                FillV1Encoder.BLOCK_LENGTH,
                account.ownerId,
                0);
        byte[] out = events.bytes();
        putLong(out, at + FillV1Encoder.orderIdEncodingOffset(), order.id());
        account.putSubaccount(out, at + FillV1Encoder.subaccountEncodingOffset());
        putInt(out, at + FillV1Encoder.marketEncodingOffset(), market.id);
        putEnum(out, at + FillV1Encoder.sideEncodingOffset(), order.side().value());
        putEnum(out, at + FillV1Encoder.roleEncodingOffset(), role.value());
        putDecimal(out, at + FillV1Encoder.priceEncodingOffset(), price, market.priceDecimals());
        putDecimal(out, at + FillV1Encoder.quantityEncodingOffset(), order.matched(), market.quantityDecimals());
        putDecimal(out, at + FillV1Encoder.unfilledEncodingOffset(), order.unmatched(), market.quantityDecimals());
        putDecimal(out, at + FillV1Encoder.feeEncodingOffset(), fee, market.quote.decimals);
        putDecimal(out, at + FillV1Encoder.quoteChangeEncodingOffset(), quoteChange, market.quote.decimals);
        putInt(out, at + FillV1Encoder.feeRecipientEncodingOffset(), order.feeRecipientId());
        putDecimal(out, at + FillV1Encoder.recipientFeeEncodingOffset(), recipientFee, market.quote.decimals);
        order.writeCid(out, at + FillV1Encoder.cidEncodingOffset());
        identifyFill(at);
    }

    /** Reports a position that a settlement closed. No order stands behind it. */
    public void settled(MarketAccount account, Side side, long quantity, FixedPoint price, long fee, long quoteChange) {
        closed(account, FillRole.SETTLEMENT, side, quantity, price, fee, quoteChange);
    }

    /** The same for what a deleveraging closed, at a price in the market's scale. */
    public void deleveraged(MarketAccount account, Side side, long quantity, long price, long quoteChange) {
        FixedPoint inQuote = new FixedPoint().set(price).shift(-account.market().priceDecimals());
        closed(account, FillRole.DELEVERAGING, side, quantity, inQuote, 0, quoteChange);
    }

    private void closed(
            MarketAccount account,
            FillRole role,
            Side side,
            long quantity,
            FixedPoint price,
            long fee,
            long quoteChange) {
        ListedMarket market = account.market();
        FillV1Encoder fill = events.start(new FillV1Encoder(), account.ownerId)
                .orderId(0)
                .market(market.id)
                .side(side)
                .role(role)
                .feeRecipient(account.ownerId)
                .cid("");
        account.subaccount.putInto(fill.subaccount());
        price.putInto(fill.price());
        Decimals.put(fill.quantity(), quantity, market.quantityDecimals());
        Decimals.put(fill.unfilled(), 0, 0);
        Decimals.put(fill.fee(), fee, market.quote.decimals);
        Decimals.put(fill.quoteChange(), quoteChange, market.quote.decimals);
        Decimals.put(fill.recipientFee(), 0, 0);
        identifyFill(fill.offset());
    }

    public void row(WorkingOrder order) {
        int owner = order.account().ownerId;
        if (hasLaterFields(order)) {
            events.start(row, owner);
        } else {
            events.startInFirstForm(row, OrderRowEncoder.BLOCK_LENGTH, owner);
        }
        int at = row.offset();
        describe(order, events.bytes(), at + OrderRowEncoder.orderEncodingOffset());
        Decimals.put(
                row.expirationBlock(order.expirationBlock()).hold(), order.hold, order.heldBalance().denom.decimals);
        if (hasLaterFields(order)) {
            describeLaterFields(order, events.bytes(), at, at + OrderRowV1Encoder.timeInForceEncodingOffset());
        }
    }

    private static boolean hasLaterFields(WorkingOrder order) {
        return order.hasOptions() || (order.extras != null && order.extras.sentPriceMantissa != 0);
    }

    /** Both messages start with the order and end with these fields. The hash needs the price that was sent. */
    private static void describeLaterFields(WorkingOrder order, byte[] out, int orderAt, int optionsAt) {
        int at = optionsAt - OrderAcceptedV1Encoder.timeInForceEncodingOffset();
        putEnum(out, optionsAt, order.timeInForce().value());
        putLong(
                out,
                at + OrderAcceptedV1Encoder.expiresAtEncodingOffset(),
                order.expiresAt() == 0 ? OrderAcceptedV1Encoder.expiresAtNullValue() : order.expiresAt());
        putEnum(
                out,
                at + OrderAcceptedV1Encoder.selfTradeEncodingOffset(),
                order.selfTrade().value());
        int worstPrice = at + OrderAcceptedV1Encoder.worstPriceEncodingOffset();
        OrderExtras extras = order.extras;
        if (extras == null || extras.sentPriceMantissa == 0) {
            putDecimal(out, worstPrice, Decimals.ABSENT, 0);
        } else {
            putDecimal(out, worstPrice, order.price(), order.market().priceDecimals());
            putDecimal(
                    out,
                    orderAt + LiveOrderFieldsEncoder.priceEncodingOffset(),
                    extras.sentPriceMantissa,
                    -extras.sentPriceExponent);
        }
    }

    private void identifyFill(int at) {
        byte[] out = events.bytes();
        putLong(out, at + FillV1Encoder.blockEncodingOffset(), block.height());
        putInt(out, at + FillV1Encoder.indexEncodingOffset(), block.nextFillIndex());
        putLong(out, at + FillV1Encoder.timeEncodingOffset(), block.now());
    }

    private static void describe(WorkingOrder order, byte[] out, int at) {
        ListedMarket market = order.market();
        putLong(out, at + LiveOrderFieldsEncoder.orderIdEncodingOffset(), order.id());
        order.account().putSubaccount(out, at + LiveOrderFieldsEncoder.subaccountEncodingOffset());
        putInt(out, at + LiveOrderFieldsEncoder.marketEncodingOffset(), market.id);
        putEnum(
                out,
                at + LiveOrderFieldsEncoder.sideEncodingOffset(),
                order.side().value());
        putEnum(
                out,
                at + LiveOrderFieldsEncoder.typeEncodingOffset(),
                order.type().value());
        putEnum(
                out,
                at + LiveOrderFieldsEncoder.stageEncodingOffset(),
                order.stage().value());
        putInt(out, at + LiveOrderFieldsEncoder.nonceEncodingOffset(), order.nonce);
        putInt(out, at + LiveOrderFieldsEncoder.feeRecipientEncodingOffset(), order.feeRecipientId());
        putDecimal(out, at + LiveOrderFieldsEncoder.priceEncodingOffset(), order.price(), market.priceDecimals());
        putDecimal(
                out,
                at + LiveOrderFieldsEncoder.quantityEncodingOffset(),
                order.quantityAsSent(),
                market.quantityDecimals());
        putDecimal(
                out, at + LiveOrderFieldsEncoder.unfilledEncodingOffset(), order.unfilled(), market.quantityDecimals());
        order.putMarginAsSent(out, at + LiveOrderFieldsEncoder.marginEncodingOffset());
        putDecimal(
                out,
                at + LiveOrderFieldsEncoder.triggerPriceEncodingOffset(),
                order.triggerMantissa(),
                -order.triggerExponent());
        order.writeCid(out, at + LiveOrderFieldsEncoder.cidEncodingOffset());
    }
}
