package io.uncross.replay.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.OpenAccountDecoder;
import io.uncross.protocol.sbe.PayOutDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.OperatorKeys;
import io.uncross.replay.TextForms;
import java.io.ByteArrayOutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Counts what the operator sent, by op and key, and keeps the latest commands that were not routine. */
final class OperatorActions implements EventContext.Observer {
    private static final Set<Integer> ROUTINE = Set.of(
            FundDecoder.TEMPLATE_ID,
            PayOutDecoder.TEMPLATE_ID,
            OpenAccountDecoder.TEMPLATE_ID,
            RelayPriceDecoder.TEMPLATE_ID,
            RelayProviderPriceDecoder.TEMPLATE_ID);
    private static final int MAX_TEXT_LENGTH = 400;
    private static final int KEY_DIGITS = 8;

    /** The commands of one op and key. */
    private record ActionKind(String op, String key) {}

    final LatestEntries log = new LatestEntries();
    private final OperatorKeys keys = new OperatorKeys();
    private final Map<ActionKind, AuditPage.ActionRow> counts =
            new TreeMap<>(Comparator.comparing(ActionKind::op).thenComparing(ActionKind::key));
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final EventContext context;
    private final MessageWriter writer;
    private @Nullable ActionKind current;
    private String text = "";

    OperatorActions(EventContext context) {
        this.context = context;
        writer = new MessageWriter(context.names(), line);
    }

    List<AuditPage.ActionRow> rows() {
        return List.copyOf(counts.values());
    }

    void beforeCommand(Replay replay) {
        current = null;
        if (Templates.sender(replay.buffer(), replay.offset()) != Templates.OPERATOR) {
            return;
        }
        JournalCommand command = JournalCommand.at(replay.buffer(), replay.offset());
        if (command.isBlockBoundary() || Schema.get().op(command.op()) == null) {
            return;
        }
        boolean forAccount = command.sender() != Templates.OPERATOR;
        OperatorKeys.SendingKey key = keys.beforeCommand(replay);
        current = new ActionKind(
                command.op() + (forAccount ? ", for an account" : ""),
                key == null
                        ? ""
                        : key.publicKey().substring(0, KEY_DIGITS) + "… (" + TextForms.word(key.scope()) + ")");
        text = forAccount || ROUTINE.contains(command.template()) ? "" : render(replay.buffer(), command.offset());
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        keys.onEvent(template, buffer, offset);
        if (template == RequestRepeatedDecoder.TEMPLATE_ID) {
            current = null;
        } else if (current != null
                && (template == AcceptedDecoder.TEMPLATE_ID || template == RefusedDecoder.TEMPLATE_ID)) {
            int accepted = template == AcceptedDecoder.TEMPLATE_ID ? 1 : 0;
            counts.merge(
                    current,
                    new AuditPage.ActionRow(
                            current.op,
                            current.key,
                            accepted,
                            1 - accepted,
                            TextForms.utc(context.block(), context.time())),
                    (earlier, next) -> new AuditPage.ActionRow(
                            next.op(),
                            next.key(),
                            earlier.accepted() + next.accepted(),
                            earlier.refused() + next.refused(),
                            next.lastUtc()));
            if (accepted == 1 && !text.isEmpty()) {
                log.add(context, current.key, text);
            }
        }
    }

    private String render(DirectBuffer buffer, int offset) {
        line.reset();
        writer.write(buffer, offset);
        writer.flush();
        String json = line.toString(UTF_8).strip();
        return json.length() <= MAX_TEXT_LENGTH ? json : json.substring(0, MAX_TEXT_LENGTH) + "…";
    }
}
