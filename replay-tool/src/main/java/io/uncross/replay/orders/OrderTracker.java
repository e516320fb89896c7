package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedV1Decoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.OrderRestedDecoder;
import io.uncross.protocol.sbe.OrderRowV1Decoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.replay.EventContext;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps the live orders of a replay. An observer that was added before it sees each order as it was before the event. */
final class OrderTracker implements EventContext.Observer {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedV1Decoder accepted = new OrderAcceptedV1Decoder();
    private final OrderRestedDecoder rested = new OrderRestedDecoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final Long2ObjectHashMap<TrackedOrder> orders = new Long2ObjectHashMap<>();

    @Nullable
    TrackedOrder find(long id) {
        return orders.get(id);
    }

    /** In no order. */
    Stream<TrackedOrder> all() {
        return orders.values().stream();
    }

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        if (template == OrderRowV1Decoder.TEMPLATE_ID) {
            OrderRowV1Decoder row = new OrderRowV1Decoder().wrapAndApplyHeader(buffer, offset, header);
            put(TrackedOrder.of(row.order(), row.timeInForce()));
        }
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case OrderAcceptedV1Decoder.TEMPLATE_ID -> {
                orders.remove(
                        accepted.wrapAndApplyHeader(buffer, offset, header).replacedId());
                put(TrackedOrder.of(accepted.order(), accepted.timeInForce()));
            }
            case OrderRestedDecoder.TEMPLATE_ID ->
                update(rested.wrapAndApplyHeader(buffer, offset, header).orderId(), true, rested.unfilled());
            case FillDecoder.TEMPLATE_ID ->
                update(fill.wrapAndApplyHeader(buffer, offset, header).orderId(), false, fill.unfilled());
            case OrderReducedDecoder.TEMPLATE_ID -> {
                var reduced = new OrderReducedDecoder().wrapAndApplyHeader(buffer, offset, header);
                update(reduced.orderId(), false, reduced.unfilled());
            }
            case OrderCancelledDecoder.TEMPLATE_ID ->
                orders.remove(
                        cancelled.wrapAndApplyHeader(buffer, offset, header).orderId());
            case OrderTriggeredDecoder.TEMPLATE_ID ->
                orders.remove(new OrderTriggeredDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .orderId());
            default -> {}
        }
    }

    private void update(long id, boolean rests, DecimalDecoder unfilled) {
        TrackedOrder order = orders.get(id);
        if (unfilled.mantissa() == 0) {
            orders.remove(id);
        } else if (order != null) {
            put(order.with(rests ? OrderStage.RESTING : order.stage(), toBigDecimal(unfilled)));
        }
    }

    private void put(TrackedOrder order) {
        orders.put(order.id(), order);
    }
}
