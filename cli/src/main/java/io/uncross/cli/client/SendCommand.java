package io.uncross.cli.client;

import io.uncross.cli.options.IdleMode;
import io.uncross.cli.process.StopSignal;
import io.uncross.cli.terminal.ProgressBar;
import io.uncross.cli.terminal.Terminal;
import io.uncross.client.CommandSession;
import io.uncross.client.Connector;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.client.Since;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.text.TextCommand;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "send",
        description = "Sends a command file to a node, and prints each answer as it arrives.",
        footer = {
            "",
            "Examples:",
            "  uncross send --key venue/operator.key setup.jsonl",
            "  uncross send --key alice.key --reports orders.jsonl",
            "  uncross send --key alice.key --since-time 2026-01-01T09:00:00Z"
        })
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

    @Mixin
    private ReportOptions reports = new ReportOptions();

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "The commands, as JSON Lines; - is standard input. It may be left out to print only reports.")
    private @Nullable String file;

    @Spec
    private @Nullable CommandSpec spec;

    /** What stops the file. The commands before it are still answered. */
    private @Nullable UncrossException badInput;

    private volatile boolean stopped;

    @Override
    public void run() {
        Optional<Since> since = reports.since();
        boolean printsReports = reports.live() || since.isPresent();
        if (file == null && !printsReports) {
            throw new ParameterException(
                    Objects.requireNonNull(spec).commandLine(), "Missing required parameter: 'FILE'");
        }
        SessionOptions options = connect.sessionOptions().key(key).allAccounts(printsReports);
        TextInput input = file == null ? new TextInput("no file", new byte[0]) : TextInput.open(file);
        try (CommandPrefetcher commands = new CommandPrefetcher(input);
                Connector connector = new Connector()) {
            CommandSession session = new CommandSession(connector, options, System.out, new Log());
            if (printsReports) {
                startReports(connector, session, since);
            }
            if (reports.live()) {
                new StopSignal().thenRun(() -> stopped = true);
            }
            send(connector, session, commands, input);
            if (reports.live() && badInput == null) {
                // The error is that of a pipe whose reader has gone.
                pollUntil(connector, session, () -> stopped || System.out.checkError());
            }
        }
        if (badInput != null) {
            throw badInput;
        }
    }

    private void startReports(Connector connector, CommandSession session, Optional<Since> since) {
        pollUntil(connector, session, session::isReady);
        if (reports.live()) {
            session.writeReports();
        }
        if (since.isPresent()) {
            CompletableFuture<Long> past = session.writeReportsSince(since.get());
            pollUntil(connector, session, past::isDone);
            try {
                past.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof UncrossException cause ? cause : e;
            }
        }
    }

    private void send(Connector connector, CommandSession session, CommandPrefetcher commands, TextInput input) {
        try (ProgressBar bar = new ProgressBar(input.size() > 0 ? input.name() : "Bytes read:")) {
            IdleStrategy idle = IdleMode.BACKOFF.strategy();
            boolean answersShowProgress = Terminal.outputIsInteractive() || reports.live();
            do {
                int work = offer(commands, session) + poll(connector, session);
                session.flush();
                requireAlive(session);
                if (work > 0 && !answersShowProgress) {
                    bar.update(commands.position(), input.size());
                }
                idle.idle(work);
            } while (!stopped
                    && (session.unanswered() > 0 || (badInput == null && !(commands.hasEnded() && session.isReady()))));
        }
        if (session.unanswered() > 0) {
            throw withUnanswered(UncrossException.failed("stopped by a signal"), session);
        }
    }

    private static void pollUntil(Connector connector, CommandSession session, BooleanSupplier done) {
        IdleStrategy idle = connector.idleStrategy();
        while (!done.getAsBoolean()) {
            idle.idle(poll(connector, session));
            session.flush();
            requireAlive(session);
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

    private static UncrossException withUnanswered(UncrossException failure, CommandSession session) {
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
