package io.uncross.cli;

import io.uncross.perf.harness.Scratch;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option of a measurement that writes a journal. */
final class PerfScratchOption {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the temporary journals go, and so which disk is measured. Default: ${DEFAULT-VALUE}.")
    private Path parent = Path.of(System.getProperty("java.io.tmpdir"));

    Scratch open() {
        return new Scratch(parent);
    }
}
