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
    private long sequence;

    /** The latest session to open. Whatever an earlier one still had under way is void, on every member alike. */
    private long leaderSession = Aeron.NULL_VALUE;

    private volatile @Nullable UncrossException stopped;

    /**
     * @param journaled how many commands the member's journal has now
     * @param forced how many it has on disk, as that grows
     */
    LogService(Path directory, long journaled, LongSupplier forced, CommittedInputQueue committed, LogVersion version) {
        versions = new LogVersionCheck(version);
        this.directory = directory;
        this.forced = forced;
        this.committed = committed;
        journal = new JournalCursor(directory, journaled);
    }

    /** How many entries of a leader it has read. Any thread may ask this and the next. */
    long batches() {
        return batches.get();
    }

    /** How far it has read the log, in bytes. */
    long position() {
        return position.get();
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
        while (snapshot != null && !snapshot.isEndOfStream() && !snapshot.isClosed()) {
            idle.idle(snapshot.poll((buffer, offset, length, header) -> readSnapshot(buffer, offset, length), 1));
        }
        if (snapshot != null && leaderSession == Aeron.NULL_VALUE) {
            stopped = UncrossException.failed("cannot read the snapshot of the cluster's log in " + directory);
        } else if (stopped == null && sequence > journal.last()) {
            stopped = UncrossException.failed("the journal in " + directory + " ends at command " + journal.last()
                    + ", but once had " + sequence + "; move the directory away, and the member catches up anew");
        }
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
        while (stopped == null) {
            if (forced.getAsLong() >= sequence && snapshot.offer(message) > 0) {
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

    private void compare(DirectBuffer batch, int frame) {
        command.wrap(batch, frame + LogEntry.PREFIX, LogEntry.length(batch, frame));
        if (command.compareTo(journal.read(sequence)) != 0) {
            throw UncrossException.failed("command " + sequence + " of the journal in " + directory
                    + " is not the one in the cluster's log: the directory has another history than the cluster");
        }
        if (sequence == journal.last()) {
            journal.close();
        }
    }

    private void readSnapshot(DirectBuffer buffer, int offset, int length) {
        sequence = buffer.getLong(offset + SNAPSHOT_SEQUENCE, LITTLE_ENDIAN);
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
