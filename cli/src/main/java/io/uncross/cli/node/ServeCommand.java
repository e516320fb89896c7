package io.uncross.cli.node;

import io.uncross.cli.options.ClusterOptions;
import io.uncross.cli.options.Durations;
import io.uncross.cli.options.IdleMode;
import io.uncross.cli.process.StopSignal;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.cluster.ClusterMember;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.MetricsServer;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Runs a node, until SIGTERM or Ctrl-C. It prints a line that starts with 'ready'.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  uncross serve --data venue --metrics 127.0.0.1:9100",
            "  uncross serve --data venue --cluster a:7410,b:7410,c:7410 --member 0 \\",
            "      --operator-key operator.key.pub"
        })
public final class ServeCommand implements Callable<Integer> {

    /** How long a member puts off saying that it is ready. Its peers may be started only after it has said so. */
    private static final Duration MAJORITY_TIMEOUT = Duration.ofSeconds(6);

    @Option(
            names = "--data",
            required = true,
            paramLabel = "DIR",
            description = "The exchange's directory. A new one gets the operator's key, DIR/operator.key.")
    private Path data = Path.of("");

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Uses this UDP port and the next; port 0 finds two. Default: " + Address.DEFAULT + ".")
    private @Nullable String listen;

    @Mixin
    private final ClusterOptions cluster = new ClusterOptions();

    @Mixin
    private final RulesOption rules = new RulesOption();

    @Option(
            names = "--block-interval",
            paramLabel = "1ms|0|manual",
            description = "How long a block lasts: a time, 0 for until no command waits, or manual for the operator's"
                    + " begin_block and end_block. Default: ${DEFAULT-VALUE}.")
    private String blockInterval = "1ms";

    @Option(
            names = "--durability",
            paramLabel = "sync|async",
            description = "Whether an answer waits for the disk, or only for the operating system. Default: sync.")
    private Durability durability = Durability.SYNC;

    @Option(names = "--metrics", paramLabel = "HOST:PORT", description = "Serves /metrics and /health over HTTP.")
    private @Nullable String metrics;

    @Option(
            names = "--idle",
            paramLabel = "backoff|yield|spin",
            description = "What a thread with no work does. The last two take a core each. Default: backoff.")
    private IdleMode idle = IdleMode.BACKOFF;

    @Option(
            names = "--threads",
            paramLabel = "shared|split|dedicated",
            description = "One, two or three busy threads. Default: what fits the cores.")
    private @Nullable ThreadLayout threads;

    @Mixin
    private final LimitOptions limitOptions = new LimitOptions();

    @Override
    public Integer call() throws InterruptedException {
        Address metricsAddress = metrics == null ? null : Address.parse(metrics);
        try {
            if (cluster.isGiven()) {
                serveAsMember(limitOptions.limits(), metricsAddress);
            } else {
                serveAlone(limitOptions.limits(), metricsAddress);
            }
        } finally {
            NodeLog.flush();
        }
        return 0;
    }

    private void serveAlone(GatewayLimits limits, @Nullable Address metricsAddress) throws InterruptedException {
        PipelineSettings settings = settings();
        Address address = Address.parse(listen == null ? Address.DEFAULT : listen);
        try (DataDirectory directory = noteRules(DataDirectory.open(data, storage(), new RecoveryLog()));
                SingleNode server = new SingleNode(directory, settings, address, limits);
                MetricsServer monitor = metricsAddress == null
                        ? null
                        : new MetricsServer(metricsAddress, server::metrics, server::isHealthy)) {
            new StopSignal().thenRun(server.pipeline()::stop);
            System.out.println("ready on " + server.address() + mention(monitor));
            server.pipeline().await();
        }
    }

    private void serveAsMember(GatewayLimits limits, @Nullable Address metricsAddress) throws InterruptedException {
        if (listen != null) {
            throw UncrossException.unusable(
                    "--listen is for a single node: a member listens on its address in --cluster");
        }
        MemberSettings settings = cluster.settings(interval(), durability, idle);
        try (DataDirectory directory = noteRules(DataDirectory.openEvenIfMember(data, storage(), new RecoveryLog()))) {
            // A signal that comes while the member starts must stop it cleanly too.
            StopSignal signal = new StopSignal();
            try (ClusterMember member = new ClusterMember(directory, settings, layout(), limits);
                    MetricsServer monitor = metricsAddress == null
                            ? null
                            : new MetricsServer(metricsAddress, member::metrics, member::isHealthy)) {
                signal.thenRun(member::stop);
                member.awaitHealth(MAJORITY_TIMEOUT);
                if (member.isRunning()) {
                    System.out.println(
                            "ready on " + settings.members().address() + " as " + member.role() + mention(monitor));
                }
                member.await();
            }
        }
    }

    private StorageSettings storage() {
        return StorageSettings.DEFAULT.withRulesVersion(rules.orNewest());
    }

    private DataDirectory noteRules(DataDirectory directory) {
        rules.warnIfIgnoredBy(directory);
        long inForce = directory.replica().rulesVersion();
        if (inForce < Engine.RULES_VERSION) {
            System.err.println("uncross: this exchange runs under rules version " + inForce
                    + ". To adopt the newest, read docs/upgrading.md, and send"
                    + " {\"op\":\"raise_rules_version\",\"rules_version\":" + Engine.RULES_VERSION
                    + "} with the operator's key");
        }
        return directory;
    }

    private static String mention(@Nullable MetricsServer monitor) {
        return monitor == null ? "" : " with metrics on http://" + monitor.address() + "/metrics";
    }

    private PipelineSettings settings() {
        PipelineSettings settings = new PipelineSettings()
                .durability(durability)
                .idle(idle::strategy)
                .threads(layout());
        Duration interval = interval();
        return interval == null ? settings.manualBlocks() : settings.blockInterval(interval);
    }

    private ThreadLayout layout() {
        return threads == null ? ThreadLayout.fitting(Runtime.getRuntime().availableProcessors()) : threads;
    }

    /** Null for manual blocks. */
    private @Nullable Duration interval() {
        return blockInterval.equalsIgnoreCase("manual")
                ? null
                : Durations.parse("--block-interval", blockInterval, "a time such as 1ms, or 0, or manual");
    }
}
