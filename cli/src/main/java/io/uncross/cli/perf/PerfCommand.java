package io.uncross.cli.perf;

import picocli.CommandLine.Command;

@Command(
        name = "perf",
        description = "Measures speed, latency and memory on this machine.",
        footer = {"", "Example:", "  uncross perf engine"},
        subcommands = {
            PerfEngine.class,
            PerfPeer.class,
            PerfLatency.class,
            PerfFlow.class,
            PerfRecovery.class,
            PerfSoak.class,
            PerfCrowd.class,
            PerfWeb.class,
            PerfEcho.class,
            PerfClusterEcho.class,
        })
public final class PerfCommand {}
