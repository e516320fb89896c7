package io.uncross.cli.perf;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Option;

/** What the measurements share: how they print. */
abstract class PerfSubcommand implements Callable<Integer> {
    @Option(names = "--json", description = "Prints one JSON object in place of the tables.")
    private boolean json;

    abstract BenchmarkReport measure() throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        BenchmarkReport report = measure();
        System.out.print(json ? report.toJson() : report.toText());
        report.failures().forEach(failure -> System.err.println("uncross: " + ControlCharacters.escape(failure)));
        return report.failures().isEmpty() ? 0 : UncrossException.FAILED;
    }

    static void progress(String step) {
        System.err.println("measuring: " + ControlCharacters.escape(step));
    }
}
