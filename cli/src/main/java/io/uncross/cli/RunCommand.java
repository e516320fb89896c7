package io.uncross.cli;

import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.io.TextInput;
import java.io.BufferedOutputStream;
import picocli.CommandLine.Command;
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

    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);
    private final CommandRunner runner =
            new CommandRunner(this::apply, new BufferedOutputStream(System.out, OUTPUT_BUFFER_SIZE));

    @Override
    public void run() {
        applyAll(TextInput.open(file), runner);
    }

    private void apply(org.agrona.DirectBuffer buffer, int offset, int length) {
        engine.apply(buffer, offset);
        events.drain(runner);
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
}
