package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.FillV1Decoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedV1Decoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.OrderRestedDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import io.uncross.protocol.schema.Field;
import io.uncross.replay.CommandPart;
import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.OperatorKeys;
import io.uncross.replay.Progress;
import io.uncross.replay.RefusalReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells what happened to an order, step by step, and follows it through replacements and its trigger. It holds only the
 * orders that are live, so each step is handed on as it is found.
 */
public final class OrderLife {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedV1Decoder accepted = new OrderAcceptedV1Decoder();
    private final OrderRestedDecoder rested = new OrderRestedDecoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillV1Decoder fill = new FillV1Decoder();
    private final EventContext context = new EventContext();
    private final OrderTracker tracker = new OrderTracker();
    private final RefusalReader refusals = new RefusalReader();
    private final OperatorKeys keys = new OperatorKeys();

    /** The ids of the live orders that are asked for. */
    private final LongHashSet followed = new LongHashSet();

    private final OrderSelector selector;
    private final StepWriter steps;
    private StepWriter.@Nullable Cause cause;
    private boolean found;
    private boolean everFollowed;

    public OrderLife(OrderSelector selector, Consumer<OrderStep> listener) {
        this.selector = selector;
        steps = new StepWriter(context, step -> {
            found = true;
            listener.accept(step);
        });
        List.<EventContext.Observer>of(this::onEvent, tracker, refusals, keys).forEach(context::addObserver);
    }

    /** Returns the first sequence that was searched. That is 1, unless earlier commands are in an archive that was not given. */
    public long tell(History history, Progress progress) throws IOException {
        long end = history.extent().sequence();
        try (Replay replay = history.fromEarliest(end)) {
            long first = replay.replica().sequence() + 1;
            context.attachTo(replay.replica());
            live(order -> selector.matches(order, context.names())).forEach(order -> {
                follow(order);
                steps.alreadyOpen(order);
            });
            while (!(selector.namesOneOrder() && everFollowed && followed.isEmpty()) && replay.next()) {
                cause = new StepWriter.Cause(
                        JournalCommand.at(replay.buffer(), replay.offset()), keys.beforeCommand(replay));
                context.apply(replay);
                List<RefusalReader.RefusedPart> refused = refusals.take();
                if (!refused.isEmpty()) {
                    CommandPart.forEach(
                            replay.buffer(), replay.offset(), part -> onRefusals(refused, part, replay.buffer()));
                }
                progress.step(replay.sequence(), end);
            }
            live(order -> followed.contains(order.id())).forEach(steps::stillOpen);
            requireFound(first);
            return first;
        }
    }

    private void requireFound(long firstSearched) {
        if (found) {
            return;
        }
        if (!selector.account().isEmpty()) {
            context.requireAccount(selector.account());
        }
        throw UncrossException.unusable("the journal has no " + selector.describe()
                + (firstSearched == 1
                        ? ""
                        : " from sequence " + firstSearched
                                + " on; give --archive to search the commands before that"));
    }

    private void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == OrderAcceptedV1Decoder.TEMPLATE_ID) {
            onAccepted(accepted.wrapAndApplyHeader(buffer, offset, header));
        } else if (!followed.isEmpty()) {
            onChange(template, buffer, offset);
        }
    }

    private void onAccepted(OrderAcceptedV1Decoder event) {
        TrackedOrder order = TrackedOrder.of(event.order(), event.timeInForce());
        boolean isSuccessor = followed.remove(event.replacedId());
        if (isSuccessor) {
            steps.replaced(event.replacedId(), order.id(), cause());
        }
        if (isSuccessor || (!(selector.namesOneOrder() && everFollowed) && selector.matches(order, context.names()))) {
            start(order, toBigDecimal(event.order().triggerPrice()), event.replacedId());
        }
    }

    private void onChange(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case OrderRestedDecoder.TEMPLATE_ID -> {
                TrackedOrder order = tracker.find(
                        rested.wrapAndApplyHeader(buffer, offset, header).orderId());
                if (order != null && followed.contains(order.id()) && order.stage() != OrderStage.RESTING) {
                    tellTurn(order.with(OrderStage.RESTING, toBigDecimal(rested.unfilled())), 0);
                }
            }
            case FillV1Decoder.TEMPLATE_ID -> {
                long id = fill.wrapAndApplyHeader(buffer, offset, header).orderId();
                if (fill.unfilled().mantissa() == 0 ? followed.remove(id) : followed.contains(id)) {
                    steps.filled(fill);
                }
            }
            case OrderCancelledDecoder.TEMPLATE_ID -> {
                if (followed.remove(
                        cancelled.wrapAndApplyHeader(buffer, offset, header).orderId())) {
                    steps.cancelled(cancelled, cause());
                }
            }
            case OrderReducedDecoder.TEMPLATE_ID -> {
                var reduced = new OrderReducedDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (followed.contains(reduced.orderId())) {
                    steps.reduced(reduced, cause());
                }
            }
            case OrderTriggeredDecoder.TEMPLATE_ID ->
                onTriggered(new OrderTriggeredDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void onTriggered(OrderTriggeredDecoder event) {
        if (followed.remove(event.orderId())) {
            steps.triggered(event);
            TrackedOrder successor = tracker.find(event.newOrderId());
            if (successor != null && !followed.contains(successor.id())) {
                start(successor, BigDecimal.ZERO, 0);
            }
        }
    }

    /** Tells of a refused command or item that places, changes or cancels an order that is asked for. */
    private void onRefusals(List<RefusalReader.RefusedPart> refused, CommandPart part, DirectBuffer buffer) {
        Field cidField = part.layout().field("cid");
        Field subaccount = part.layout().field("subaccount");
        if (cidField == null || subaccount == null) {
            return;
        }
        Field idField = part.layout().field("order_id");
        long id = idField == null ? 0 : idField.getLong(buffer, part.offset());
        int owner = new SubaccountIdDecoder()
                .wrap(buffer, part.offset() + subaccount.offset())
                .account();
        String padded = buffer.getStringWithoutLengthUtf8(part.offset() + cidField.offset(), cidField.size()) + '\0';
        String cid = padded.substring(0, padded.indexOf('\0'));
        boolean isOfAccount = selector.account().isEmpty()
                || selector.account().equals(context.names().accountName(owner));
        long meant = followedOrder(id, owner, cid);
        if (meant != 0 || (isOfAccount && selector.matches(id, cid))) {
            refused.stream()
                    .filter(refusal -> refusal.covers(part.list(), part.index()))
                    .forEach(refusal -> steps.refused(idField == null ? 0 : meant, refusal, cause()));
        }
    }

    /** The id of the followed order that a command names, or 0. */
    private long followedOrder(long id, int owner, String cid) {
        for (long each : followed) {
            TrackedOrder order = tracker.find(each);
            if (each == id
                    || (order != null
                            && order.account() == owner
                            && !cid.isEmpty()
                            && order.cid().equals(cid))) {
                return each;
            }
        }
        return 0;
    }

    private void start(TrackedOrder order, BigDecimal triggerPrice, long replacedId) {
        follow(order);
        steps.accepted(order, triggerPrice, cause());
        if (order.stage() != OrderStage.CONDITIONAL && !tradesAtOnce(order)) {
            tellTurn(order, replacedId);
        }
    }

    /** Atomic orders and those of a liquidation do, as does a market order that a block's end has made. */
    private boolean tradesAtOnce(TrackedOrder order) {
        int template = cause().command().template();
        return order.type().equals("atomic")
                || template == LiquidatePositionDecoder.TEMPLATE_ID
                || (order.stage() == OrderStage.MARKET && template == EndBlockDecoder.TEMPLATE_ID);
    }

    private void follow(TrackedOrder order) {
        followed.add(order.id());
        everFollowed = true;
    }

    private void tellTurn(TrackedOrder order, long replacedId) {
        steps.queued(
                order,
                tracker.all()
                        .filter(other -> other.id() != replacedId && other.isAheadOf(order))
                        .toList());
    }

    private List<TrackedOrder> live(Predicate<TrackedOrder> filter) {
        return tracker.all()
                .filter(filter)
                .sorted(Comparator.comparingLong(TrackedOrder::id))
                .toList();
    }

    private StepWriter.Cause cause() {
        return Objects.requireNonNull(cause);
    }
}
