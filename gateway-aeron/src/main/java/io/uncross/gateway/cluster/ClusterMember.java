package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineException;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.gateway.Gateway;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.clock.BoundedClock;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** A node that is one of a cluster: a gateway and a pipeline over a data directory, with the cluster's log between. */
public final class ClusterMember implements AutoCloseable {
    private static final long PARK_NANOS = MILLISECONDS.toNanos(1);
    private static final long FOLLOWER_PARK_NANOS = MILLISECONDS.toNanos(10);

    private final Pipeline pipeline;
    private final Gateway gateway;
    private final ClusterLauncher launcher;
    private final MemberAgent agent;
    private final DigestCheck digests;
    private final LogPruner pruner;
    private final LogMaintenance maintenance;

    /**
     * Starts, and returns without waiting for the other members. The directory is in use until this is closed.
     * @param nodeKey the key that all members share; null if they have none that clients could pin
     *
     * @throws UncrossException if the directory is another member's, or a port is taken
     */
    public ClusterMember(
            DataDirectory directory,
            MemberSettings settings,
            ThreadLayout threads,
            @Nullable SigningKey nodeKey,
            GatewayLimits limits) {
        this(directory, settings, threads, nodeKey, limits, LogOptions.forSessions(limits.sessions()));
    }

    ClusterMember(
            DataDirectory directory,
            MemberSettings settings,
            ThreadLayout threads,
            @Nullable SigningKey nodeKey,
            GatewayLimits limits,
            LogOptions options) {
        MemberAddresses members = settings.members();
        members.requireFreePorts();
        MemberFiles files = new MemberFiles(directory.join(members.toString()));
        boolean keyKnown = OperatorKey.loadKeys(directory).find(settings.operatorKey()) != null;
        long journaled = directory.replica().sequence();
        long digest = directory.replica().digest();
        LogVersion version = LogVersion.ofThisRelease(directory.firstRulesVersion());

        // The log is what makes a command durable, so the journal's disk is not waited for a second time.
        PipelineSettings behindLog = new PipelineSettings()
                .manualBlocks()
                .durability(Durability.ASYNC)
                .threads(threads)
                .idle(() -> new RoleIdleStrategy(settings.idle().get()));
        pipeline = new Pipeline(behindLog, directory.replica(), directory.journal());
        JournalCursor journal = new JournalCursor(directory.path(), journaled, digest);
        digests = new DigestCheck(files, directory.replica(), pipeline.counters()::applied);
        BooleanSupplier hasOperatorKey = () -> keyKnown || hasLearned(settings.operatorKey());
        BoundedClock clock = BoundedClock.ofSystem();
        ClusterSequencer sequencer = new ClusterSequencer(
                directory.path(),
                pipeline,
                digests,
                settings.blockInterval() == null ? null : clock,
                ingress -> new LeaderTerm(
                        ingress,
                        settings,
                        directory.replica(),
                        pipeline.counters()::released,
                        journal,
                        hasOperatorKey,
                        clock,
                        new MarkWriter(digests, () -> heldByAll(members))));
        CommittedInputQueue committed = new CommittedInputQueue(sequencer);
        LogService service = new LogService(
                directory.path(),
                new JournalCursor(directory.path(), journaled, digest),
                pipeline.counters()::forced,
                committed,
                version);
        gateway = new Gateway(members.address(), nodeKey, limits, sequencer);
        gateway.counters().register(clock);
        try {
            launcher = new ClusterLauncher(
                    files.root(), settings, options, version, journaled, service, stranger -> false);
        } catch (RuntimeException e) {
            gateway.onClose();
            throw e;
        }
        agent = new MemberAgent(launcher, service, committed, sequencer, gateway, pipeline, options.snapshotBytes());
        pruner = new LogPruner(directory.path(), files, service, options.retainedBytes());
        maintenance = new LogMaintenance(launcher, files, pruner, agent.status(), pipeline.counters()::offered);
        pipeline.start(agent, gateway);
    }

    /** Waits until it is healthy, or is stopping, or the time is up. It cannot be healthy without a majority. */
    public void awaitHealth(Duration timeout) {
        long start = System.nanoTime();
        while (!isHealthy() && isRunning() && System.nanoTime() - start < timeout.toNanos()) {
            LockSupport.parkNanos(PARK_NANOS);
        }
    }

    /** False once it has failed or has been asked to stop. Any thread may call this and the next four. */
    public boolean isRunning() {
        return pipeline.isRunning() && !agent.isStopping();
    }

    /** Whether it takes requests, or follows a leader that does. */
    public boolean isHealthy() {
        return isRunning()
                && gateway.isResponsive()
                && agent.status().hasQuorum()
                && (agent.status().role() == MemberStatus.Role.FOLLOWER || gateway.isReady());
    }

    /** One of leader, follower and candidate. */
    public String role() {
        return agent.status().role().label();
    }

    /** Any thread may ask. */
    public MemberProgress progress() {
        return agent.status().progress();
    }

    public Gateway gateway() {
        return gateway;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public NodeMetrics metrics() {
        return agent.status()
                .addTo(new NodeMetrics(gateway.counters(), pipeline.counters()))
                .counter(
                        "cluster_replays_put_off",
                        "Times that the member waited for its log to be committed before following.",
                        launcher.monitor().replaysPutOff())
                .gauge(
                        "cluster_log_disk_bytes",
                        "How much of the committed log the member keeps on disk.",
                        Math.max(0, agent.status().ownCommitPosition() - pruner.start()))
                .counter(
                        "cluster_digests_compared",
                        "The leader's digests that the member found equal to its own.",
                        digests.compared())
                .counter("cluster_drops", "Strangers' datagrams to the cluster's ports.", launcher.droppedDatagrams());
    }

    /** Asks it to take no more, and to answer what the cluster commits of the rest. */
    public void stop() {
        agent.stop();
    }

    /**
     * Waits until it has stopped.
     *
     * @throws UncrossException as soon as it fails
     */
    public void await() throws InterruptedException {
        try {
            pipeline.await();
        } catch (PipelineException e) {
            throw withStatusOfCause(e);
        }
    }

    /**
     * Stops, and leaves the cluster.
     *
     * @throws UncrossException if it has failed, then or before
     */
    @Override
    public void close() {
        try (launcher;
                maintenance;
                pipeline) {
            stop();
            while (pipeline.isRunning()) {
                LockSupport.parkNanos(PARK_NANOS);
            }
        } catch (PipelineException e) {
            throw withStatusOfCause(e);
        }
    }

    /** The pipeline reports whatever stops it as a failure, but a log that this member cannot use is unusable input. */
    private static UncrossException withStatusOfCause(PipelineException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UncrossException named && named.exitStatus() == UncrossException.UNUSABLE) {
                return UncrossException.unusable(String.valueOf(named.getMessage()));
            }
        }
        return failure;
    }

    ClusterLauncher launcher() {
        return launcher;
    }

    private long heldByAll(MemberAddresses members) {
        return Math.min(
                agent.status().ownCommitPosition(),
                launcher.monitor().listener().heldByOthers(members.self()));
    }

    private boolean hasLearned(VerifyingKey key) {
        return gateway.hasKey(key);
    }

    /** No answer waits for a follower's engine, so it works in batches and leaves its core to the log's threads. */
    private final class RoleIdleStrategy implements IdleStrategy {
        private final IdleStrategy leading;

        RoleIdleStrategy(IdleStrategy leading) {
            this.leading = leading;
        }

        @Override
        public void idle(int work) {
            if (work > 0) {
                reset();
            } else {
                idle();
            }
        }

        @Override
        public void idle() {
            if (agent.status().role() == MemberStatus.Role.LEADER) {
                leading.idle();
            } else {
                LockSupport.parkNanos(
                        agent.status().role() == MemberStatus.Role.FOLLOWER ? FOLLOWER_PARK_NANOS : PARK_NANOS);
            }
        }

        @Override
        public void reset() {
            leading.reset();
        }
    }
}
