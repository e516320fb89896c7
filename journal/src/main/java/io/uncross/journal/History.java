package io.uncross.journal;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The past of a data directory. It takes no lock and changes nothing, so a node may be running there. */
public final class History {
    /** Takes each command, then its events. Buffers are valid only during the call. Throw to stop early. */
    public interface Listener extends EventLog.Reader {
        void onCommand(long sequence, DirectBuffer buffer, int offset, int length);
    }

    /**
     * How far the journal goes.
     *
     * @param sequence of the last command that is on disk, and that any later start will keep
     * @param stoppedCleanly whether a node stopped cleanly there, so that a digest must follow that command
     */
    public record Extent(long sequence, boolean stoppedCleanly) {}

    private final DirectoryLayout layout;
    private final StorageFormat format;

    private History(DirectoryLayout layout, StorageFormat format) {
        this.layout = layout;
        this.format = format;
    }

    public static History open(Path directory) throws IOException {
        return open(directory, null);
    }

    /** The same, with the directory to which segments were archived, or null. */
    public static History open(Path directory, @Nullable Path archive) throws IOException {
        DirectoryLayout layout = new DirectoryLayout(directory, archive);
        StorageFormat format = layout.checkFormat();
        if (archive != null && !Files.isDirectory(archive)) {
            throw UncrossException.unusable("cannot read the archive " + archive + ": there is no such directory");
        }
        return new History(layout, format);
    }

    /** The directory's format when this was opened. */
    public int formatVersion() {
        return format.version;
    }

    /**
     * Finds the end as of now. Whole records past the durable mark, such as a killed node leaves, would be kept by the
     * next start. They count once they are on disk, which this sees to.
     */
    public Extent extent() throws IOException {
        DurableMark.Value mark = DurableMark.read(layout.mark());
        long last = mark.sequence();
        try (JournalScan scan = new JournalScan(layout, last + 1, last, 0)) {
            while (scan.next()) {
                last = Math.max(last, scan.sequence());
            }
        }
        if (last > mark.sequence()) {
            for (Segment segment : Segment.list(layout)) {
                if (segment.first() <= last && Files.exists(segment.file())) {
                    DurableFiles.force(segment.file());
                    segment.forceNames();
                }
            }
        }
        return new Extent(last, mark.closed() && last == mark.sequence());
    }

    /** How far a node has forced the journal. Unlike {@link #extent()}, this reads only a few bytes. */
    public long durableSequence() throws IOException {
        return DurableMark.read(layout.mark()).sequence();
    }

    /** Newest first. A running node may prune any of them at any time. */
    public List<Snapshot> snapshots() throws IOException {
        return Snapshot.list(layout);
    }

    /** A replay of every command up to one that the journal must have, under the rules that it began with. */
    public Replay fromStart(long upTo) throws IOException {
        return fromState(new Replica(JournalScan.rulesAtStart(layout).orElse(Engine.RULES_VERSION)), upTo);
    }

    /** The same if no segment is missing for that, and otherwise from the oldest snapshot that needs none of those. */
    public Replay fromEarliest(long upTo) throws IOException {
        long firstKept = ArchivedSegments.firstKept(layout.segments());
        OptionalLong oldest = snapshots().stream()
                .mapToLong(Snapshot::sequence)
                .filter(sequence -> sequence + 1 >= firstKept)
                .min();
        return firstKept == 1 || oldest.isEmpty()
                ? fromStart(upTo)
                : fromSnapshot(oldest.getAsLong(), replica -> true, upTo);
    }

    /** The same from the newest good snapshot, at or before a sequence, whose state passes a test. */
    public Replay fromSnapshot(long notAfter, Predicate<Replica> isEarlyEnough, long upTo) throws IOException {
        for (Snapshot snapshot : snapshots()) {
            if (snapshot.sequence() <= Math.min(notAfter, upTo)) {
                Replica replica;
                try {
                    replica = snapshot.restore();
                } catch (DamageException | NoSuchFileException unusable) {
                    // The journal has the same, only more slowly.
                    continue;
                }
                if (isEarlyEnough.test(replica)) {
                    return fromState(replica, upTo);
                }
            }
        }
        return fromStart(upTo);
    }

    /**
     * Derives again, on an engine of its own, the events of the commands after one sequence and up to another. The last
     * must have been appended, as any has that a publisher has seen.
     */
    public void replay(long after, long upTo, Listener listener) throws IOException {
        try (Replay replay = fromSnapshot(after, replica -> true, upTo)) {
            // A start has warned of it already.
            replay.scan().passOverNeedlessDamage(false, damage -> {});
            while (replay.next()) {
                if (replay.sequence() == after + 1) {
                    replay.replica().deliverTo(listener);
                }
                if (replay.sequence() > after) {
                    listener.onCommand(replay.sequence(), replay.buffer(), replay.offset(), replay.length());
                }
                replay.apply();
                replay.replica().flush();
            }
        }
    }

    /** The commands from one sequence, or from a little before it, to be read and not applied. */
    public Replay commands(long from, long upTo) throws IOException {
        return new Replay(new JournalScan(layout, from, from - 1, upTo), new Replica(), upTo);
    }

    /** The same from a state that the caller has kept. */
    public Replay fromState(Replica replica, long upTo) throws IOException {
        long restored = replica.sequence();
        return new Replay(new JournalScan(layout, restored, restored, upTo), replica, upTo);
    }
}
