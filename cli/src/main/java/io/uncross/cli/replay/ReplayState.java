package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import java.io.IOException;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "state",
        description = "Prints the answer of a state command at a moment of the past; by default at the end.",
        footer = {"", "Example:", "  uncross replay state data --time 2024-01-01T09:30:00Z"})
final class ReplayState extends ReplaySubcommand {
    @Mixin
    private MomentOptions moment = new MomentOptions();

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        PastState.write(moment.find(new PastState(history, progress)), out);
        return 0;
    }
}
