package io.uncross.cli.node;

import io.uncross.journal.Backup;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description =
                "Makes a verified copy of a data directory, whether or not a node is running. A later run copies only what is new.",
        footer = {"", "Example:", "  uncross backup data /mnt/backup/venue"})
public final class BackupCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "DIR", description = "The data directory of a node or a member.")
    private Path directory = Path.of("");

    @Parameters(index = "1", paramLabel = "TO", description = "A new or empty directory, or an earlier backup of DIR.")
    private Path to = Path.of("");

    @Override
    public Integer call() {
        Backup.Summary summary;
        try (RecoveryLog log = new RecoveryLog(Notices.TERMINAL, "Backing up")) {
            summary = Backup.copy(directory, to, log);
        } catch (FileSystemException e) {
            throw UncrossException.ofFile("cannot use " + e.getFile(), e);
        } catch (IOException e) {
            throw UncrossException.failed("cannot back up " + directory + " to " + to, e);
        }
        System.out.println("ok: " + ControlCharacters.escape(to.toString()) + " is a verified copy");
        System.out.println("commands   " + summary.sequence());
        System.out.println(
                "snapshot   " + (summary.snapshotSequence() == 0 ? "none" : "at " + summary.snapshotSequence()));
        System.out.println("copied     " + summary.bytesCopied() + " bytes");
        if (summary.archivedSegments() > 0) {
            System.out.println("archived   " + summary.archivedSegments() + " of the segments, which the copy lacks");
        }
        return 0;
    }
}
