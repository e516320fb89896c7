package io.uncross.protocol.text;

import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.CancelAllOrdersDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MassCancelDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderReducedDecoder;
import io.uncross.protocol.sbe.PriceHeldDecoder;
import io.uncross.protocol.sbe.ProposalUpdateDecoder;
import io.uncross.protocol.sbe.ReduceOrderDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.sbe.StateDecoder;
import io.uncross.protocol.sbe.SuspendAccountDecoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.text.Json.Members;
import java.io.OutputStream;
import java.util.Objects;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the answer to each command as a JSON line, from the events that the command caused.
 *
 * <p>Call {@link #begin}, then give each event first to the directory and then to {@link #onEvent}, until that returns
 * true. An instance serves one thread.
 */
public final class AnswerWriter {
    private static final Members NOTHING = new Members();
    private static final String ERROR = "error";
    private static final String MESSAGE = "message";
    private static final String ORDER_ID = "order_id";
    private static final String UNFILLED = "unfilled";

    private final Directory directory;
    private final MessageDecoder decoder;
    private final RefusalMessages refusals;
    private final NearMatches nearMatches;
    private final JsonLines out;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();

    private @Nullable Request current;
    private @Nullable StateAnswer state;
    private Members answer = NOTHING;
    private Members explanation = NOTHING;
    private long cancelled;
    private long lastOrderId;
    private String lastOrderHash = "";

    /**
     * A command or query that is to be answered.
     *
     * @param text the request as it was written, which is asked for only to quote a value in a refusal
     */
    public record Request(MessageType type, long line, Supplier<TextCommand> text) {
        public static Request of(TextCommand command) {
            return new Request(command.type(), command.line(), () -> command);
        }
    }

    public AnswerWriter(Directory directory, OutputStream out) {
        this.directory = directory;
        this.decoder = new MessageDecoder(directory);
        this.refusals = new RefusalMessages(directory);
        this.nearMatches = new NearMatches(directory);
        this.out = new JsonLines(out);
    }

    /** The events that follow are those of this command, which must have been encoded without an error. */
    public void begin(TextCommand command) {
        begin(Request.of(command));
    }

    /** The same for a request that need not have come as text. */
    public void begin(Request command) {
        current = command;
        answer = head(command, true);
        explanation = NOTHING;
        lastOrderId = 0;
        cancelled = 0;
        int templateId = command.type().templateId();
        state = templateId == StateDecoder.TEMPLATE_ID ? new StateAnswer(answer) : null;
        if (state == null && Templates.isQuery(templateId) && templateId != RequireRulesVersionDecoder.TEMPLATE_ID) {
            answer.list("rows");
        }
        for (BlockLayout.Group group : command.type().body().groups()) {
            BatchAnswer.start(answer, group);
        }
    }

    /** Takes an event of the command. Returns true if it was the last, and the answer is written. */
    public boolean onEvent(DirectBuffer buffer, int offset) {
        Request command = Objects.requireNonNull(current, "an event came with no command begun");
        switch (Templates.templateId(buffer, offset)) {
            case AcceptedDecoder.TEMPLATE_ID -> {
                if (state != null) {
                    state.finish();
                } else if (countsCancels(command.type().templateId())) {
                    answer.put("cancelled_count", Json.number(cancelled));
                }
                return finish(answer);
            }
            case RefusedDecoder.TEMPLATE_ID -> {
                Members refusal = head(command, false).copy(decoder.decode(buffer, offset), ERROR);
                return finish(refusal.put(MESSAGE, message(command, refusal.text(ERROR))));
            }
            case ExplanationDecoder.TEMPLATE_ID -> explanation = decoder.decode(buffer, offset);
            default -> {
                if (Templates.isQuery(command.type().templateId())) {
                    onRow(buffer, offset);
                } else {
                    onEffect(command, buffer, offset);
                }
            }
        }
        return false;
    }

    /** Answers a command that {@link CommandEncoder#encode} found {@link CommandEncoder#TOO_LARGE}. */
    public void tooLarge(TextCommand command) {
        String message = "the command must have at most " + Templates.MAX_BATCH_ITEMS + " items in all its lists, and "
                + Templates.MAX_COMMAND_LENGTH + " bytes as a message; split it";
        out.writeLine(head(Request.of(command), false)
                .put(ERROR, Json.string("limit_exceeded"))
                .put(MESSAGE, Json.string(message)));
    }

    /** Passes on the answers that are buffered. The buffer also empties by itself when it is full. */
    public void flush() {
        out.flush();
    }

    private static Members head(Request command, boolean ok) {
        return new Members()
                .put("line", Json.number(command.line()))
                .put(TextCommand.OP, Json.string(command.type().name()))
                .put("ok", Json.bool(ok));
    }

    private boolean finish(Members line) {
        current = null;
        state = null;
        answer = NOTHING;
        out.writeLine(line);
        return true;
    }

    private Json message(Request command, String error) {
        Members reason = explanation;
        explanation = NOTHING;
        return Json.string(
                reason.members().isEmpty()
                        ? error.replace('_', ' ')
                        : refusals.message(command.text().get(), reason));
    }

    private void onRow(DirectBuffer buffer, int offset) {
        Members row = decoder.decodeWithIds(buffer, offset, new Members());
        if (state == null) {
            answer.list("rows").add(row);
        } else {
            state.add(Templates.templateId(buffer, offset), row);
        }
    }

    private void onEffect(Request command, DirectBuffer buffer, int offset) {
        switch (Templates.templateId(buffer, offset)) {
            case OrderAcceptedDecoder.TEMPLATE_ID -> onOrder(command, buffer, offset);
            case ItemResultDecoder.TEMPLATE_ID -> onItem(command, decoder.decode(buffer, offset));
            case FillDecoder.TEMPLATE_ID ->
                answer.list("trades").add(trade(decoder.decodeWithIds(buffer, offset, new Members())));
            case AccountOpenedDecoder.TEMPLATE_ID -> {
                if (command.type().templateId() == FundDecoder.TEMPLATE_ID) {
                    answer.put("opened", Json.bool(true));
                }
                nearMatches.noteAccount(decoder.decode(buffer, offset).text("account"), answer);
            }
            case DenomRegisteredDecoder.TEMPLATE_ID ->
                nearMatches.noteDenom(decoder.decode(buffer, offset).text("denom"), answer);
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                if (command.type().body().field("ticker") != null) {
                    nearMatches.noteMarket(decoder.decode(buffer, offset).text("ticker"), answer);
                }
            }
            case OrderCancelledDecoder.TEMPLATE_ID -> onCancel(command, buffer, offset);
            case OrderReducedDecoder.TEMPLATE_ID -> answer.copy(decoder.decode(buffer, offset), ORDER_ID, UNFILLED);
            case PriceHeldDecoder.TEMPLATE_ID -> answer.put("held", Json.bool(true));
            case ProposalUpdateDecoder.TEMPLATE_ID -> answer.copy(decoder.decode(buffer, offset), "proposal_id");
            default -> {}
        }
    }

    private static Members trade(Members fill) {
        return new Members()
                .copy(fill, ReservedKeys.MARKET, ReservedKeys.SUBACCOUNT)
                .put("cid", Json.string(fill.text("cid")))
                .copy(fill, "side", "price", "quantity", "fee", ORDER_ID, "role", "time", "fill_id");
    }

    /** The hash is taken now, since an order that fills at once is soon forgotten. */
    private void onOrder(Request command, DirectBuffer buffer, int offset) {
        BlockLayout body = command.type().body();
        boolean placesOneOrder = body.field("quantity") != null;
        if (placesOneOrder || !body.groups().isEmpty()) {
            lastOrderId =
                    accepted.wrapAndApplyHeader(buffer, offset, header).order().orderId();
            lastOrderHash = Objects.requireNonNullElse(directory.orderHash(lastOrderId), "");
        }
        if (placesOneOrder) {
            answer.put(ReservedKeys.ORDER_HASH, Json.string(lastOrderHash)).put(ORDER_ID, Json.number(lastOrderId));
        }
    }

    private void onCancel(Request command, DirectBuffer buffer, int offset) {
        cancelled++;
        if (command.type().templateId() == ReduceOrderDecoder.TEMPLATE_ID) {
            answer.copy(decoder.decode(buffer, offset), ORDER_ID).put(UNFILLED, Json.string("0"));
        }
    }

    /** The count is taken from the events, so that an old command needs no new one, which would change its digest. */
    private static boolean countsCancels(int templateId) {
        return templateId == CancelAllOrdersDecoder.TEMPLATE_ID
                || templateId == MassCancelDecoder.TEMPLATE_ID
                || templateId == SuspendAccountDecoder.TEMPLATE_ID;
    }

    private void onItem(Request command, Members item) {
        boolean ok = item.get(ERROR) == null;
        boolean placed = ok && item.text(ORDER_ID).equals(Long.toString(lastOrderId));
        for (BlockLayout.Group group : command.type().body().groups()) {
            if (group.name().equals(item.text("list"))) {
                BatchAnswer.add(answer, group, ok, placed ? lastOrderHash : "", placed ? lastOrderId : 0);
            }
        }
        if (!ok) {
            Members failure = new Members().copy(item, "list", "index", ERROR);
            answer.list("failures").add(failure.put(MESSAGE, message(command, item.text(ERROR))));
        }
    }
}
