package io.uncross.cli.demo;

import io.uncross.cli.options.OptionRange;
import io.uncross.cli.process.ChildJvm;
import io.uncross.cli.terminal.Terminal;
import io.uncross.protocol.UncrossException;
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
        footer = {"", "Examples:", "  uncross demo --seconds 20 --data demo-venue", "  uncross demo --web"})
public final class DemoCommand implements Callable<Integer> {
    private static final int DEFAULT_SECONDS = 8;
    private static final int MAX_SECONDS = 3600;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description =
                    "How long the bots trade. Default: " + DEFAULT_SECONDS + ", or with --web until it is stopped.")
    private @Nullable Integer seconds;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps the node's directory here. It must be new or empty.")
    private @Nullable Path data;

    @Option(
            names = "--cluster",
            description = "Starts three members instead, and kills the leader while the bots trade.")
    private boolean cluster;

    @Option(
            names = "--web",
            description =
                    "Keeps the bots trading instead, and serves the console, which gives a visitor an account with play money.")
    private boolean web;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Where --web serves the console. Default: a free port of 127.0.0.1.")
    private @Nullable String listen;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Duration duration = Duration.ofSeconds(
                seconds == null ? DEFAULT_SECONDS : OptionRange.within("--seconds", seconds, 1, MAX_SECONDS));
        if (web && cluster) {
            throw UncrossException.unusable("--web and --cluster are two demos; choose one");
        }
        if (listen != null && !web) {
            throw UncrossException.unusable("--listen needs --web");
        }
        DemoPrinter printer = new DemoPrinter(System.out, Terminal.outputIsInteractive());
        try (NodeProcesses nodes = new NodeProcesses(data, ChildJvm.command())) {
            if (web) {
                new WebDemo(nodes, printer)
                        .run(listen == null ? "127.0.0.1:0" : listen, seconds == null ? null : duration);
            } else if (cluster) {
                new ClusterDemo(nodes, printer, duration).run();
            } else {
                new SingleNodeDemo(nodes, printer, duration).run();
            }
        }
        if (data != null) {
            Path journal = cluster ? data.resolve("member-0") : data;
            printer.line("Audit it with: uncross replay verify %s", ControlCharacters.escape(journal.toString()));
        }
        return 0;
    }
}
