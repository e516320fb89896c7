package io.uncross.engine.embedded;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import org.agrona.DirectBuffer;

/**
 * A whole exchange in memory, with no network, thread, clock or journal. It takes the commands of a command file one at
 * a time, and gives the answers that {@code uncross run} prints.
 *
 * <pre>{@code
 * var exchange = new EmbeddedExchange();
 * exchange.apply("{\"op\":\"register_denom\",\"denom\":\"usdt\",\"decimals\":6}");
 * String state = exchange.apply("{\"op\":\"state\"}");
 * }</pre>
 *
 * <p>An instance serves one thread. The JVM needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}.
 */
public final class EmbeddedExchange {
    private final EventLog events = new EventLog();
    private final ByteArrayOutputStream answer = new ByteArrayOutputStream();
    private final CommandRunner runner = new CommandRunner(this::applyMessage, answer);
    private Engine engine;
    private boolean mayChooseRules;
    private boolean inDoubt;

    /**
     * An exchange in which nothing has happened. It has the newest rules, unless its first command is a {@code
     * require_rules_version}, as that of an export is.
     */
    public EmbeddedExchange() {
        this(Engine.RULES_VERSION);
        mayChooseRules = true;
    }

    /** The same under a version of the rules from 1 to {@link Engine#RULES_VERSION}. */
    public EmbeddedExchange(int rulesVersion) {
        engine = Engine.withRules(rulesVersion, events);
    }

    private EmbeddedExchange(Function<EventSink, Engine> restore) {
        engine = restore.apply(events);
        runner.learnNames();
    }

    /** The exchange that {@link #writeSnapshot} wrote. */
    public static EmbeddedExchange restore(InputStream snapshot) throws IOException {
        return new EmbeddedExchange(sink -> Engine.restore(snapshot, sink));
    }

    /** The same, with the {@link #sequence()} that it had then, from which {@code duplicate_reference} counts. */
    public static EmbeddedExchange restore(InputStream snapshot, long sequence) throws IOException {
        return new EmbeddedExchange(sink -> Engine.restore(snapshot, sink, Engine.DEFAULT_HASH_SEED, sequence));
    }

    /**
     * Applies one command or query, and returns its answer as one line of JSON. A refusal is an answer too.
     *
     * @throws InputException if the text is not a command. Nothing has changed then.
     */
    public String apply(String command) {
        return apply(TextCommand.parse(command));
    }

    /** The same for a command that was read from a file, whose line the answer names. */
    public String apply(TextCommand command) {
        long wanted = command.requiredRulesVersion().orElse(0);
        if (mayChooseRules && wanted >= Rules.FIRST && wanted <= Rules.NEWEST) {
            engine = Engine.withRules(wanted, events);
        }
        mayChooseRules = false;
        answer.reset();
        runner.apply(command);
        runner.flush();
        return answer.toString(StandardCharsets.UTF_8).stripTrailing();
    }

    /** How many commands have been applied, refused ones included. */
    public long sequence() {
        return engine.sequence();
    }

    /** Whether a block has begun and not ended. */
    public boolean blockOpen() {
        return engine.blockOpen();
    }

    /** Writes the whole state, between blocks. Equal states give equal bytes. */
    public void writeSnapshot(OutputStream out) throws IOException {
        requireSound();
        engine.writeSnapshot(out);
    }

    /** The invariants that are broken, such as the conservation of money. There are none in a sound exchange. */
    public List<String> audit() {
        return engine.audit();
    }

    private void applyMessage(DirectBuffer buffer, int offset, int length) {
        requireSound();
        inDoubt = true;
        engine.apply(buffer, offset);
        inDoubt = false;
        events.drain(runner);
    }

    private void requireSound() {
        if (inDoubt) {
            throw new IllegalStateException("the engine failed on an earlier command, so its state is in doubt");
        }
    }
}
