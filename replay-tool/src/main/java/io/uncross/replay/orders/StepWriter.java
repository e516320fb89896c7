package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;
import static io.uncross.replay.TextForms.plain;
import static io.uncross.replay.TextForms.word;

import io.uncross.protocol.FillIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillV1Decoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.OperatorKeys;
import io.uncross.replay.RefusalReader;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts the steps of an order's life into words. */
final class StepWriter {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

    private final EventContext context;
    private final Consumer<OrderStep> listener;

    /** Who sent the command that is being applied, and what it is. */
    record Cause(JournalCommand command, OperatorKeys.@Nullable SendingKey key) {}

    /** A step's facts. */
    private final class StepDraft {
        private final Map<String, String> facts = new LinkedHashMap<>();

        StepDraft with(String name, String value) {
            facts.put(name, value);
            return this;
        }

        StepDraft with(String name, BigDecimal amount) {
            return with(name, plain(amount));
        }

        /** The end of a block is the engine's own doing, whoever sent the command for it. */
        StepDraft by(Cause cause) {
            JournalCommand command = cause.command();
            boolean byEngine = command.isBlockBoundary() || Templates.isGatewayOnly(command.template());
            with("op", command.op()).with("by", byEngine ? "the exchange" : command.describeSender(context.names()));
            return cause.key() == null || byEngine
                    ? this
                    : with("key", cause.key().publicKey());
        }

        /** In the text, a name in braces stands for that fact. */
        void write(long orderId, String step, String text) {
            String worded = PLACEHOLDER
                    .matcher(facts.containsKey("key") ? text.replace("{by}", "{by} with the key {key}") : text)
                    .replaceAll(name -> Matcher.quoteReplacement(Objects.requireNonNull(facts.get(name.group(1)))));
            listener.accept(
                    new OrderStep(context.time(), context.block(), context.sequence(), orderId, step, worded, facts));
        }
    }

    StepWriter(EventContext context, Consumer<OrderStep> listener) {
        this.context = context;
        this.listener = listener;
    }

    void accepted(TrackedOrder order, BigDecimal triggerPrice, Cause cause) {
        StepDraft draft = terms(order)
                .by(cause)
                .with("order_hash", Objects.requireNonNullElse(context.names().orderHash(order.id()), ""));
        boolean waits = order.stage() == OrderStage.CONDITIONAL;
        (waits ? draft.with("trigger_price", triggerPrice) : draft)
                .write(
                        order.id(),
                        "accepted",
                        describe(order) + ", from {op} by {by}"
                                + (waits ? "; it waits for the mark price to reach {trigger_price}" : ""));
    }

    /** For an order that was accepted before the first command that can be read. */
    void alreadyOpen(TrackedOrder order) {
        terms(order).write(order.id(), "open", describe(order) + ", accepted before this");
    }

    void stillOpen(TrackedOrder order) {
        new StepDraft()
                .with("unfilled", order.unfilled())
                .write(order.id(), "open", "{unfilled} is still unfilled where the journal ends");
    }

    void refused(long orderId, RefusalReader.RefusedPart refusal, Cause cause) {
        new StepDraft()
                .by(cause)
                .with("error", refusal.error())
                .with("message", refusal.why())
                .write(orderId, "refused", "{op} by {by}: {error} ({message})");
    }

    /** Its turn, as it joins a queue. */
    void queued(TrackedOrder order, List<TrackedOrder> ahead) {
        String place = switch (order.stage()) {
            case RESTING -> "{unfilled} joins the book";
            case NEW -> "it waits for the auction";
            default -> "it waits for the market phase";
        };
        String turn = switch (ahead.size()) {
            case 0 -> "first in line";
            case 1 -> "behind 1 order for {quantity_ahead}";
            default -> "behind {orders_ahead} orders for {quantity_ahead}";
        };
        new StepDraft()
                .with("unfilled", order.unfilled())
                .with("orders_ahead", Integer.toString(ahead.size()))
                .with(
                        "quantity_ahead",
                        ahead.stream().map(TrackedOrder::unfilled).reduce(BigDecimal.ZERO, BigDecimal::add))
                .write(order.id(), order.stage() == OrderStage.RESTING ? "rested" : "queued", place + ", " + turn);
    }

    void filled(FillV1Decoder fill) {
        new StepDraft()
                .with("fill_id", FillIds.of(fill.block(), fill.index()))
                .with("quantity", toBigDecimal(fill.quantity()))
                .with("price", toBigDecimal(fill.price()))
                .with("role", word(fill.role()))
                .with("fee", toBigDecimal(fill.fee()))
                .with("unfilled", toBigDecimal(fill.unfilled()))
                .write(
                        fill.orderId(),
                        "filled",
                        "{quantity} at {price} as {role}, with a fee of {fee} (fill {fill_id}); "
                                + (fill.unfilled().mantissa() == 0 ? "nothing" : "{unfilled}") + " is left");
    }

    void reduced(OrderReducedDecoder event, Cause cause) {
        new StepDraft()
                .by(cause)
                .with("quantity", toBigDecimal(event.quantity()))
                .with("unfilled", toBigDecimal(event.unfilled()))
                .write(
                        event.orderId(),
                        "reduced",
                        "{quantity} is taken off in {op} by {by}; {unfilled} is left and keeps its turn");
    }

    void replaced(long orderId, long successor, Cause cause) {
        new StepDraft()
                .by(cause)
                .with("successor_id", Long.toString(successor))
                .write(orderId, "replaced", "order {successor_id} takes its place, in {op} by {by}");
    }

    void triggered(OrderTriggeredDecoder event) {
        if (event.error() == ErrorCode.NONE) {
            new StepDraft()
                    .with("successor_id", Long.toString(event.newOrderId()))
                    .write(
                            event.orderId(),
                            "triggered",
                            "the mark price reached its trigger, and it became order {successor_id}");
        } else {
            new StepDraft()
                    .with("error", word(event.error()))
                    .write(
                            event.orderId(),
                            "triggered",
                            "the mark price reached its trigger, but the order failed with {error}");
        }
    }

    void cancelled(OrderCancelledDecoder event, Cause cause) {
        new StepDraft()
                .by(cause)
                .with("reason", word(event.reason()))
                .with("unfilled", toBigDecimal(event.unfilled()))
                .write(
                        event.orderId(),
                        "cancelled",
                        "with {unfilled} unfilled, in {op} by {by}: {reason} (" + why(event.reason(), cause.command())
                                + ")");
    }

    private StepDraft terms(TrackedOrder order) {
        Directory names = context.names();
        return new StepDraft()
                .with("subaccount", names.subaccountName(order.account(), order.number()))
                .with("market", names.ticker(order.market()))
                .with("cid", order.cid())
                .with("side", word(order.side()))
                .with("type", order.type())
                .with("quantity", order.unfilled())
                .with("price", order.price());
    }

    private static String describe(TrackedOrder order) {
        return "{type} order of {subaccount} to {side} {quantity} {market} at {price}"
                + (order.cid().isEmpty() ? "" : ", cid \"{cid}\"");
    }

    private static String why(CancelReason reason, JournalCommand command) {
        return switch (reason) {
            case REQUESTED ->
                Templates.isGatewayOnly(command.template())
                        ? "its session ended, and had asked to cancel on disconnect"
                        : "the command asked for it";
            case EXPIRED -> "its expiration block or time came";
            case UNFILLED -> "it could not trade at once, and may not rest";
            case INVALID -> "it failed a check of margin, position or limits when its turn came";
            case DISPLACED -> "a newer order of the subaccount closes the same position first";
            case PRUNED -> "it is reduce-only, and the position had become too small for it";
            case SWEPT -> "it is conditional, and no position or order was left behind it";
            case LIQUIDATION -> "its subaccount was liquidated";
            case MARKET_CLOSED -> "the market was paused, halted or settled";
            case FEE_CHANGE -> "a fee rose, and its owner could not cover the larger hold";
            case SELF_TRADE -> "it would have traded with its own account";
            case RESTRICTED -> "the market's new trading mode does not allow it";
            case TIMER -> "the account's cancel_all_after timer ran out";
            case SUSPENDED -> "its account was suspended";
            case NULL_VAL -> "no reason is recorded";
        };
    }
}
