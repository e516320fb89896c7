package io.uncross.cli.replay;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import io.uncross.replay.PastState;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A moment of the past: a block, a time, or by default the journal's end. */
final class MomentOptions {
    @Option(
            names = "--block",
            paramLabel = "N",
            converter = ReplaySubcommand.Count.class,
            description = "Just after this block ended.")
    private @Nullable Long block;

    @Option(
            names = "--time",
            paramLabel = "T",
            converter = ReplaySubcommand.Time.class,
            description = "After the last block that is no later. " + ReplaySubcommand.TIME_HELP)
    private @Nullable Long time;

    Replica find(PastState past) throws IOException {
        if (block != null && time != null) {
            throw UncrossException.unusable("give --block or --time, not both");
        }
        if (block != null) {
            return past.atBlock(block);
        }
        return time != null ? past.atTime(time) : past.atEnd();
    }
}
