package io.uncross.client;

import io.uncross.client.OrderUpdate.OrderStatus;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AccountUpdateDecoder;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.protocol.sbe.PositionDeleveragedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedV1Decoder;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.protocol.sbe.PositionUpdateV1Decoder;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Gathers the SBE events of one command into a {@link Report}. */
final class ReportDecoder {
    private final Directory directory;
    private final ResultDecoder results;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final List<AccountEvent> events = new ArrayList<>();

    ReportDecoder(Directory directory) {
        this.directory = directory;
        results = new ResultDecoder(directory);
    }

    void add(DirectBuffer buffer, int offset) {
        switch (Templates.templateId(buffer, offset)) {
            case OrderAcceptedDecoder.TEMPLATE_ID ->
                onAccepted(new OrderAcceptedDecoder().wrapAndApplyHeader(buffer, offset, header));
            case OrderCancelledDecoder.TEMPLATE_ID ->
                onCancelled(new OrderCancelledDecoder().wrapAndApplyHeader(buffer, offset, header));
            case OrderTriggeredDecoder.TEMPLATE_ID ->
                onTriggered(new OrderTriggeredDecoder().wrapAndApplyHeader(buffer, offset, header));
            case OrderReducedDecoder.TEMPLATE_ID ->
                onReduced(new OrderReducedDecoder().wrapAndApplyHeader(buffer, offset, header));
            case AccountUpdateDecoder.TEMPLATE_ID ->
                onAccount(new AccountUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case FillDecoder.TEMPLATE_ID -> onFill(results.fill(buffer, offset));
            case BalanceUpdateDecoder.TEMPLATE_ID ->
                events.add(results.balance(new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header)));
            case PositionUpdateDecoder.TEMPLATE_ID ->
                events.add(results.position(new PositionUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header)));
            case PositionLiquidatedDecoder.TEMPLATE_ID ->
                onLiquidated(new PositionLiquidatedV1Decoder().wrapAndApplyHeader(buffer, offset, header));
            case PositionDeleveragedDecoder.TEMPLATE_ID ->
                onDeleveraged(new PositionDeleveragedDecoder().wrapAndApplyHeader(buffer, offset, header));
            case MarginModeUpdateDecoder.TEMPLATE_ID ->
                onMarginMode(new MarginModeUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {
                // Such as a posting, whose outcome the balances show.
            }
        }
    }

    /** Gives what has been gathered, if anything, and starts anew. */
    Optional<Report> finish(long position) {
        List<AccountEvent> gathered = List.copyOf(events);
        events.clear();
        return gathered.isEmpty() ? Optional.empty() : Optional.of(new Report(position, gathered));
    }

    private void onAccepted(OrderAcceptedDecoder event) {
        LiveOrder order =
                results.order(event.order(), Objects.requireNonNullElse(directory.orderHash(event.order()), ""));
        if (event.replacedId() != 0) {
            events.add(new OrderUpdate(
                    OrderStatus.REPLACED,
                    event.replacedId(),
                    order.cid(),
                    order.subaccount(),
                    order.market(),
                    BigDecimal.ZERO,
                    null,
                    null,
                    order.id(),
                    ErrorCode.NONE));
        }
        events.add(new OrderUpdate(
                OrderStatus.ACCEPTED,
                order.id(),
                order.cid(),
                order.subaccount(),
                order.market(),
                order.unfilled(),
                order,
                null,
                0,
                ErrorCode.NONE));
    }

    private void onCancelled(OrderCancelledDecoder event) {
        events.add(update(
                OrderStatus.CANCELLED,
                event.orderId(),
                event.cid(),
                event.subaccount().number(),
                directory.ticker(event.market()),
                BigDecimals.of(event.unfilled()),
                event.reason()));
    }

    private void onReduced(OrderReducedDecoder event) {
        events.add(update(
                OrderStatus.REDUCED,
                event.orderId(),
                event.cid(),
                event.subaccount().number(),
                directory.ticker(event.market()),
                BigDecimals.of(event.unfilled()),
                null));
    }

    private void onAccount(AccountUpdateDecoder event) {
        boolean hasTimer = event.cancelAt() != AccountUpdateDecoder.cancelAtNullValue();
        events.add(new AccountStatus(
                event.suspended() == Bool.TRUE, hasTimer ? Instant.ofEpochSecond(event.cancelAt()) : null));
    }

    private void onTriggered(OrderTriggeredDecoder event) {
        OrderStatus status = event.error() == ErrorCode.NONE ? OrderStatus.TRIGGERED : OrderStatus.TRIGGER_FAILED;
        events.add(new OrderUpdate(
                status,
                event.orderId(),
                event.cid(),
                event.subaccount().number(),
                directory.ticker(event.market()),
                BigDecimal.ZERO,
                null,
                null,
                event.newOrderId(),
                event.error()));
    }

    /** A settlement or a deleveraging has no order behind its fill. */
    private void onFill(Fill fill) {
        events.add(fill);
        if (fill.orderId() != 0) {
            OrderStatus status = fill.unfilled().signum() == 0 ? OrderStatus.FILLED : OrderStatus.PARTLY_FILLED;
            events.add(update(
                    status, fill.orderId(), fill.cid(), fill.subaccount(), fill.market(), fill.unfilled(), null));
        }
    }

    private void onLiquidated(PositionLiquidatedV1Decoder event) {
        BigDecimal fee = BigDecimals.orNull(event.fee());
        events.add(new LiquidationReport(
                event.subaccount().number(),
                directory.ticker(event.market()),
                BigDecimals.of(event.quantity()),
                BigDecimals.of(event.price()),
                BigDecimals.of(event.payout()),
                fee != null,
                fee == null ? BigDecimal.ZERO : fee));
    }

    private void onDeleveraged(PositionDeleveragedDecoder event) {
        events.add(new DeleveragingReport(
                event.subaccount().number(),
                directory.ticker(event.market()),
                BigDecimals.of(event.quantity()),
                BigDecimals.of(event.price()),
                BigDecimals.of(event.payout()),
                event.bankrupt() == Bool.TRUE));
    }

    private void onMarginMode(MarginModeUpdateDecoder event) {
        events.add(new MarginModeChange(event.subaccount().number(), event.mode()));
    }

    /** A step that leads to no new order. */
    private static OrderUpdate update(
            OrderStatus status,
            long orderId,
            String cid,
            long subaccount,
            String market,
            BigDecimal unfilled,
            @Nullable CancelReason reason) {
        return new OrderUpdate(status, orderId, cid, subaccount, market, unfilled, null, reason, 0, ErrorCode.NONE);
    }
}
