package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.cluster.ClusterControl;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.gateway.Gateway;
import io.uncross.protocol.UncrossException;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.status.AtomicCounter;

/** The duty cycle of a member's gateway thread: read the committed log, serve clients, and send what they have offered. */
final class MemberAgent implements Agent {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(1);
    private static final long CHECK_NANOS = MILLISECONDS.toNanos(100);

    /** Lets the leader's last block reach every member, also where all are stopped at once. */
    private static final long LINGER_NANOS = MILLISECONDS.toNanos(500);

    private static final long MAX_LINGER_NANOS = SECONDS.toNanos(3);

    /** Aeron's longest wait that ends by itself takes 10 s. */
    private static final long STALL_NANOS = SECONDS.toNanos(30);

    private final MemberStatus status;

    private final ClusterLauncher launcher;
    private final LogService service;
    private final CommittedInputQueue committed;
    private final ClusterSequencer sequencer;
    private final Gateway gateway;
    private final Pipeline pipeline;
    private final long snapshotBytes;
    private final ElectionGuard elections = new ElectionGuard();
    private final Aeron aeron;
    private final Supplier<AeronCluster.Context> newSession;
    private long tickNanos = System.nanoTime();
    private long snapshotsSeen;
    private long requestedPosition;
    private long inputNanos;
    private long stopNanos;
    private long lastProgress;
    private long progressNanos = System.nanoTime();
    private long checkedNanos = progressNanos;
    private boolean stopping;
    private volatile boolean stopRequested;

    MemberAgent(
            ClusterLauncher launcher,
            LogService service,
            CommittedInputQueue committed,
            ClusterSequencer sequencer,
            Gateway gateway,
            Pipeline pipeline,
            long snapshotBytes) {
        this.snapshotBytes = snapshotBytes;
        this.launcher = launcher;
        this.service = service;
        this.committed = committed;
        this.sequencer = sequencer;
        this.gateway = gateway;
        this.pipeline = pipeline;
        aeron = launcher.contexts().connect();
        newSession = () -> launcher.contexts().localSession(aeron);
        status = new MemberStatus(
                aeron.countersReader(), launcher.consensus(), launcher.monitor().listener(), service);
    }

    MemberStatus status() {
        return status;
    }

    /** Any thread may call it. */
    void stop() {
        stopRequested = true;
    }

    boolean isStopping() {
        return stopRequested;
    }

    @Override
    public int doWork() {
        long nowNanos = System.nanoTime();
        if (nowNanos - tickNanos >= 0) {
            tickNanos = nowNanos + TICK_NANOS;
            tick(nowNanos);
        }
        int read = sequencer.isConnecting() || isHeldBack() ? 0 : committed.read();
        if (read > 0) {
            inputNanos = nowNanos;
        }
        return read + gateway.doWork() + sequencer.flush(nowNanos);
    }

    @Override
    public void onClose() {
        service.stop();
        CloseHelper.closeAll(gateway::onClose, sequencer, aeron);
    }

    @Override
    public String roleName() {
        return "cluster";
    }

    private void tick(long nowNanos) {
        service.throwIfStopped();
        launcher.throwIfFailed();
        aeron.conductorAgentInvoker().invoke();
        status.update(nowNanos);
        elections.update(status.role() == MemberStatus.Role.CANDIDATE, service.batches());
        if (nowNanos - checkedNanos >= CHECK_NANOS) {
            launcher.driverDirectory().restoreIfDeleted();
            watchForStall(nowNanos);
            checkedNanos = nowNanos;
        }
        sequencer.trackTerm(status.termAsLeader(), newSession);
        sequencer.setFollowing(status.role() == MemberStatus.Role.FOLLOWER);
        followEngineSnapshot();
        if (stopRequested) {
            linger(nowNanos);
        }
    }

    /** The consensus module and the service wait for each other with no time limit, also for a log that has gone. */
    private void watchForStall(long nowNanos) {
        long progress = launcher.monitor().tickNanos() + service.position();
        boolean paused = nowNanos - checkedNanos > STALL_NANOS / 2;
        if (progress != lastProgress || paused || hasInputToApply()) {
            lastProgress = progress;
            progressNanos = nowNanos;
        } else if (nowNanos - progressNanos > STALL_NANOS) {
            throw UncrossException.failed("the consensus module is stuck: start the member again, and it rejoins");
        }
    }

    /** A cluster snapshot follows each of the engine's, so a restart reads about as much of the log as of the journal. */
    private void followEngineSnapshot() {
        long snapshots = pipeline.counters().snapshots().count();
        long position = service.position();
        boolean logIsLong =
                position - Math.max(requestedPosition, service.latestSnapshot().position()) >= snapshotBytes;
        if (!sequencer.isLeader()) {
            snapshotsSeen = snapshots;
        } else if ((snapshots != snapshotsSeen || logIsLong) && requestClusterSnapshot()) {
            snapshotsSeen = snapshots;
            requestedPosition = position;
        }
    }

    /** Has every member take a cluster snapshot at this place in the log. False unless this one leads, and is free to. */
    private boolean requestClusterSnapshot() {
        AtomicCounter toggle = ClusterControl.findControlToggle(
                aeron.countersReader(), launcher.consensus().clusterId());
        return toggle != null && ClusterControl.ToggleState.SNAPSHOT.toggle(toggle);
    }

    /** Stops the pipeline once no more inputs come, or a follower has waited long enough for that. */
    private void linger(long nowNanos) {
        if (!stopping) {
            stopping = true;
            stopNanos = nowNanos;
            inputNanos = nowNanos;
            sequencer.stop();
        }
        boolean quiet = nowNanos - inputNanos >= LINGER_NANOS && !hasInputToApply();
        if (quiet || nowNanos - stopNanos >= MAX_LINGER_NANOS) {
            pipeline.stop();
        }
    }

    private boolean isHeldBack() {
        return elections.holds(committed, service.isTakingSnapshot());
    }

    private boolean hasInputToApply() {
        return !committed.isEmpty() && !isHeldBack();
    }
}
