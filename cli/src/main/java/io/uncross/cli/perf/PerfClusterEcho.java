package io.uncross.cli.perf;

import io.uncross.cli.options.ClusterOptions;
import io.uncross.cli.options.IdleMode;
import io.uncross.cli.process.StopSignal;
import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.latency.ClusterEchoService;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "cluster-echo",
        hidden = true,
        description = "A member of the bare cluster, which perf latency --cluster starts.",
        footer = {
            "",
            "Example:",
            "  uncross perf cluster-echo --data d --cluster 127.0.0.1:9000 --member 0 --operator-key k.pub"
        })
final class PerfClusterEcho implements Runnable {
    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Where its log goes.")
    private Path data = Path.of("");

    @Mixin
    private final ClusterOptions cluster = new ClusterOptions();

    @Option(names = "--durability", paramLabel = "sync|async", description = "As for serve.")
    private Durability durability = Durability.SYNC;

    @Option(names = "--idle", paramLabel = "backoff|yield|spin", description = "As for serve.")
    private IdleMode idle = IdleMode.BACKOFF;

    @Override
    public void run() {
        AtomicBoolean running = new AtomicBoolean(true);
        new StopSignal().thenRun(() -> running.set(false));
        ClusterEchoService.serve(data, cluster.settings(null, durability, idle), running::get);
    }
}
