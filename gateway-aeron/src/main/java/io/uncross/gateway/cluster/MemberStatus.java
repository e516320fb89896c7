package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Counter;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.service.Cluster;
import io.uncross.gateway.metrics.NodeMetrics;
import java.util.Locale;
import org.agrona.concurrent.status.CountersReader;
import org.slf4j.LoggerFactory;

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
    private final LogService service;
    private long batches;
    private long heardNanos = System.nanoTime() - SILENCE_NANOS;
    private volatile Role role = Role.CANDIDATE;
    private volatile long term = NO_TERM;
    private volatile long commitPosition;
    private volatile boolean hasQuorum;

    MemberStatus(CountersReader counters, ConsensusModule.Context consensus, LogService service) {
        this.counters = counters;
        this.consensus = consensus;
        this.service = service;
    }

    void update(long nowNanos) {
        Role before = role;
        if (read(consensus.electionStateCounter()) != ElectionState.CLOSED.code()) {
            role = Role.CANDIDATE;
        } else {
            role = read(consensus.clusterNodeRoleCounter()) == Cluster.Role.LEADER.code() ? Role.LEADER : Role.FOLLOWER;
        }
        term = read(consensus.leadershipTermIdCounter());
        commitPosition = read(consensus.commitPositionCounter());
        long read = service.batches();
        if (read != batches && role != Role.CANDIDATE) {
            heardNanos = nowNanos;
        }
        batches = read;
        hasQuorum = role != Role.CANDIDATE && nowNanos - heardNanos < SILENCE_NANOS;
        if (role != before) {
            LoggerFactory.getLogger(MemberStatus.class)
                    .info("member {} is {} in term {}", consensus.clusterMemberId(), role.label(), term);
        }
    }

    Role role() {
        return role;
    }

    /** The term that this member leads, or {@link #NO_TERM}. */
    long termAsLeader() {
        return role == Role.LEADER ? term : NO_TERM;
    }

    /** Whether it is part of a majority that has committed something lately. */
    boolean hasQuorum() {
        return hasQuorum;
    }

    NodeMetrics addTo(NodeMetrics metrics) {
        Role now = role;
        long committed = commitPosition;
        return metrics.state("cluster_role", "The member's role.", "role", now)
                .gauge("cluster_term", "The leadership term.", term)
                .gauge("cluster_log_bytes", "How much of the log the member knows to be committed.", committed)
                .gauge(
                        "cluster_lag_bytes",
                        "How much of that it has yet to read.",
                        Math.max(0, committed - service.position()))
                .gauge(
                        "cluster_lag_seconds",
                        "The age of the latest entry that it has read.",
                        Math.max(0, System.currentTimeMillis() - service.timeMillis()) / 1e3);
    }

    private long read(Counter counter) {
        return counters.getCounterValue(counter.id());
    }
}
