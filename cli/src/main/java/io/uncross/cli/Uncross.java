package io.uncross.cli;

import io.uncross.cli.client.KeygenCommand;
import io.uncross.cli.client.SendCommand;
import io.uncross.cli.client.WatchCommand;
import io.uncross.cli.control.EndSessionCommand;
import io.uncross.cli.control.StatusCommand;
import io.uncross.cli.demo.DemoCommand;
import io.uncross.cli.node.ArchiveCommand;
import io.uncross.cli.node.BackupCommand;
import io.uncross.cli.node.RunCommand;
import io.uncross.cli.node.ServeCommand;
import io.uncross.cli.node.SnapshotCommand;
import io.uncross.cli.perf.PerfCommand;
import io.uncross.cli.process.Release;
import io.uncross.cli.replay.HistoryCommand;
import io.uncross.cli.replay.ReplayCommand;
import io.uncross.cli.terminal.Terminal;
import io.uncross.cli.web.WebCommand;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The {@code uncross} command. A subcommand prints its results to {@code System.out}, and fails by throwing an {@link
 * UncrossException}.
 */
@Command(
        name = "uncross",
        description = "An exchange engine for spot and derivative markets, traded by frequent batch auction.",
        footer = {
            "",
            "Exit status: 0 done, 1 a check failed, 2 unusable input.",
            "",
            "Examples:",
            "  uncross demo",
            "  uncross run --help"
        },
        mixinStandardHelpOptions = true,
        versionProvider = Uncross.Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            // One a line, in the order of the help.
            DemoCommand.class,
            RunCommand.class,
            ServeCommand.class,
            WebCommand.class,
            SendCommand.class,
            WatchCommand.class,
            KeygenCommand.class,
            StatusCommand.class,
            EndSessionCommand.class,
            SnapshotCommand.class,
            BackupCommand.class,
            ArchiveCommand.class,
            ReplayCommand.class,
            HistoryCommand.class,
            PerfCommand.class,
            CompletionCommand.class,
        })
public final class Uncross {
    /** What a shell reports for a process that SIGPIPE ended. */
    private static final int PIPE_CLOSED = 141;

    private Uncross() {}

    public static void main(String[] args) {
        // Chronicle reads these when its first class loads, and a manifest cannot carry them.
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        Terminal.install();
        OutOfMemory.install();
        System.exit(execute(args));
    }

    /** Runs a command line in this JVM, and returns its exit status. */
    static int execute(String... args) {
        CommandLine commandLine = new CommandLine(new Uncross())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(Terminal.writer(System.out))
                .setErr(Terminal.writer(System.err))
                .setParameterExceptionHandler((error, arguments) -> onUsageError(error))
                .setExecutionExceptionHandler((error, command, parsed) -> failed(error));
        try {
            return commandLine.execute(args);
        } catch (OutOfMemoryError e) {
            OutOfMemory.exitIfCauseOf(e);
            printError("out of memory (" + e.getMessage() + "); give the JVM more, as with UNCROSS_OPTS=-Xmx8g");
            return UncrossException.FAILED;
        }
    }

    private static int onUsageError(ParameterException error) {
        CommandLine command = error.getCommandLine();
        if (command.getParseResult() != null
                && command.getParseResult().originalArgs().isEmpty()) {
            command.usage(command.getErr());
            return UncrossException.UNUSABLE;
        }
        printError(error.getMessage());
        if (error instanceof UnmatchedArgumentException unmatched) {
            List<String> nearest = unmatched.getSuggestions();
            if (!nearest.isEmpty()) {
                System.err.println("Did you mean " + nearest.get(0) + "?");
            }
        }
        System.err.println("See " + command.getCommandSpec().qualifiedName() + " --help.");
        return UncrossException.UNUSABLE;
    }

    private static int failed(Exception error) throws Exception {
        OutOfMemory.exitIfCauseOf(error);
        if (error instanceof Terminal.PipeClosedException) {
            return PIPE_CLOSED;
        }
        if (error instanceof UncrossException expected) {
            printError(expected.getMessage());
            return expected.exitStatus();
        }
        if (error instanceof UncheckedIOException unchecked) {
            return failed(Objects.requireNonNull(unchecked.getCause()));
        }
        if (error instanceof FileSystemException file) {
            return failed(UncrossException.ofFile("cannot use " + file.getFile(), file));
        }
        if (error instanceof IOException io) {
            return failed(UncrossException.failed("input or output failed", io));
        }
        throw error; // A bug: picocli prints the stack trace, which is what a report of it needs.
    }

    private static void printError(@Nullable String message) {
        System.err.println("uncross: " + ControlCharacters.escape(String.valueOf(message)));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"uncross " + Release.version()};
        }
    }
}
