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
        Backup.Result result;
        try (RecoveryLog log = new RecoveryLog(Notices.TERMINAL, "Backing up")) {
            result = Backup.copy(directory, to, log);
        } catch (FileSystemException e) {
            throw UncrossException.ofFile("cannot use " + e.getFile(), e);
        } catch (IOException e) {
            throw UncrossException.failed("cannot back up " + directory + " to " + to, e);
        }
        System.out.println("ok: " + ControlCharacters.escape(to.toString()) + " is a verified copy");
        System.out.println("commands   " + result.sequence());
        System.out.println(
                "snapshot   " + (result.snapshotSequence() == 0 ? "none" : "at " + result.snapshotSequence()));
        System.out.println("copied     " + result.bytesCopied() + " bytes");
        if (result.archivedSegments() > 0) {
            System.out.println("archived   " + result.archivedSegments() + " of the segments, which the copy lacks");
        }
        return 0;
    }
}
