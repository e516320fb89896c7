package io.uncross.journal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of the journal: a Chronicle queue of one file, in a directory named for its first command. Each start
 * begins a new one, so Chronicle never has to trust a lock, an index or a tail that a dead process left.
 *
 * @param archived whether the operator has taken it away, and left a file NAME.archived to say so
 */
record Segment(long first, Path directory, boolean archived) {
    /** Chronicle names the file for the date, and the queue's clock stands at 0. */
    private static final String FILE = "19700101F.cq4";

    private static final String ARCHIVED = ".archived";

    static Segment at(DirectoryLayout layout, long first) {
        return new Segment(first, layout.journal().resolve(DirectoryLayout.nameOf(first)), false);
    }

    /** Oldest first. */
    static List<Segment> list(DirectoryLayout layout) throws IOException {
        TreeMap<Long, Segment> segments = new TreeMap<>();
        for (Path entry : DurableFiles.list(layout.journal())) {
            DirectoryLayout.sequenceOf(entry, "").ifPresent(first -> segments.put(first, at(layout, first)));
            DirectoryLayout.sequenceOf(entry, ARCHIVED)
                    .ifPresent(first -> segments.putIfAbsent(
                            first, new Segment(first, at(layout, first).directory(), true)));
        }
        return List.copyOf(segments.values());
    }

    /** Says that the segment has been archived, if its directory is gone. It may hold the path of the new place. */
    Path marker() {
        return withSuffix(ARCHIVED).directory();
    }

    /** The segment of this name in another directory. */
    Segment in(Path parent) {
        return new Segment(first, parent.resolve(DirectoryLayout.nameOf(first)), false);
    }

    /** The segment under a name that does not count. */
    Segment withSuffix(String suffix) {
        return new Segment(first, directory.resolveSibling(DirectoryLayout.nameOf(first) + suffix), false);
    }

    /** Is on disk when it returns. */
    void markArchived(@Nullable Segment place) throws IOException {
        DurableFiles.writeNote(marker(), place == null ? "" : place.directory.toString());
    }

    /** Where the marker says that the segment went, if it is there now. */
    Optional<Segment> findInArchive() throws IOException {
        String text = DurableFiles.readNote(marker());
        try {
            Segment moved = new Segment(first, Path.of(text), false);
            return !text.isEmpty() && Files.isRegularFile(moved.file()) ? Optional.of(moved) : Optional.empty();
        } catch (InvalidPathException noPath) {
            return Optional.empty();
        }
    }

    Path file() {
        return directory.resolve(FILE);
    }

    /** Forces the names that lead to the file, which Chronicle never does. */
    void forceNames() throws IOException {
        DurableFiles.force(directory);
        DurableFiles.force(directory.resolveSibling("."));
    }

    /** Of a link to a segment elsewhere, it deletes only the link. */
    void delete() throws IOException {
        if (Files.isDirectory(directory, NOFOLLOW_LINKS)) {
            for (Path file : DurableFiles.list(directory)) {
                Files.delete(file);
            }
        }
        if (Files.deleteIfExists(directory)) {
            DurableFiles.force(directory.resolveSibling("."));
        }
    }
}
