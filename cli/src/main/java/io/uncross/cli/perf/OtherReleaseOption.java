package io.uncross.cli.perf;

import io.uncross.protocol.UncrossException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of a measurement that can compare this release with another. */
final class OtherReleaseOption {
    @Option(
            names = "--against",
            paramLabel = "PROGRAM",
            description = "The uncross command of another release, whose node gets the same clients.")
    private @Nullable Path against;

    /** Null if none was given. */
    @Nullable
    Path program() {
        if (against != null && !(Files.isRegularFile(against) && Files.isExecutable(against))) {
            throw UncrossException.unusable("--against must name a program, and " + against + " is none");
        }
        return against == null ? null : against.toAbsolutePath();
    }
}
