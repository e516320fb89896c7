package io.uncross.engine.embedded;

import io.uncross.engine.events.EventLog;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.AnswerWriter;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import java.io.OutputStream;
import java.util.List;
import org.agrona.DirectBuffer;

/** Commands in, answers out, both as JSON, around any engine that is in this process. An instance serves one thread. */
public final class CommandRunner implements EventLog.Reader {
    /** Applies a command or query, and gives its events to the runner before it returns. */
    @FunctionalInterface
    public interface CommandConsumer {
        void apply(DirectBuffer buffer, int offset, int length);
    }

    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final AnswerWriter answers;
    private final CommandConsumer target;
    private boolean answering;

    public CommandRunner(CommandConsumer target, OutputStream out) {
        this.target = target;
        this.answers = new AnswerWriter(directory, out);
    }

    /** Asks an engine that has a past for its names and live orders. */
    public void learnNames() {
        for (String query : List.of("list_names", "list_orders")) {
            int length = encoder.encode(TextCommand.parse("{\"op\":\"" + query + "\"}"));
            target.apply(encoder.buffer(), 0, length);
        }
    }

    /**
     * Applies a whole command file, and closes it.
     *
     * @throws InputException at the first line that cannot be read, once the lines before it are answered
     */
    public void applyAll(TextInput input) {
        try (CommandReader reader = new CommandReader(input)) {
            for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                apply(command);
            }
        } finally {
            flush();
        }
    }

    /** Applies one command. Its answer may wait in a buffer until {@link #flush()}. */
    public void apply(TextCommand command) {
        int length = encoder.encode(command);
        if (length == CommandEncoder.TOO_LARGE) {
            answers.tooLarge(command);
            return;
        }
        answers.begin(command);
        answering = true;
        target.apply(encoder.buffer(), 0, length);
    }

    public void flush() {
        answers.flush();
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        directory.onEvent(buffer, offset);
        answering = answering && !answers.onEvent(buffer, offset);
    }
}
