package io.uncross.journal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Tells how much of a journal's beginning has been moved away. */
public final class ArchivedSegments {
    private ArchivedSegments() {}

    /** The sequence from which on every command is still in the directory. It is 1 if nothing was archived. */
    public static long firstKept(Path directory) throws IOException {
        return firstKept(Segment.list(new DirectoryLayout(directory)));
    }

    static long firstKept(List<Segment> segments) {
        for (int i = segments.size() - 1; i > 0; i--) {
            if (segments.get(i - 1).archived()) {
                return segments.get(i).first();
            }
        }
        return 1;
    }
}
