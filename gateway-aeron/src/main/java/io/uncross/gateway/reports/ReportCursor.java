package io.uncross.gateway.reports;

import io.uncross.engine.pipeline.Replica;
import io.uncross.gateway.session.ReportFilter;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.journal.Snapshot;
import io.uncross.journal.log.LogThrottle;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ReportsStatus;
import io.uncross.transport.MessageQueue;
import io.uncross.transport.SessionWriter;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Reads one account's past reports a page at a time, by replaying the journal on an engine of its own. It runs on the
 * history thread, and keeps its place between pages.
 */
final class ReportCursor {
    private static final int PAGE_BYTES = 256 * 1024;

    /** A page may end with no report in it, so that the thread is soon free for a client that resumes its session. */
    private static final int PAGE_COMMANDS = 250_000;

    /** The messages are whole groups. The position is what a {@code ReportsPageEnd} with that status gives. */
    record ReportPage(MessageQueue messages, ReportsStatus status, long position) {}

    private final Path directory;
    private final ReportFilter filter;
    private final long after;
    private final long fromTime;
    private final long upTo;
    private final long maxCommands;
    private final LogThrottle log;

    private MessageQueue messages = new MessageQueue();
    private final SessionWriter writer =
            new SessionWriter((message, offset, length) -> messages.add(message, offset, length));
    private @Nullable Replay replay;
    private long applied;
    private boolean wanted;

    /**
     * It reads the commands after a position and up to another, leaving out those of blocks before a time.
     *
     * @param maxCommands the longest journal that it replays from the start, when no snapshot is old enough
     */
    ReportCursor(
            Path directory,
            ReportFilter filter,
            long after,
            long fromTime,
            long upTo,
            long maxCommands,
            LogThrottle log) {
        this.directory = directory;
        this.filter = filter;
        this.after = after;
        this.fromTime = fromTime;
        this.upTo = upTo;
        this.maxCommands = maxCommands;
        this.log = log;
    }

    ReportPage nextPage() {
        messages = new MessageQueue();
        try {
            Replay commands = replay == null ? open() : replay;
            boolean tooFarBack = applied == 0 && upTo > maxCommands && oldestSnapshotAhead() >= 0;
            return tooFarBack ? refusal(ReportsStatus.TOO_FAR_BACK) : read(commands);
        } catch (IOException | RuntimeException e) {
            OutOfMemory.exitIfCauseOf(e);
            if (log.tryAdmit()) {
                log.warn("cannot replay command " + (applied + 1) + " for a client's past reports: " + e.getMessage());
            }
            return refusal(ReportsStatus.NOT_IN_JOURNAL);
        }
    }

    /** Any thread may call it while no page is being read. */
    void close() {
        CloseHelper.quietClose(replay);
    }

    private Replay open() throws IOException {
        Replay opened = History.open(directory)
                .fromSnapshot(
                        fromTime > 0 ? upTo : after,
                        state -> state.sequence() <= after || state.time() < fromTime,
                        upTo);
        Replica replica = opened.replica();
        replica.deliverTo((audience, event, offset, length) -> {
            if (wanted && replica.time() >= fromTime && isReport(audience, Templates.templateId(event, offset))) {
                messages.add(event, offset, length);
            }
        });
        applied = replica.sequence();
        replay = opened;
        return opened;
    }

    private ReportPage read(Replay commands) throws IOException {
        for (int count = 0; applied < upTo && count < PAGE_COMMANDS && messages.size() < PAGE_BYTES; count++) {
            if (!commands.next()) {
                throw new EOFException("the journal ends before it");
            }
            long sizeBefore = messages.size();
            wanted = commands.sequence() > after;
            commands.apply();
            commands.replica().flush();
            applied = commands.sequence();
            if (messages.size() > sizeBefore) {
                writer.pastReportsEnd(applied);
            }
        }
        return new ReportPage(
                messages, applied < upTo ? ReportsStatus.MORE : ReportsStatus.COMPLETE, Math.max(after, applied));
    }

    /** Old terms of a market would pass for its present ones, so reference data is left out. */
    private boolean isReport(int audience, int template) {
        return !ReportFilter.isReferenceData(template) && filter.accepts(false, audience, template);
    }

    private ReportPage refusal(ReportsStatus why) {
        return new ReportPage(new MessageQueue(), why, oldestSnapshotAhead());
    }

    /** The earliest position from which the client could ask instead, or -1. */
    private long oldestSnapshotAhead() {
        try {
            return History.open(directory).snapshots().stream()
                    .mapToLong(Snapshot::sequence)
                    .filter(sequence -> sequence > Math.max(after, applied))
                    .min()
                    .orElse(-1);
        } catch (IOException | UncrossException unreadable) {
            return -1;
        }
    }
}
