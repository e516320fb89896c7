package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.gateway.Gateway;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;

/** The duty cycle of a member's edge thread: read the committed log, serve clients, and send what they have offered. */
final class MemberAgent implements Agent {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(1);

    /** Lets the leader's last block reach every member, also where all are stopped at once. */
    private static final long LINGER_NANOS = MILLISECONDS.toNanos(500);

    private static final long MAX_LINGER_NANOS = SECONDS.toNanos(3);

    final MemberStatus standing;

    private final ClusterLauncher raft;
    private final LogService service;
    private final CommittedInputQueue handover;
    private final ClusterSequencer leadership;
    private final Gateway gateway;
    private final Pipeline pipeline;
    private final Aeron aeron;
    private final Supplier<AeronCluster.Context> newSession;
    private long tickNanos = System.nanoTime();
    private long snapshotsSeen;
    private long inputNanos;
    private long stopNanos;
    private boolean stopping;
    private volatile boolean stopAsked;

    MemberAgent(
            ClusterLauncher raft,
            LogService service,
            CommittedInputQueue handover,
            ClusterSequencer leadership,
            Gateway gateway,
            Pipeline pipeline) {
        this.raft = raft;
        this.service = service;
        this.handover = handover;
        this.leadership = leadership;
        this.gateway = gateway;
        this.pipeline = pipeline;
        aeron = raft.connect();
        newSession = () -> raft.localSession(aeron);
        standing = new MemberStatus(aeron.countersReader(), raft.consensus(), service);
    }

    /** Any thread may call it. */
    void stop() {
        stopAsked = true;
    }

    boolean isStopping() {
        return stopAsked;
    }

    @Override
    public int doWork() {
        long nowNanos = System.nanoTime();
        if (nowNanos - tickNanos >= 0) {
            tickNanos = nowNanos + TICK_NANOS;
            tick(nowNanos);
        }
        int read = leadership.isConnecting() ? 0 : handover.read();
        if (read > 0) {
            inputNanos = nowNanos;
        }
        return read + gateway.doWork() + leadership.flush(nowNanos);
    }

    @Override
    public void onClose() {
        service.stop();
        CloseHelper.closeAll(gateway::onClose, leadership, aeron);
    }

    @Override
    public String roleName() {
        return "cluster";
    }

    private void tick(long nowNanos) {
        service.throwIfStopped();
        raft.throwIfFailed();
        aeron.conductorAgentInvoker().invoke();
        standing.update(nowNanos);
        leadership.follow(standing.ledTerm(), newSession);
        bookmarkAfterSnapshot();
        if (stopAsked) {
            linger(nowNanos);
        }
    }

    /** So a restart reads about as much of the log as of the journal. */
    private void bookmarkAfterSnapshot() {
        long snapshots = pipeline.counters().snapshots().count();
        if (snapshots != snapshotsSeen && (!leadership.isLeader() || standing.requestBookmark())) {
            snapshotsSeen = snapshots;
        }
    }

    /** Stops the pipeline once no more inputs come, or a follower has waited long enough for that. */
    private void linger(long nowNanos) {
        if (!stopping) {
            stopping = true;
            stopNanos = nowNanos;
            inputNanos = nowNanos;
            leadership.stop();
        }
        boolean quiet = nowNanos - inputNanos >= LINGER_NANOS && handover.isEmpty();
        if (quiet || nowNanos - stopNanos >= MAX_LINGER_NANOS) {
            pipeline.stop();
        }
    }
}
