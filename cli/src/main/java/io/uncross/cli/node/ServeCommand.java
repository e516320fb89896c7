package io.uncross.cli.node;

import io.uncross.cli.node.warmup.WarmUp;
import io.uncross.cli.options.ClusterOptions;
import io.uncross.cli.options.Durations;
import io.uncross.cli.options.IdleMode;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.TimeZone;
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
            "      --operator-key operator.key.pub --node-key node.key"
        })
public final class ServeCommand implements Callable<Integer> {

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

    @Mixin
    private final NodeKeyOption nodeKey = new NodeKeyOption();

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
            paramLabel = "block|backoff|yield|spin",
            description = "What a thread with no work does. The last two take a core each. Default: block.")
    private IdleMode idle = IdleMode.BLOCK;

    @Option(
            names = "--threads",
            paramLabel = "shared|adaptive|split|dedicated",
            description =
                    "One busy thread, a second only under a backlog, two, or three. Default: what fits the cores.")
    private @Nullable ThreadLayout threads;

    @Option(
            names = "--warm-up",
            paramLabel = "auto|TIME|0",
            description =
                    "How long it trades on a scratch exchange before it is ready, so that the first orders are fast; 0 skips that. Default: auto, a few seconds.")
    private String warmUp = "auto";

    @Mixin
    private final LimitOptions limitOptions = new LimitOptions();

    @Override
    public Integer call() throws InterruptedException {
        TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC)); // The logger has no other way to choose its zone.
        NodeLauncher launcher = new NodeLauncher(
                data, rules, nodeKey, limitOptions.limits(), warmUp(), metrics == null ? null : Address.parse(metrics));
        try {
            if (!cluster.isGiven()) {
                launcher.serveAlone(settings(), Address.parse(listen == null ? Address.DEFAULT : listen));
            } else if (listen == null) {
                launcher.serveAsMember(cluster.settings(interval(), durability, idle), layout());
            } else {
                throw UncrossException.unusable(
                        "--listen is for a single node: a member listens on its address in --cluster");
            }
        } finally {
            NodeLog.flush();
        }
        return 0;
    }

    private PipelineSettings settings() {
        PipelineSettings settings =
                new PipelineSettings().durability(durability).threads(layout());
        if (idle != IdleMode.BLOCK) {
            settings.idle(idle::strategy);
        }
        Duration interval = interval();
        return interval == null ? settings.manualBlocks() : settings.blockInterval(interval);
    }

    private WarmUp warmUp() {
        Duration length = warmUp.equalsIgnoreCase("auto")
                ? null
                : Durations.parse("--warm-up", warmUp, "auto, a time such as 10s, or 0");
        if (length != null && length.compareTo(WarmUp.LONGEST) > 0) {
            throw UncrossException.unusable(
                    "--warm-up must be at most " + WarmUp.LONGEST.toSeconds() + "s, not '" + warmUp + "'");
        }
        // A member's pipeline does not wait for the disk, since the cluster's log has.
        return new WarmUp(length, cluster.isGiven() ? settings().durability(Durability.ASYNC) : settings());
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
