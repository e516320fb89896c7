package io.uncross.cli.node;

import io.uncross.journal.JournalArchiver;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "archive",
        description =
                "Moves the journal's old segments away, whether or not a node is running, and prints their new places.",
        footer = {"", "Example:", "  uncross archive data /mnt/cold/venue"})
public final class ArchiveCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "DIR", description = "The data directory of a node or a member.")
    private Path directory = Path.of("");

    @Parameters(index = "1", paramLabel = "TO", description = "The directory for its old segments, on any file system.")
    private Path to = Path.of("");

    private int moved;

    @Override
    public Integer call() {
        try {
            String reason = JournalArchiver.move(directory, to, this::onMoved);
            System.err.println("uncross: moved " + moved + (moved == 1 ? " segment; " : " segments; ") + reason);
            return 0;
        } catch (FileSystemException e) {
            throw UncrossException.ofFile("cannot use " + e.getFile(), e);
        } catch (IOException e) {
            throw UncrossException.failed("cannot archive " + directory + " to " + to, e);
        }
    }

    private void onMoved(Path segment) {
        moved++;
        System.out.println(ControlCharacters.escape(segment.toString()));
    }
}
