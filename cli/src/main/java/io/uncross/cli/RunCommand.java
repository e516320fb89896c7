package io.uncross.cli;

import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.io.TextInput;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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
final class RunCommand implements Runnable {
    private static final int OUTPUT_BUFFER_SIZE = 256 * 1024;

    @Parameters(paramLabel = "FILE", description = "The commands, as JSON Lines; - reads standard input.")
    private String file = "";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the exchange in this data directory, and continue the one that is there.")
    private @Nullable Path data;

    @Override
    public void run() {
        // The file is opened first, so that a mistyped name leaves no new directory behind.
        try (TextInput input = TextInput.open(file)) {
            if (data == null) {
                runInMemory(input);
            } else {
                runJournaled(input, data);
            }
        }
    }

    private static void runInMemory(TextInput input) {
        Replica replica = new Replica();
        CommandRunner runner = new CommandRunner(
                (buffer, offset, length) -> {
                    replica.apply(buffer, offset);
                    replica.flush();
                },
                new BufferedOutputStream(System.out, OUTPUT_BUFFER_SIZE));
        replica.deliverTo(runner);
        applyAll(input, runner);
    }

    private static void runJournaled(TextInput input, Path path) {
        try (DataDirectory directory = DataDirectory.open(path, new RecoveryLog())) {
            OutputStream out = new BufferedOutputStream(new DurableOutput(directory), OUTPUT_BUFFER_SIZE);
            CommandRunner runner = new CommandRunner(directory::apply, out);
            directory.replica().deliverTo(runner);
            runner.learnNames();
            applyAll(input, runner);
        }
    }

    private static void applyAll(TextInput input, CommandRunner runner) {
        boolean answersShowProgress = Terminal.outputIsInteractive();
        try (ProgressBar bar = new ProgressBar(input.size() > 0 ? input.name() : "Bytes read:")) {
            // Whoever types a line gets its answer at once, and a file's answers leave in large pieces.
            input.beforeRead(() -> {
                runner.flush();
                if (!answersShowProgress) {
                    bar.update(input.position(), input.size());
                }
            });
            runner.applyAll(input);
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
