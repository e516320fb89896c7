package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "state",
        description = "Prints the answer of a state command at a moment of the past; by default at the end.",
        footer = {"", "Example:", "  uncross replay state data --time 2024-01-01T09:30:00Z"})
final class ReplayState extends ReplaySubcommand {
    @Option(names = "--block", paramLabel = "N", converter = Count.class, description = "Just after this block ended.")
    private @Nullable Long block;

    @Option(
            names = "--time",
            paramLabel = "T",
            converter = Time.class,
            description = "After the last block that is no later. " + TIME_HELP)
    private @Nullable Long time;

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        if (block != null && time != null) {
            throw UncrossException.unusable("give --block or --time, not both");
        }
        PastState state = new PastState(history, progress);
        if (block != null) {
            state.writeAtBlock(block, out);
        } else if (time != null) {
            state.writeAtTime(time, out);
        } else {
            state.writeAtEnd(out);
        }
        return 0;
    }
}
