package io.uncross.cli.client;

import io.uncross.cli.options.IdleMode;
import io.uncross.cli.terminal.ProgressBar;
import io.uncross.cli.terminal.Terminal;
import io.uncross.client.CommandSession;
import io.uncross.client.Connector;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.text.TextCommand;
import java.nio.file.Path;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = "Sends a command file to a node, and prints each answer as it arrives.",
        footer = {"", "Example:", "  uncross send --key venue/operator.key setup.jsonl"})
public final class SendCommand implements Runnable {
    private static final int COMMANDS_PER_CYCLE = 256;

    @Option(
            names = "--key",
            required = true,
            paramLabel = "FILE",
            description = "The private key of the operator or of a trader.")
    private Path key = Path.of("");

    @Mixin
    private ConnectOptions connect = new ConnectOptions();

    @Parameters(paramLabel = "FILE", description = "The commands, as JSON Lines; - is standard input.")
    private String file = "";

    /** What stops the file. The commands before it are still answered. */
    private @Nullable UncrossException badInput;

    @Override
    public void run() {
        SessionOptions options = connect.sessionOptions().key(key);
        TextInput input = TextInput.open(file);
        try (ProgressBar bar = new ProgressBar(input.size() > 0 ? input.name() : "Bytes read:");
                CommandPrefetcher commands = new CommandPrefetcher(input);
                Connector connector = new Connector()) {
            CommandSession session = new CommandSession(connector, options, System.out, new Log());
            IdleStrategy idle = IdleMode.BACKOFF.strategy();
            boolean answersShowProgress = Terminal.outputIsInteractive();
            do {
                int work = offer(commands, session) + poll(connector, session);
                session.flush();
                requireAlive(session);
                if (work > 0 && !answersShowProgress) {
                    bar.update(commands.position(), input.size());
                }
                idle.idle(work);
            } while (session.unanswered() > 0 || (badInput == null && !(commands.hasEnded() && session.isReady())));
        }
        if (badInput != null) {
            throw badInput;
        }
    }

    private int offer(CommandPrefetcher commands, CommandSession session) {
        int count = 0;
        try {
            while (badInput == null && count < COMMANDS_PER_CYCLE) {
                TextCommand command = commands.peek();
                if (command == null || !session.offer(command)) {
                    break;
                }
                commands.remove();
                count++;
            }
        } catch (UncrossException e) {
            badInput = e;
        }
        return count;
    }

    private static int poll(Connector connector, CommandSession session) {
        try {
            return connector.poll();
        } catch (SessionException interrupted) {
            session.flush();
            throw withUnanswered(interrupted, session);
        }
    }

    private static void requireAlive(CommandSession session) {
        SessionException failure = session.failure();
        if (failure != null) {
            throw withUnanswered(failure, session);
        }
    }

    private static UncrossException withUnanswered(SessionException failure, CommandSession session) {
        long unknown = session.unanswered();
        return unknown == 0
                ? failure
                : UncrossException.failed(failure.getMessage() + "; the " + unknown
                        + " commands after the last answer may or may not have been applied");
    }

    private static final class Log implements SessionListener {
        @Override
        public void onDisconnected(String why) {
            System.err.println("uncross: " + why + "; reconnecting");
        }
    }
}
