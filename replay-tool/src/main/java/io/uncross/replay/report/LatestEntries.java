package io.uncross.replay.report;

import io.uncross.replay.EventContext;
import io.uncross.replay.TextForms;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest lines of a log, and how many there have been. */
public final class LatestEntries {
    private static final int KEPT = 25;

    /** The time is empty before the first block. */
    public record LogLine(String utc, long block, long sequence, String subject, String text) {}

    private final Deque<LogLine> lines = new ArrayDeque<>();
    private long count;

    /** Newest first. */
    public List<LogLine> lines() {
        return List.copyOf(lines);
    }

    public long count() {
        return count;
    }

    void add(EventContext context, String subject, String text) {
        lines.addFirst(new LogLine(
                TextForms.utc(context.block(), context.time()), context.block(), context.sequence(), subject, text));
        if (++count > KEPT) {
            lines.removeLast();
        }
    }
}
