package io.uncross.cli.node;

import io.uncross.cli.control.ControlServer;
import io.uncross.cli.control.RunningNode;
import io.uncross.cli.node.warmup.WarmUp;
import io.uncross.cli.process.StopSignal;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.clock.BoundedClock;
import io.uncross.gateway.cluster.ClusterMember;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.MetricsServer;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.journal.log.NodeLog;
import io.uncross.transport.Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens a data directory, and serves it alone or as a member until a signal comes or the node fails. */
final class NodeLauncher {
    /** How long a member puts off saying that it is ready. Its peers may be started only after it has said so. */
    private static final Duration MAJORITY_TIMEOUT = Duration.ofSeconds(6);

    private final Path data;
    private final RulesOption rules;
    private final NodeKeyOption nodeKey;
    private final GatewayLimits limits;
    private final WarmUp warmUp;
    private final @Nullable Address metricsAddress;

    NodeLauncher(
            Path data,
            RulesOption rules,
            NodeKeyOption nodeKey,
            GatewayLimits limits,
            WarmUp warmUp,
            @Nullable Address metricsAddress) {
        this.data = data;
        this.rules = rules;
        this.nodeKey = nodeKey;
        nodeKey.read();
        this.limits = limits;
        this.warmUp = warmUp;
        this.metricsAddress = metricsAddress;
    }

    @SuppressWarnings("try") // The control server only has to be open.
    void serveAlone(PipelineSettings settings, Address address) throws InterruptedException {
        BoundedClock clock = BoundedClock.ofSystem();
        try (DataDirectory directory =
                noteRules(DataDirectory.open(data, storage(), new RecoveryLog(Notices.NODE_LOG)))) {
            StopSignal signal = new StopSignal();
            warmUp.run(directory, signal::isReceived);
            if (signal.isReceived()) {
                return;
            }
            if (settings.hasBlockClock()) {
                clock.continueAfter(directory.replica().time());
            }
            try (SingleNode node =
                    new SingleNode(directory, settings.wallClock(clock), address, nodeKey.ofSingleNode(data), limits)) {
                node.gateway().counters().register(clock);
                try (MetricsServer monitor = serveMetrics(directory, node::metrics, node::isHealthy);
                        ControlServer control = ControlServer.tryStart(RunningNode.of(data, node))) {
                    signal.thenRun(node.pipeline()::stop);
                    NodeKeyOption.log(node.gateway());
                    sayReady(node.address().toString(), monitor);
                    node.pipeline().await();
                }
            }
        }
    }

    @SuppressWarnings("try") // The control server only has to be open.
    void serveAsMember(MemberSettings settings, ThreadLayout threads) throws InterruptedException {
        try (DataDirectory directory =
                noteRules(DataDirectory.openEvenIfMember(data, storage(), new RecoveryLog(Notices.NODE_LOG)))) {
            // A signal that comes while the member starts must stop it cleanly too.
            StopSignal signal = new StopSignal();
            warmUp.run(directory, signal::isReceived);
            if (signal.isReceived()) {
                return;
            }
            try (ClusterMember member =
                            new ClusterMember(directory, settings, threads, nodeKey.ofMember(data), limits);
                    MetricsServer monitor = serveMetrics(directory, member::metrics, member::isHealthy);
                    ControlServer control = ControlServer.tryStart(RunningNode.of(data, member))) {
                signal.thenRun(member::stop);
                NodeKeyOption.log(member.gateway());
                member.awaitHealth(MAJORITY_TIMEOUT);
                if (member.isRunning()) {
                    sayReady(settings.members().address() + " as " + member.role(), monitor);
                }
                member.await();
            }
        }
    }

    private StorageSettings storage() {
        return StorageSettings.DEFAULT.withRulesVersion(rules.orNewest());
    }

    private DataDirectory noteRules(DataDirectory directory) {
        rules.warnIfIgnoredBy(directory, Notices.NODE_LOG);
        long inForce = directory.replica().rulesVersion();
        if (inForce < Engine.RULES_VERSION) {
            NodeLog.info("this exchange runs under rules version " + inForce
                    + ". To adopt the newest, read docs/upgrading.md, and send"
                    + " {\"op\":\"raise_rules_version\",\"rules_version\":" + Engine.RULES_VERSION
                    + "} with the operator's key");
        }
        return directory;
    }

    private @Nullable MetricsServer serveMetrics(
            DataDirectory directory, Supplier<NodeMetrics> metrics, BooleanSupplier healthy) {
        StorageMetrics storage = new StorageMetrics(directory.counters());
        Supplier<NodeMetrics> all = () -> {
            NodeMetrics page = metrics.get();
            storage.addTo(page);
            return page.gauge("healthy", "1 while /health gives 200.", healthy.getAsBoolean() ? 1 : 0);
        };
        return metricsAddress == null ? null : new MetricsServer(metricsAddress, all, healthy);
    }

    /** Whoever waits for this line then finds all that the start has logged. */
    private static void sayReady(String where, @Nullable MetricsServer monitor) {
        NodeLog.flush();
        System.out.println("ready on " + where
                + (monitor == null ? "" : " with metrics on http://" + monitor.address() + "/metrics"));
    }
}
