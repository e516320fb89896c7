package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.ChannelUri;
import io.aeron.CommonContext;
import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.RecordingLog;
import io.aeron.cluster.client.ClusterEvent;
import io.aeron.cluster.service.Cluster;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Runs on the consensus module's thread, and makes up for faults of Aeron 1.49 there. */
final class ConsensusMonitor {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(10);

    /** The module may read a message later than the listener, so a replaced leader still counts for this long. */
    private static final long RECENT_NANOS = SECONDS.toNanos(3);

    /** A new leader's commit position follows its announcement at once, if it has a majority. */
    private static final long COMMIT_WAIT_NANOS = MILLISECONDS.toNanos(20);

    private static final long SNAPSHOT_COMMIT_NANOS = SECONDS.toNanos(5);
    /** Aeron allows a copy of the leader's log only a heartbeat's timeout to get going, and then begins it again. */
    private static final long REPLICATION_TIMEOUT_NANOS = SECONDS.toNanos(5);

    private static final long NONE = Aeron.NULL_VALUE;

    private final ConsensusModule.Context context;
    private final ClusterErrorHandler errors;
    private final MemberFiles files;
    private final long heartbeatTimeoutNanos;
    private final ConsensusListener listener;
    private final AtomicLong replaysPutOff = new AtomicLong();
    private @Nullable AeronArchive archive;
    private long snapshotPosition = NONE;
    private long snapshotNanos;
    private volatile long tickNanos = System.nanoTime();

    /** The module must not have been launched yet, so that the listener misses nothing. */
    ConsensusMonitor(
            ConsensusModule.Context context, MemberAddresses members, MemberFiles files, ClusterErrorHandler errors) {
        this.files = files;
        heartbeatTimeoutNanos = context.leaderHeartbeatTimeoutNs();
        this.context = context;
        this.errors = errors;
        ChannelUri channel = ChannelUri.parse(context.consensusChannel());
        channel.put(
                CommonContext.ENDPOINT_PARAM_NAME,
                members.address(members.self(), MemberAddresses.MemberPort.CONSENSUS)
                        .toString());
        listener = new ConsensusListener(
                context.aeron().addSubscription(channel.toString(), context.consensusStreamId()), members.size());
    }

    ConsensusListener listener() {
        return listener;
    }

    /** About when the module last ended a duty cycle. Any thread may ask. */
    long tickNanos() {
        return tickNanos;
    }

    /** How often the member could not follow a leader yet, because its log was ahead of the majority's. */
    long replaysPutOff() {
        return replaysPutOff.get();
    }

    void afterDutyCycle() {
        // An election reads this setting anew each time.
        // The module's own heartbeats keep the value that it had at first.
        boolean copying = context.electionStateCounter().get() == ElectionState.FOLLOWER_LOG_REPLICATION.code();
        context.leaderHeartbeatTimeoutNs(copying ? REPLICATION_TIMEOUT_NANOS : heartbeatTimeoutNanos);
        listener.poll();
        long nowNanos = System.nanoTime();
        watchSnapshot(nowNanos);
        if (nowNanos - tickNanos >= TICK_NANOS) {
            tickNanos = nowNanos;
            // The archive ends a session that was not read during a long wait of the module.
            if (archive().pollForErrorResponse() != null) {
                CloseHelper.quietClose(archive);
                archive = null;
            }
        }
    }

    /**
     * A member that follows a leader first applies all of its own log, committed or not (aeron#1898). So until the leader
     * has committed that much, this throws, and Aeron begins the member's election again.
     */
    void beforeFollowing() {
        ElectionState state = ElectionState.get(context.electionStateCounter());
        if (state != ElectionState.CANVASS
                && state != ElectionState.FOLLOWER_BALLOT
                && state != ElectionState.CANDIDATE_BALLOT) {
            return;
        }
        RecordingLog.Entry lastTerm = context.recordingLog().findLastTerm();
        if (lastTerm != null) {
            awaitCommit(lastTerm);
        }
        context.leaderHeartbeatTimeoutNs(REPLICATION_TIMEOUT_NANOS);
    }

    private void awaitCommit(RecordingLog.Entry lastTerm) {
        long end = archive().getMaxRecordedPosition(lastTerm.recordingId);
        if (end < context.commitPositionCounter().get()) {
            throw onAppliedEntriesDropped();
        }
        long start = System.nanoTime();
        while (end > context.commitPositionCounter().get() && wouldReplayUncommitted(lastTerm.leadershipTermId, end)) {
            if (System.nanoTime() - start > COMMIT_WAIT_NANOS) {
                replaysPutOff.incrementAndGet();
                throw new ClusterEvent("the log is not committed up to " + end + " yet");
            }
            LockSupport.parkNanos(COMMIT_WAIT_NANOS / 20);
        }
    }

    /** Aeron would go on from the old position in the new leader's log. A restart compares the journal with that log. */
    private ClusterEvent onAppliedEntriesDropped() {
        String why = "the cluster has dropped the end of its log, which this member had already read";
        try {
            files.markLeftBehind();
            errors.fail(
                    UncrossException.failed(why + ": start it again, and it checks its journal against the cluster's"));
        } catch (IOException e) {
            errors.fail(UncrossException.failed(why + ", and cannot write " + files.leftBehind(), e));
        }
        return new ClusterEvent(why);
    }

    /** A log that ends before a leader's term is copied first, and one of an earlier term that ends after it is cut. */
    private boolean wouldReplayUncommitted(long logTerm, long end) {
        listener.poll();
        for (ConsensusListener.Announcement leader : listener.announcements()) {
            boolean recent = leader.termBase != NONE
                    && (leader.term == listener.latestTerm()
                            || System.nanoTime() - leader.announcedNanos < RECENT_NANOS);
            boolean replays = end == leader.termBase || (end > leader.termBase && logTerm == leader.term);
            if (recent && replays && leader.commitPosition < end) {
                return true;
            }
        }
        return false;
    }

    /** A leader that has asked for a cluster snapshot waits for ever for a majority to commit that (aeron#1917). */
    private void watchSnapshot(long nowNanos) {
        if (context.moduleStateCounter().get() != ConsensusModule.State.SNAPSHOT.code()) {
            snapshotPosition = NONE;
            return;
        }
        boolean leads = context.electionStateCounter().get() == ElectionState.CLOSED.code()
                && context.clusterNodeRoleCounter().get() == Cluster.Role.LEADER.code();
        if (leads) {
            snapshotNanos = snapshotPosition == NONE ? nowNanos : snapshotNanos;
            snapshotPosition =
                    archive().getMaxRecordedPosition(context.recordingLog().findLastTermRecordingId());
        }
        if (context.commitPositionCounter().get() < snapshotPosition
                && (!leads || nowNanos - snapshotNanos > SNAPSHOT_COMMIT_NANOS)) {
            errors.fail(UncrossException.failed(
                    "this leader lost its majority during a cluster snapshot: start it again, and it rejoins"));
        }
    }

    private AeronArchive archive() {
        if (archive == null) {
            archive = AeronArchive.connect(context.archiveContext().clone());
        }
        return archive;
    }
}
