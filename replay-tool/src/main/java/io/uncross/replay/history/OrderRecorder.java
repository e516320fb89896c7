package io.uncross.replay.history;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedV1Decoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.replay.EventContext;
import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Keeps the table of orders. Most orders end before their rows are written, and then cost no update. */
final class OrderRecorder implements EventContext.Observer {
    /** What has happened to an order since its row was written. */
    private static final class OrderChange {
        BigDecimal moreFilled = BigDecimal.ZERO;

        @Nullable
        BigDecimal unfilled;

        String status = OPEN;
        String reason = "";
        long successorId;
        long endTime;
    }

    private static final String OPEN = "open";

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedV1Decoder accepted = new OrderAcceptedV1Decoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final Map<Long, OrderChange> changes = new TreeMap<>();
    private final EventContext context;
    private final RowAppender<OrderRecord> orders;
    private final PreparedStatement selectFilled;
    private final PreparedStatement update;

    OrderRecorder(Connection connection, EventContext context) throws SQLException {
        this.context = context;
        orders = new RowAppender<>(connection, OrderRecord.TABLE);
        selectFilled = connection.prepareStatement("SELECT filled FROM orders WHERE id = ?");
        update = connection.prepareStatement(
                "UPDATE orders SET filled = coalesce(?, filled), unfilled = coalesce(?, unfilled),"
                        + " status = ?, reason = ?, successor_id = ?, end_time = ? WHERE id = ?");
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case OrderAcceptedV1Decoder.TEMPLATE_ID -> {
                LiveOrderFieldsDecoder order =
                        accepted.wrapAndApplyHeader(buffer, offset, header).order();
                add(order);
                if (accepted.replacedId() != 0) {
                    end(accepted.replacedId(), "replaced", "", order.orderId());
                }
            }
            case OrderCancelledDecoder.TEMPLATE_ID -> {
                cancelled.wrapAndApplyHeader(buffer, offset, header);
                resize(cancelled.orderId(), BigDecimal.ZERO, toBigDecimal(cancelled.unfilled()));
                end(cancelled.orderId(), "cancelled", TextForms.word(cancelled.reason()), 0);
            }
            case OrderTriggeredDecoder.TEMPLATE_ID -> {
                var triggered = new OrderTriggeredDecoder().wrapAndApplyHeader(buffer, offset, header);
                boolean failed = triggered.error() != ErrorCode.NONE;
                end(
                        triggered.orderId(),
                        "triggered",
                        failed ? TextForms.word(triggered.error()) : "",
                        triggered.newOrderId());
            }
            case FillDecoder.TEMPLATE_ID -> onFill(fill.wrapAndApplyHeader(buffer, offset, header));
            case OrderReducedDecoder.TEMPLATE_ID -> {
                var reduced = new OrderReducedDecoder().wrapAndApplyHeader(buffer, offset, header);
                resize(reduced.orderId(), BigDecimal.ZERO, toBigDecimal(reduced.unfilled()));
            }
            default -> {}
        }
    }

    long count() {
        return orders.nextId() - 1;
    }

    void writeAllBut(int newest) throws SQLException {
        for (Map.Entry<Long, OrderChange> entry : changes.entrySet()) {
            write(entry.getKey(), entry.getValue());
        }
        changes.clear();
        orders.writeAllBut(newest);
    }

    void writeAll() throws SQLException {
        writeAllBut(0);
        orders.writeAll();
    }

    private void add(LiveOrderFieldsDecoder order) {
        Directory names = context.names();
        int owner = order.subaccount().account();
        orders.add(new OrderRecord(
                order.orderId(),
                BlockMoment.of(context),
                names.ticker(order.market()),
                names.accountName(owner),
                names.subaccountName(owner, order.subaccount().number()),
                order.cid(),
                TextForms.word(order.side()),
                TextForms.typeOf(order, accepted.timeInForce()),
                toBigDecimal(order.price()),
                toBigDecimal(order.quantity()),
                toBigDecimal(order.margin()),
                toBigDecimal(order.triggerPrice()),
                BigDecimal.ZERO,
                toBigDecimal(order.unfilled()),
                OPEN,
                "",
                0,
                0));
    }

    /** A settlement or a deleveraging closes a position with no order. */
    private void onFill(FillDecoder event) {
        if (event.orderId() != 0) {
            resize(event.orderId(), toBigDecimal(event.quantity()), toBigDecimal(event.unfilled()));
            if (event.unfilled().mantissa() == 0) {
                end(event.orderId(), "filled", "", 0);
            }
        }
    }

    private void resize(long id, BigDecimal moreFilled, BigDecimal unfilled) {
        if (!orders.changeIfWaiting(
                id, order -> order.withQuantities(order.filled().add(moreFilled), unfilled))) {
            OrderChange change = changeOf(id);
            change.moreFilled = change.moreFilled.add(moreFilled);
            change.unfilled = unfilled;
        }
    }

    private void end(long id, String status, String reason, long successorId) {
        if (!orders.changeIfWaiting(id, order -> order.ended(status, reason, successorId, context.time()))) {
            OrderChange change = changeOf(id);
            change.status = status;
            change.reason = reason;
            change.successorId = successorId;
            change.endTime = context.time();
        }
    }

    private OrderChange changeOf(long id) {
        return changes.computeIfAbsent(id, unused -> new OrderChange());
    }

    private void write(long id, OrderChange change) throws SQLException {
        update.setString(
                1,
                change.moreFilled.signum() == 0
                        ? null
                        : TextForms.plain(storedFilled(id).add(change.moreFilled)));
        update.setString(2, change.unfilled == null ? null : TextForms.plain(change.unfilled));
        update.setString(3, change.status);
        update.setString(4, change.reason);
        update.setLong(5, change.successorId);
        update.setLong(6, change.endTime);
        update.setLong(7, id);
        update.executeUpdate();
    }

    private BigDecimal storedFilled(long id) throws SQLException {
        selectFilled.setLong(1, id);
        try (ResultSet row = selectFilled.executeQuery()) {
            if (!row.next()) {
                throw new SQLException("order " + id + " has been deleted");
            }
            return new RowCells(row).amount();
        }
    }
}
