package io.uncross.cli.node;

import io.uncross.journal.SnapshotRequest;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "snapshot",
        description = "Has a snapshot taken, whether or not a node is running, and prints its file.",
        footer = {"", "Example:", "  uncross snapshot data"})
public final class SnapshotCommand implements Callable<Integer> {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    @Parameters(paramLabel = "DIR", description = "The data directory.")
    private Path directory = Path.of("");

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path file = SnapshotRequest.take(directory, TIMEOUT, new RecoveryLog(Notices.TERMINAL))
                .file();
        System.out.println(ControlCharacters.escape(file.toString()));
        return 0;
    }
}
