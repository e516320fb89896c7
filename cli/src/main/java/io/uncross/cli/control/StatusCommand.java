package io.uncross.cli.control;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description =
                "Shows a running node's versions, role, lag, free disk and heap, and its sessions. Run it on the node's machine.",
        footer = {"", "Example:", "  uncross status venue"})
public final class StatusCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "The node's data directory.")
    private Path directory = Path.of("");

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    /** What it prints with {@code --json}; empty if no node answers there. */
    public static Optional<String> json(Path directory) {
        try {
            return Optional.of(ControlClient.ask(directory, "GET", ControlServer.STATUS_AS_JSON));
        } catch (IOException | UncrossException noNode) {
            return Optional.empty();
        }
    }

    @Override
    public Integer call() throws IOException {
        System.out.print(
                ControlClient.ask(directory, "GET", json ? ControlServer.STATUS_AS_JSON : ControlServer.STATUS));
        return 0;
    }
}
