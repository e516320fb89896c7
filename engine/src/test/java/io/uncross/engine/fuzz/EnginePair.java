package io.uncross.engine.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.schema.MessageValidator;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.agrona.DirectBuffer;

/**
 * Two engines. The first gets every message. The second gets only the commands that the first accepted, and by way of
 * their text form. They end in the same state only if a refusal changes nothing and an export loses nothing.
 */
final class EnginePair {
    static final MessageValidator VALIDATOR = new MessageValidator();

    private static final TextCommand END_BLOCK = TextCommand.parse("{\"op\":\"end_block\"}");

    private static final TextCommand CERTAIN_REFUSAL =
            TextCommand.parse("{\"op\":\"open_account\",\"account\":\"operator\"}");

    private final EventLog events = new EventLog();
    private final Engine first = new Engine(events);
    private final Engine second = new Engine(events);
    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final MessageWriter writer = new MessageWriter(directory, text);
    private int lastEvent;

    void apply(DirectBuffer buffer, int offset, EventLog.Reader reader) {
        int templateId = Templates.templateId(buffer, offset);
        boolean envelope = Templates.isEnvelope(templateId); // It has no text form, and counts even if refused.
        if (!envelope) {
            text.reset();
            writer.write(buffer, offset);
            writer.flush();
            assertThat(encoder.encode(TextCommand.parse(text.toString(UTF_8)))).isPositive();
        }
        boolean accepted = first.apply(buffer, offset);
        lastEvent = 0;
        events.drain((audience, event, at, length) -> {
            assertThat(VALIDATOR.isWellFormed(event, at, length))
                    .as("an event of %s", text)
                    .isTrue();
            lastEvent = Templates.templateId(event, at);
            directory.onEvent(event, at);
            reader.onEvent(audience, event, at, length);
        });
        assertThat(lastEvent).isEqualTo(accepted ? AcceptedDecoder.TEMPLATE_ID : RefusedDecoder.TEMPLATE_ID);
        if (envelope) {
            second.apply(buffer, offset);
        } else if (accepted && Templates.isCommand(templateId)) {
            assertThat(second.apply(encoder.buffer(), 0))
                    .as("accepted again: %s", text)
                    .isTrue();
        } else if (Templates.isCommand(templateId)) {
            // A reference keeps the sequence of its command, so the second counts a refusal too.
            encoder.encode(CERTAIN_REFUSAL);
            second.apply(encoder.buffer(), 0);
        }
        events.clear();
        if (accepted && templateId == EndBlockDecoder.TEMPLATE_ID) {
            assertThat(first.audit()).isEmpty();
        }
    }

    void finish() {
        if (first.blockOpen()) {
            encoder.encode(END_BLOCK);
            assertThat(first.apply(encoder.buffer(), 0) && second.apply(encoder.buffer(), 0))
                    .isTrue();
        }
        assertThat(first.audit()).isEmpty();
        assertThat(snapshot(first))
                .as("the state, without the refused commands")
                .isEqualTo(snapshot(second));
    }

    private static byte[] snapshot(Engine engine) {
        try (ByteArrayOutputStream out = new ByteArrayOutputStream()) {
            engine.writeSnapshot(out);
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
