package io.uncross.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;

/**
 * A stretch of the journal: a Chronicle queue of one file, in a directory named for its first command. Each start
 * begins a new one, so Chronicle never has to trust a lock, an index or a tail that a dead process left.
 *
 * @param archived whether the operator has taken it away, and left a file NAME.archived to say so
 */
record Segment(long first, Path directory, boolean archived) {
    /** Chronicle names the file for the date, and the queue's clock stands at 0. */
    private static final String FILE = "19700101F.cq4";

    static Segment at(DirectoryLayout layout, long first) {
        return new Segment(first, layout.journal().resolve(DirectoryLayout.nameOf(first)), false);
    }

    /** Oldest first. */
    static List<Segment> list(DirectoryLayout layout) throws IOException {
        TreeMap<Long, Segment> segments = new TreeMap<>();
        for (Path entry : DurableFiles.list(layout.journal())) {
            DirectoryLayout.sequenceOf(entry, "").ifPresent(first -> segments.put(first, at(layout, first)));
            DirectoryLayout.sequenceOf(entry, ".archived")
                    .ifPresent(first -> segments.putIfAbsent(
                            first, new Segment(first, at(layout, first).directory(), true)));
        }
        return List.copyOf(segments.values());
    }

    Path file() {
        return directory.resolve(FILE);
    }

    /** Forces the names that lead to the file, which Chronicle never does. */
    void forceNames() throws IOException {
        DurableFiles.force(directory);
        DurableFiles.force(directory.resolveSibling("."));
    }

    void delete() throws IOException {
        for (Path file : DurableFiles.list(directory)) {
            Files.delete(file);
        }
        Files.deleteIfExists(directory);
        DurableFiles.force(directory.resolveSibling("."));
    }
}
