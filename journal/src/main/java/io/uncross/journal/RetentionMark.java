package io.uncross.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Says from which command on a member of a cluster needs its journal, so that archiving leaves that much. */
public final class RetentionMark {
    private RetentionMark() {}

    /** Is on disk when it returns. The directory must be a member's. */
    public static void write(Path directory, long firstNeeded) throws IOException {
        DurableFiles.writeAtomically(
                new DirectoryLayout(directory).retentionMark(), List.of(US_ASCII.encode(firstNeeded + "\n")));
    }

    /** A single node needs only what its snapshots need. A member that has not said otherwise needs all. */
    static long read(DirectoryLayout layout) throws IOException {
        Path file = layout.retentionMark();
        if (!Files.exists(file)) {
            return Files.exists(layout.membership()) ? 1 : Long.MAX_VALUE;
        }
        String text = new String(Files.readAllBytes(file), US_ASCII).strip();
        if (!text.matches("[0-9]{1,18}")) {
            throw new DamageException(file, "the file does not hold a sequence");
        }
        return Long.parseLong(text);
    }
}
