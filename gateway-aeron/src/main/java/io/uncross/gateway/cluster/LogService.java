package io.uncross.gateway.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.cluster.codecs.CloseReason;
import io.aeron.cluster.service.ClientSession;
import io.aeron.cluster.service.Cluster;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.logbuffer.Header;
import io.uncross.engine.pipeline.LocalCounters;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NoOpIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;
import org.jspecify.annotations.Nullable;

/**
 * Counts the commands of the committed log, and hands over those that the member lacks. The ones that its journal has
 * already, after a restart, are compared with it instead, so a directory with another history cannot go unnoticed.
 *
 * <p>The engine's state is in the member's own snapshots. The cluster snapshot that this gives Aeron is only a position, from
 * which a restart reads the log: the count of commands and the session that may write, as two little-endian int64s,
 * and the leader's {@link LogVersion} as an int32. A cluster snapshot of a release with schema 0 ends before that.
 */
final class LogService implements ClusteredService {
    /** A position in the log, and the count of the commands before it. */
    record Place(long position, long sequence) {}

    private static final int SNAPSHOT_SEQUENCE = 0;
    private static final int SNAPSHOT_WRITER = SNAPSHOT_SEQUENCE + Long.BYTES;
    private static final int SNAPSHOT_LEADER = SNAPSHOT_WRITER + Long.BYTES;
    private static final int SNAPSHOT_LENGTH = SNAPSHOT_LEADER + Integer.BYTES;

    private final Path directory;
    private final JournalCursor journal;
    private final LongSupplier forced;
    private final CommittedInputQueue committed;
    private final LogVersionCheck versions;
    private final UnsafeBuffer command = new UnsafeBuffer();
    private final AtomicCounter batches = LocalCounters.startingAt(0);
    private final AtomicCounter position = LocalCounters.startingAt(0);

    private IdleStrategy idle = NoOpIdleStrategy.INSTANCE;
    private LongSupplier logPosition = () -> 0;
    private long sequence;

    /** The latest session to open. Whatever an earlier one still had under way is void, on every member alike. */
    private long leaderSession = Aeron.NULL_VALUE;

    private volatile @Nullable UncrossException stopped;
    private volatile Place latestSnapshot = new Place(0, 0);
    private volatile long heldByAll;
    private volatile boolean takingSnapshot;

    /**
     * @param journal for this service alone
     * @param forced how many it has on disk, as that grows
     */
    LogService(
            Path directory,
            JournalCursor journal,
            LongSupplier forced,
            CommittedInputQueue committed,
            LogVersion version) {
        versions = new LogVersionCheck(version);
        this.directory = directory;
        this.forced = forced;
        this.committed = committed;
        this.journal = journal;
    }

    /** The count of commands in the service's own message of a cluster snapshot. */
    static long sequenceOf(DirectBuffer snapshot, int offset) {
        return snapshot.getLong(offset + SNAPSHOT_SEQUENCE, LITTLE_ENDIAN);
    }

    /** How many entries of a leader it has read. Any thread may ask this and the next three. */
    long batches() {
        return batches.get();
    }

    /** How far it has read the log, in bytes. */
    long position() {
        return position.get();
    }

    /** Of the cluster snapshot that it last wrote, or started from. */
    Place latestSnapshot() {
        return latestSnapshot;
    }

    /** How much of the log every member has, as the leader last said. */
    long heldByAll() {
        return heldByAll;
    }

    boolean isTakingSnapshot() {
        return takingSnapshot;
    }

    /** Makes it drop all that follows, and wait for nothing. Any thread may call it. */
    void stop() {
        stopped = UncrossException.failed("the member is stopping");
    }

    /** Aeron would log what a service throws, and go on with the next entry. So a failure is kept, for the gateway thread. */
    void throwIfStopped() {
        UncrossException why = stopped;
        if (why != null) {
            throw why;
        }
    }

    @Override
    public void onStart(Cluster cluster, @Nullable Image snapshot) {
        idle = cluster.idleStrategy();
        logPosition = cluster::logPosition;
        position.setRelease(cluster.logPosition());
        while (snapshot != null && !snapshot.isEndOfStream() && !snapshot.isClosed()) {
            idle.idle(snapshot.poll((buffer, offset, length, header) -> readSnapshot(buffer, offset, length), 1));
        }
        if (snapshot != null && leaderSession == Aeron.NULL_VALUE) {
            stopped = UncrossException.failed("cannot read the snapshot of the cluster's log in " + directory);
        } else if (stopped == null && sequence > journal.last()) {
            stopped = UncrossException.unusable("the journal in " + directory + " ends at command " + journal.last()
                    + ", but once had " + sequence + ": " + MemberFiles.REBUILD);
        }
        latestSnapshot = new Place(cluster.logPosition(), sequence);
    }

    @Override
    public void onNewLeadershipTermEvent(
            long term,
            long logPosition,
            long timestamp,
            long termBaseLogPosition,
            int leaderMemberId,
            int logSessionId,
            TimeUnit timeUnit,
            int appVersion) {
        onLeader(LogVersion.of(appVersion));
    }

    @Override
    public void onSessionOpen(ClientSession session, long timestamp) {
        leaderSession = session.id();
        while (stopped == null && !committed.offerSessionOpened(leaderSession, sequence)) {
            idle.idle();
        }
    }

    @Override
    public void onSessionClose(ClientSession session, long timestamp, CloseReason reason) {
        while (stopped == null && !committed.offerSessionClosed(session.id())) {
            idle.idle();
        }
    }

    @Override
    public void onSessionMessage(
            ClientSession session, long timestamp, DirectBuffer buffer, int offset, int length, Header header) {
        if (stopped != null || session.id() != leaderSession) {
            return;
        }
        try {
            onBatch(buffer, offset, offset + length);
        } catch (UncrossException e) {
            stopped = e;
        } catch (RuntimeException e) {
            OutOfMemory.exitIfCauseOf(e);
            stopped = UncrossException.failed(ClusterErrorHandler.describe(e));
        }
        position.setRelease(header.position());

        batches.incrementRelease();
    }

    /** A restart will not read the log before the cluster snapshot, so the journal must have all that on disk first. */
    @Override
    public void onTakeSnapshot(ExclusivePublication snapshot) {
        UnsafeBuffer message = new UnsafeBuffer(new byte[SNAPSHOT_LENGTH]);
        message.putLong(SNAPSHOT_SEQUENCE, sequence, LITTLE_ENDIAN);
        message.putLong(SNAPSHOT_WRITER, leaderSession, LITTLE_ENDIAN);
        message.putInt(SNAPSHOT_LEADER, versions.leader().appVersion(), LITTLE_ENDIAN);
        takingSnapshot = true;
        while (stopped == null) {
            if (forced.getAsLong() >= sequence && snapshot.offer(message) > 0) {
                latestSnapshot = new Place(logPosition.getAsLong(), sequence);
                takingSnapshot = false;
                return;
            }
            idle.idle();
        }
        throw new AgentTerminationException(stopped);
    }

    @Override
    public void onTimerEvent(long correlationId, long timestamp) {
        // It sets no timers.
    }

    @Override
    public void onRoleChange(Cluster.Role role) {
        // It does the same in every role.
    }

    @Override
    public void onTerminate(Cluster cluster) {
        journal.close();
    }

    private void onBatch(DirectBuffer batch, int start, int end) {
        int firstNew = start;
        for (int frame = start; frame < end; frame = LogEntry.next(batch, frame)) {
            if (!LogEntry.isCommand(batch, frame)) {
                onMark(batch, frame + LogEntry.PREFIX);
                continue;
            }
            if (++sequence <= journal.last()) {
                compare(batch, frame);
                firstNew = LogEntry.next(batch, frame);
            } else {
                versions.requireSupported(sequence, batch, frame + LogEntry.PREFIX, LogEntry.length(batch, frame));
            }
        }
        while (stopped == null
                && firstNew < end
                && !committed.offerInputs(leaderSession, batch, firstNew, end - firstNew)) {
            idle.idle();
        }
    }

    /** A digest goes on to the gateway thread, among the commands. */
    private void onMark(DirectBuffer batch, int offset) {
        int kind = Templates.templateId(batch, offset);
        if (kind == LogMark.HELD) {
            heldByAll = LogMark.place(batch, offset);
        } else if (kind == LogMark.BASE) {
            sequence = LogMark.place(batch, offset);
            journal.close();
            if (sequence > journal.last()) {
                throw UncrossException.unusable(
                        "the cluster's log begins after command " + sequence + ", and the journal in " + directory
                                + " ends at command " + journal.last() + ": " + MemberFiles.REBUILD);
            }
            if (sequence == journal.last() && LogMark.digest(batch, offset) != journal.lastDigest()) {
                throw anotherHistory();
            }
        }
    }

    private void compare(DirectBuffer batch, int frame) {
        command.wrap(batch, frame + LogEntry.PREFIX, LogEntry.length(batch, frame));
        if (sequence >= journal.firstKept() && command.compareTo(journal.read(sequence)) != 0) {
            throw anotherHistory();
        }
        if (sequence == journal.last()) {
            journal.close();
        }
    }

    private UncrossException anotherHistory() {
        return UncrossException.unusable(
                "command " + sequence + " of the journal in " + directory
                        + " is not the one in the cluster's log: the directory has another history than the cluster, up to command "
                        + journal.last()
                        + ". After a loss of power under async, those are commands that the other members lost. To keep the cluster's history, "
                        + MemberFiles.REBUILD
                        + ". To keep this one instead, stop all members, delete cluster/ in this directory, and put a copy of it in place of every member's");
    }

    private void readSnapshot(DirectBuffer buffer, int offset, int length) {
        sequence = sequenceOf(buffer, offset);
        leaderSession = buffer.getLong(offset + SNAPSHOT_WRITER, LITTLE_ENDIAN);
        onLeader(
                length < SNAPSHOT_LENGTH
                        ? LogVersion.FIRST_RELEASE
                        : LogVersion.of(buffer.getInt(offset + SNAPSHOT_LEADER, LITTLE_ENDIAN)));
    }

    private void onLeader(LogVersion leader) {
        try {
            versions.onLeader(leader);
        } catch (UncrossException e) {
            stopped = e;
        }
    }
}
