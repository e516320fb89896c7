package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The data directory that a command reads, and its archive. */
final class JournalOptions {
    @Parameters(paramLabel = "DIR", description = "The data directory.")
    Path directory = Path.of("");

    @Option(
            names = "--archive",
            paramLabel = "DIR",
            description = "Where uncross archive has moved the journal's older segments.")
    private @Nullable Path archive;

    History open() throws IOException {
        return History.open(directory, archive);
    }

    /** Refuses to write over a file in the data directory, unless its name shows that the node did not put it there. */
    void checkNotStored(Path output, String harmlessSuffix) throws IOException {
        boolean stored = Files.isRegularFile(output) && output.toRealPath().startsWith(directory.toRealPath());
        if (stored && !output.toString().endsWith(harmlessSuffix)) {
            throw UncrossException.unusable("will not overwrite " + output + ", which belongs to the data directory");
        }
    }
}
