package io.uncross.cli.demo;

import io.uncross.cli.options.OptionRange;
import io.uncross.cli.process.ChildJvm;
import io.uncross.cli.terminal.Terminal;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Starts a node, has bots trade on it over UDP, kills it, and restarts it from its journal.",
        sortOptions = false,
        footer = {"", "Example:", "  uncross demo --seconds 20 --data demo-venue"})
public final class DemoCommand implements Callable<Integer> {
    private static final int MAX_SECONDS = 3600;

    @Option(names = "--seconds", paramLabel = "N", description = "How long the bots trade. Default: ${DEFAULT-VALUE}.")
    private int seconds = 8;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps the node's directory here. It must be new or empty.")
    private @Nullable Path data;

    @Option(
            names = "--cluster",
            description = "Starts three members instead, and kills the leader while the bots trade.")
    private boolean cluster;

    @Override
    public Integer call() throws IOException, InterruptedException {
        OptionRange.within("--seconds", seconds, 1, MAX_SECONDS);
        DemoPrinter printer = new DemoPrinter(System.out, Terminal.outputIsInteractive());
        try (NodeProcesses nodes = new NodeProcesses(data, ChildJvm.command())) {
            if (cluster) {
                new ClusterDemo(nodes, printer, Duration.ofSeconds(seconds)).run();
            } else {
                new SingleNodeDemo(nodes, printer, Duration.ofSeconds(seconds)).run();
            }
        }
        if (data != null) {
            Path journal = cluster ? data.resolve("member-0") : data;
            printer.line("Audit it with: uncross replay verify %s", ControlCharacters.escape(journal.toString()));
        }
        return 0;
    }
}
