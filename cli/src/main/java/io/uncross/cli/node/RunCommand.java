package io.uncross.cli.node;

import io.uncross.cli.terminal.ProgressBar;
import io.uncross.cli.terminal.Terminal;
import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.pipeline.Replica;
import io.uncross.gateway.InheritedStreams;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Applies a command file with no network, and prints a JSON answer for each command.",
        footer = {
            "",
            "A refused command is an answer. A line that is not a command stops the run with exit status 2.",
            "",
            "Examples:",
            "  uncross run examples/venue.jsonl",
            "  echo '{\"op\":\"state\"}' | uncross run - --data venue"
        })
public final class RunCommand implements Runnable {
    private static final int OUTPUT_BUFFER_SIZE = 256 * 1024;

    @Parameters(paramLabel = "FILE", description = "The commands, as JSON Lines; - reads standard input.")
    private String file = "";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the exchange in this data directory, and continue the one that is there.")
    private @Nullable Path data;

    @Mixin
    private final RulesOption rules = new RulesOption();

    @Override
    public void run() {
        OptionalLong given = rules.given();
        // The first command is read before any exchange is made, since it may choose the rules. So a mistyped name
        // leaves no new directory behind, either.
        try (TextInput input = TextInput.open(file);
                CommandReader reader = new CommandReader(input)) {
            Commands commands = new Commands(input, reader.next(), reader);
            given.ifPresent(version -> commands.requireRules(version, "--rules is " + version));
            int rulesIfNew = (int) commands.requiredRules().orElse(rules.orNewest());
            if (data == null) {
                runInMemory(commands, rulesIfNew);
            } else {
                runJournaled(commands, rulesIfNew, data);
            }
        }
    }

    private static void runInMemory(Commands commands, int rulesVersion) {
        Replica replica = new Replica(rulesVersion);
        CommandRunner runner = new CommandRunner(
                (buffer, offset, length) -> {
                    replica.apply(buffer, offset);
                    replica.flush();
                },
                new BufferedOutputStream(System.out, OUTPUT_BUFFER_SIZE));
        replica.deliverTo(runner);
        commands.applyAll(runner);
    }

    private void runJournaled(Commands commands, int rulesIfNew, Path path) {
        StorageSettings settings = StorageSettings.DEFAULT.withRulesVersion(rulesIfNew);
        try (DataDirectory directory = DataDirectory.open(path, settings, new RecoveryLog(Notices.TERMINAL))) {
            long inForce = directory.replica().rulesVersion();
            commands.requireRules(inForce, "the exchange in " + path + " has version " + inForce);
            rules.warnIfIgnoredBy(directory, Notices.TERMINAL);
            OutputStream out = new BufferedOutputStream(new DurableOutput(directory), OUTPUT_BUFFER_SIZE);
            InheritedStreams.suspend(directory);
            CommandRunner runner = new CommandRunner(directory::apply, out);
            directory.replica().deliverTo(runner);
            runner.learnNames();
            commands.applyAll(runner);
        }
    }

    /** A command file whose first command, if it has any, has been read. */
    private record Commands(TextInput input, @Nullable TextCommand first, CommandReader rest) {
        /** What a leading {@code require_rules_version} asks for, which must be rules that this release has. */
        OptionalLong requiredRules() {
            OptionalLong required = first == null ? OptionalLong.empty() : first.requiredRulesVersion();
            long version = required.orElse(Engine.RULES_VERSION);
            if (version < 1 || version > Engine.RULES_VERSION) {
                throw conflict(version, "this release has versions 1 to " + Engine.RULES_VERSION);
            }
            return required;
        }

        void requireRules(long version, String source) {
            long required = requiredRules().orElse(version);
            if (required != version) {
                throw conflict(required, source);
            }
        }

        private UncrossException conflict(long required, String reason) {
            return UncrossException.unusable(
                    input.name() + " requires rules version " + required + ", but " + reason + "; nothing was applied");
        }

        void applyAll(CommandRunner runner) {
            boolean answersShowProgress = Terminal.outputIsInteractive();
            try (ProgressBar bar = new ProgressBar(input.size() > 0 ? input.name() : "Bytes read:")) {
                // Whoever types a line gets its answer at once, and a file's answers leave in large pieces.
                input.beforeRead(() -> {
                    runner.flush();
                    if (!answersShowProgress) {
                        bar.update(input.position(), input.size());
                    }
                });
                try {
                    for (TextCommand command = first; command != null; command = rest.next()) {
                        runner.apply(command);
                    }
                } finally {
                    runner.flush();
                }
            }
        }
    }

    /** No answer leaves before its command is on disk. */
    private static final class DurableOutput extends OutputStream {
        private final DataDirectory directory;

        DurableOutput(DataDirectory directory) {
            this.directory = directory;
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            directory.sync();
            System.out.write(bytes, offset, length);
        }
    }
}
