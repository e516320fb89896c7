package io.uncross.cli.perf;

import io.uncross.perf.harness.TempWorkspace;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option of a measurement that writes a journal. */
final class TempDirectoryOption {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the temporary journals go, and so which disk is measured. Default: ${DEFAULT-VALUE}.")
    private Path parent = Path.of(System.getProperty("java.io.tmpdir"));

    TempWorkspace open() {
        return new TempWorkspace(parent);
    }
}
