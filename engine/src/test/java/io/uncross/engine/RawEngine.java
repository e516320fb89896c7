package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.events.EventLog;
import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.schema.MessageValidator;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** An engine whose sink is full of a chosen byte, and that follows the public book. */
final class RawEngine implements EventSink {
    private static final MessageValidator VALIDATOR = new MessageValidator();

    final Map<String, BigDecimal> levels = new TreeMap<>();

    private final EventLog log = new EventLog();
    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final byte filler;
    private Engine engine;

    RawEngine(byte filler, long hashSeed) {
        this(Engine.RULES_VERSION, filler, hashSeed);
    }

    RawEngine(int rulesVersion, byte filler, long hashSeed) {
        this.filler = filler;
        engine = Engine.withRules(rulesVersion, this, hashSeed);
    }

    Engine engine() {
        return engine;
    }

    /** Goes on with an engine that is restored from a snapshot of this one. */
    void restart() {
        engine =
                Engine.restore(new ByteArrayInputStream(snapshot()), this, Engine.DEFAULT_HASH_SEED, engine.sequence());
    }

    @Override
    public int claim(int audience, int length) {
        int offset = log.claim(audience, length);
        Arrays.fill(log.bytes(), offset, offset + length, filler);
        return offset;
    }

    @Override
    public byte[] bytes() {
        return log.bytes();
    }

    byte[] snapshot() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        engine.writeSnapshot(out);
        return out.toByteArray();
    }

    byte[] eventsOf(String command) {
        return eventsOf(command, message -> {});
    }

    byte[] eventsOf(String command, Consumer<MutableDirectBuffer> rewrite) {
        MutableDirectBuffer message = encode(command);
        rewrite.accept(message);
        return eventsOf(command, message, 0);
    }

    MutableDirectBuffer encode(String command) {
        int length = encoder.encode(TextCommand.parse(command));
        return new UnsafeBuffer(encoder.buffer(), 0, length);
    }

    /** For a command that has been encoded at this offset. */
    byte[] eventsOf(String command, DirectBuffer message, int at) {
        engine.apply(message, at);
        ByteArrayOutputStream events = new ByteArrayOutputStream();
        log.drain((audience, buffer, offset, length) -> {
            assertThat(VALIDATOR.isWellFormed(buffer, offset, length))
                    .as(command)
                    .isTrue();
            directory.onEvent(buffer, offset);
            events.write(buffer.byteArray(), offset, length);
            if (Templates.templateId(buffer, offset) == BookLevelDecoder.TEMPLATE_ID) {
                follow(new BookLevelDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder()));
            }
        });
        return events.toByteArray();
    }

    private void follow(BookLevelDecoder event) {
        String side = event.side().name().toLowerCase(Locale.ROOT);
        String level = directory.ticker(event.market()) + " " + side + " "
                + Decimals.format(event.price().mantissa(), event.price().exponent());
        BigDecimal quantity = Decimals.toBigDecimal(event.quantity()).stripTrailingZeros();
        assertThat(quantity.signum() == 0 ? levels.remove(level) : levels.put(level, quantity))
                .isNotEqualTo(quantity.signum() == 0 ? null : quantity);
    }
}
