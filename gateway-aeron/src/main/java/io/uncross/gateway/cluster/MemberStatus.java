package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Counter;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.service.Cluster;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.journal.log.NodeLog;
import java.util.Locale;
import org.agrona.concurrent.status.CountersReader;

/**
 * A member's role, term and progress. The gateway thread copies them from Aeron's counters, whose memory goes at the
 * end, and any thread may read the copy.
 */
final class MemberStatus {
    static final long NO_TERM = -1;

    /** Eight heartbeats of the leader. */
    private static final long SILENCE_NANOS = SECONDS.toNanos(2);

    /** A member in an election counts as a candidate, also while it catches up or waits for a majority. */
    enum Role {
        FOLLOWER,
        CANDIDATE,
        LEADER;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final CountersReader counters;
    private final ConsensusModule.Context consensus;
    private final ConsensusListener listener;
    private final LogService service;
    private long batches;
    private long heardNanos = System.nanoTime() - SILENCE_NANOS;

    /** A commit position that the member has yet to reach, or the last that it did, and when it was news. */
    private long target;

    private long targetNanos = System.nanoTime();
    private volatile long currentNanos = targetNanos;
    private volatile Role role = Role.CANDIDATE;
    private volatile long term = NO_TERM;
    private volatile long commitPosition;
    private volatile long ownCommitPosition;
    private volatile boolean hasQuorum;

    MemberStatus(
            CountersReader counters,
            ConsensusModule.Context consensus,
            ConsensusListener listener,
            LogService service) {
        this.listener = listener;
        this.counters = counters;
        this.consensus = consensus;
        this.service = service;
    }

    void update(long nowNanos) {
        Role before = role;
        long termBefore = term;
        if (read(consensus.electionStateCounter()) != ElectionState.CLOSED.code()) {
            role = Role.CANDIDATE;
        } else {
            role = read(consensus.clusterNodeRoleCounter()) == Cluster.Role.LEADER.code() ? Role.LEADER : Role.FOLLOWER;
        }
        term = read(consensus.leadershipTermIdCounter());
        ownCommitPosition = read(consensus.commitPositionCounter());
        commitPosition = Math.max(ownCommitPosition, listener.commitPosition());
        measureLag(nowNanos);
        long read = service.batches();
        if (read != batches && role != Role.CANDIDATE) {
            heardNanos = nowNanos;
        }
        batches = read;
        hasQuorum = role != Role.CANDIDATE && nowNanos - heardNanos < SILENCE_NANOS;
        if (role != before || (term != termBefore && role != Role.CANDIDATE)) {
            NodeLog.info(describeRole());
        }
    }

    Role role() {
        return role;
    }

    /** How much of its own log the member has found committed. */
    long ownCommitPosition() {
        return ownCommitPosition;
    }

    /** The term that this member leads, or {@link #NO_TERM}. */
    long termAsLeader() {
        return role == Role.LEADER ? term : NO_TERM;
    }

    /** Whether it is part of a majority that has committed something lately. */
    boolean hasQuorum() {
        return hasQuorum;
    }

    MemberProgress progress() {
        long committed = commitPosition;
        return new MemberProgress(
                consensus.clusterMemberId(),
                role.label(),
                term,
                committed,
                Math.max(0, committed - service.position()),
                NANOSECONDS.toMillis(System.nanoTime() - currentNanos) / 1e3);
    }

    NodeMetrics addTo(NodeMetrics metrics) {
        MemberProgress now = progress();
        return metrics.state("cluster_role", "The member's role.", "role", role)
                .gauge("cluster_term", "The leadership term.", now.term())
                .gauge("cluster_log_bytes", "How much of the log the member knows to be committed.", now.logBytes())
                .gauge("cluster_lag_bytes", "How much of that it has yet to read.", now.lagBytes())
                .gauge(
                        "cluster_lag_seconds",
                        "How long ago it last had read all that was committed.",
                        now.lagSeconds());
    }

    /** It compares no two machines' clocks. */
    private void measureLag(long nowNanos) {
        if (service.position() >= target) {
            currentNanos = targetNanos;
            if (commitPosition > target) {
                target = commitPosition;
                targetNanos = nowNanos;
            }
        }
    }

    private String describeRole() {
        return "election: member " + consensus.clusterMemberId()
                + switch (role) {
                    case LEADER -> " is leader in term " + term;
                    case FOLLOWER -> " is follower of member " + listener.leader() + " in term " + term;
                    case CANDIDATE -> " is candidate after term " + term;
                };
    }

    private long read(Counter counter) {
        return counters.getCounterValue(counter.id());
    }
}
