package io.uncross.journal;

import io.uncross.engine.pipeline.Journal;
import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Appends to a recovered journal. After any failure it refuses all work, since a second force could lie. */
final class ChronicleJournal implements Journal, Closeable {
    private final DirectoryLayout layout;
    private final StorageSettings settings;
    private final FormatGuard format;
    private final int firstRulesVersion;
    private final DurableMark mark;
    private final SnapshotWriter snapshots;

    /** Oldest first. The appending thread adds, and the forcing thread removes those that are finished. */
    private final Queue<SegmentWriter> open = new ConcurrentLinkedQueue<>();

    private final AtomicLong commandBytes;
    private @Nullable SegmentWriter current;
    private long appended;
    private long forced;
    private long commandBytesAtSnapshot;
    private volatile @Nullable UncrossException failure;

    ChronicleJournal(
            DirectoryLayout layout,
            StorageSettings settings,
            FormatGuard format,
            StorageCounters counters,
            JournalRecovery.RecoveredState recovered)
            throws IOException {
        this.layout = layout;
        this.settings = settings;
        this.format = format;
        firstRulesVersion = recovered.firstRulesVersion();
        appended = recovered.replica().sequence();
        forced = appended;
        commandBytes = new AtomicLong(recovered.bytesSinceSnapshot());
        snapshots = new SnapshotWriter(layout, format, counters, recovered.snapshotSequence());
        mark = new DurableMark(layout.mark());
    }

    @Override
    public void append(long firstSequence, int count, DirectBuffer commands, int length) {
        if (firstSequence != appended + 1) {
            throw new IllegalArgumentException("command " + firstSequence + " cannot follow " + appended);
        }
        try {
            SegmentWriter segment = rollIfFull();
            format.beforeCommands(firstSequence, commands, length);
            segment.appendCommands(firstSequence, count, commands, length);
        } catch (IOException e) {
            throw fail("cannot write command " + firstSequence + " to", e);
        }
        appended += count;
        commandBytes.setRelease(commandBytes.getPlain() + length);
    }

    @Override
    public void appendDigest(long sequence, long digest) {
        try {
            SegmentWriter segment = current == null ? rollIfFull() : current;
            segment.appendDigest(sequence, digest);
        } catch (IOException e) {
            throw fail("cannot write a digest to", e);
        }
    }

    @Override
    public void force(long sequence) {
        throwIfFailed();
        try {
            mark.forceIfDue();
            if (sequence > forced) {
                forceSegments();
                mark.write(sequence, false);
                forced = sequence;
            }
        } catch (IOException e) {
            throw fail("cannot force the commands after sequence " + forced + " to disk in", e);
        }
        snapshots.onDurable(forced);
    }

    @Override
    public boolean snapshotDue() {
        return !snapshots.isBusy()
                && (snapshots.isRequested() || commandBytes.get() - commandBytesAtSnapshot >= settings.snapshotBytes());
    }

    @Override
    public void snapshot(Replica replica) throws IOException {
        commandBytesAtSnapshot = commandBytes.get();
        snapshots.begin(replica, false);
    }

    @Override
    public boolean continueSnapshot() {
        return snapshots.copySlice();
    }

    /** Loads Chronicle and opens a segment now, so that the first command does not wait for that. */
    void prepare() {
        snapshots.startLogging();
        try {
            rollIfFull();
        } catch (IOException e) {
            throw fail("cannot begin a segment in", e);
        }
    }

    long appended() {
        return appended;
    }

    boolean hasFailed() {
        return failure != null;
    }

    /** Returns when the state is stored, or else with the reason. No other thread may be using the journal. */
    Optional<UncrossException> snapshotNow(Replica replica) throws IOException {
        snapshots.completeCopy();
        force(appended);
        snapshots.await();
        if (snapshots.storedSequence() == replica.sequence()) {
            return Optional.empty();
        }
        commandBytesAtSnapshot = commandBytes.get();
        snapshots.begin(replica, true);
        snapshots.completeCopy();
        force(appended);
        snapshots.await();
        return Optional.ofNullable(snapshots.failure());
    }

    /** Ends the journal with the digest of its last command. No other thread may be using it. */
    void appendFinalDigest(long digest) throws IOException {
        SegmentWriter last = current;
        if (last == null) {
            return;
        }
        if (last.segment().first() > appended) {
            last.close();
            last.segment().delete();
            return;
        }
        last.appendDigest(appended, digest);
        last.finish();
        forceSegments();
        mark.write(appended, true);
        mark.force();
        forced = appended;
    }

    @Override
    public void close() throws IOException {
        try (mark) {
            for (SegmentWriter segment : open) {
                segment.close();
            }
        } finally {
            snapshots.close();
        }
    }

    private SegmentWriter rollIfFull() throws IOException {
        throwIfFailed();
        SegmentWriter old = current;
        if (old != null
                && (old.size() < settings.segmentBytes() || old.segment().first() > appended)) {
            return old;
        }
        format.beforeSegment(firstRulesVersion);
        SegmentWriter fresh = new SegmentWriter(Segment.at(layout, appended + 1), firstRulesVersion);
        open.add(fresh);
        current = fresh;
        if (old != null) {
            old.finish();
        }
        return fresh;
    }

    /** A segment is finished before the next takes a command, so nothing that counts lies behind an unfinished one. */
    private void forceSegments() throws IOException {
        for (SegmentWriter segment = open.peek(); segment != null; segment = open.peek()) {
            boolean finished = segment.isFinished();
            segment.force();
            if (!finished) {
                return;
            }
            open.remove().close();
        }
    }

    private UncrossException fail(String what, IOException cause) {
        UncrossException named = UncrossException.failed(what + " " + layout.journal(), cause);
        failure = named;
        return named;
    }

    private void throwIfFailed() {
        UncrossException earlier = failure;
        if (earlier != null) {
            throw UncrossException.failed(String.valueOf(earlier.getMessage()));
        }
    }
}
