package io.uncross.replay.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionEncoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.RulesVersions;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.protocol.text.TextCommand;
import io.uncross.replay.EventContext;
import io.uncross.replay.OperatorKeys;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashSet;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a journal as text. A command file knows no sessions, so a request is taken out of its envelope, and the end of
 * a session is written as the cancelling that it caused. What must not take effect when the file is run is a comment.
 */
public final class JournalExport {
    private final History history;
    private final Progress progress;
    private final long last;
    private final OutputStream out;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context = new EventContext();
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final MessageWriter lineWriter = new MessageWriter(context.names(), line);
    private final CommandEncoder encoder = new CommandEncoder(context.names());
    private final OperatorKeys operatorKeys = new OperatorKeys();
    private final RequestDecoder request = new RequestDecoder();
    private final UnsafeBuffer command = new UnsafeBuffer();

    // What the events of the current command have shown.
    private final Set<Integer> lostOrders = new LinkedHashSet<>();
    private ErrorCode error = ErrorCode.NONE;
    private boolean repeated;

    private OperatorKeys.@Nullable SendingKey key;

    /** It goes up to a sequence, or to the end of the journal if that comes first. */
    public JournalExport(History history, long upTo, Progress progress, OutputStream out) throws IOException {
        this.history = history;
        this.progress = progress;
        this.out = out;
        last = Math.min(upTo, history.extent().sequence());
        context.addObserver(operatorKeys);
    }

    /** Every event, led by the sequence of its command, and by the key that sent it if that is the operator's. */
    public void writeEvents() throws IOException {
        MessageWriter writer = new MessageWriter(context.names(), out);
        context.addObserver((template, buffer, offset) -> {
            if (key == null) {
                writer.write(context.sequence(), buffer, offset);
            } else {
                writer.write(context.sequence(), key.publicKey(), buffer, offset);
            }
        });
        try {
            context.play(history, last, progress, replay -> {
                key = operatorKeys.beforeCommand(replay);
                context.apply(replay);
            });
        } finally {
            writer.flush();
        }
    }

    /** A command file that leads to the same state. Its first line asks for the rules that the journal began with. */
    public void writeCommands() throws IOException {
        context.addObserver(this::onEvent);
        try {
            writeFirstRules();
            context.play(history, last, progress, this::writeCommand);
        } finally {
            out.flush();
        }
    }

    private void writeFirstRules() throws IOException {
        try (Replay start = history.fromStart(0)) {
            long rulesVersion = start.replica().rulesVersion();
            out.write(("{\"op\":\"require_rules_version\",\"rules_version\":" + rulesVersion + "}\n").getBytes(UTF_8));
        }
    }

    private void writeCommand(Replay replay) throws IOException {
        writeKey(replay);
        command.wrap(replay.buffer(), replay.offset(), replay.length());
        boolean enveloped = Templates.templateId(command, 0) == RequestDecoder.TEMPLATE_ID;
        if (enveloped) {
            request.wrapAndApplyHeader(replay.buffer(), replay.offset(), header).wrapCommand(command);
        }
        int template = Templates.templateId(command, 0);
        MessageType type = Schema.get().message(template);
        boolean isOp = type != null && Schema.get().op(type.name()) != null && !isOfSession(template);
        render(command);
        lostOrders.clear();
        error = ErrorCode.NONE;
        repeated = false;

        boolean accepted = context.apply(replay);

        long rules = RulesVersions.askedByOperator(replay.buffer(), replay.offset());
        if (error == ErrorCode.INVALID_COMMAND && rules > replay.replica().rulesVersion()) {
            // Text has no header, so a release with those rules would accept it. None accepts a negative version.
            command.wrap(raiseRules(-rules));
            render(command);
        }

        // A session's key may lack a right that the sender of the bare command has.
        boolean refusedAgain = !accepted && isOp && !(enveloped && error == ErrorCode.UNAUTHORIZED) && readsBack();
        if (repeated) {
            out.write("# repeated: ".getBytes(UTF_8));
        } else if (!accepted && !refusedAgain) {
            out.write(("# " + TextForms.word(error) + ": ").getBytes(UTF_8));
        }
        if (isOp || !accepted) {
            line.writeTo(out);
        }
        if (!isOp || template == RevokeKeyDecoder.TEMPLATE_ID || template == RegisterKeyDecoder.TEMPLATE_ID) {
            for (int account : lostOrders) {
                render(cancelAllOrders(account));
                line.writeTo(out);
            }
        }
    }

    private void writeKey(Replay replay) throws IOException {
        key = operatorKeys.beforeCommand(replay);
        if (key != null) {
            out.write(("# key " + key.publicKey() + " (" + TextForms.word(key.scope()) + ") sent:\n").getBytes(UTF_8));
        }
    }

    private static boolean isOfSession(int template) {
        return template == OpenStreamDecoder.TEMPLATE_ID
                || template == CloseStreamDecoder.TEMPLATE_ID
                || template == SuspendStreamsDecoder.TEMPLATE_ID;
    }

    private void render(DirectBuffer message) {
        line.reset();
        lineWriter.write(message, 0);
        lineWriter.flush();
    }

    /** A program can send what no text spells, and what is read back in its place might be accepted. */
    private boolean readsBack() {
        try {
            int length = encoder.encode(TextCommand.parse(line.toString(UTF_8)));
            return length == command.capacity() && new UnsafeBuffer(encoder.buffer(), 0, length).equals(command);
        } catch (UncrossException unreadable) {
            return false;
        }
    }

    private void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case RequestRepeatedDecoder.TEMPLATE_ID -> repeated = true;
            case RefusedDecoder.TEMPLATE_ID ->
                error = new RefusedDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .error();
            case OrderCancelledDecoder.TEMPLATE_ID ->
                lostOrders.add(new OrderCancelledDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .subaccount()
                        .account());
            default -> {}
        }
    }

    private static DirectBuffer raiseRules(long version) {
        UnsafeBuffer buffer =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + RaiseRulesVersionEncoder.BLOCK_LENGTH]);
        new RaiseRulesVersionEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR)
                .rulesVersion(version);
        return buffer;
    }

    private static DirectBuffer cancelAllOrders(int account) {
        UnsafeBuffer buffer =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + CancelAllOrdersEncoder.BLOCK_LENGTH]);
        new CancelAllOrdersEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(account);
        return buffer;
    }
}
