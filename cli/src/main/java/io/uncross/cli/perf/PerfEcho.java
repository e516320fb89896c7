package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.options.IdleMode;
import io.uncross.cli.process.StopSignal;
import io.uncross.perf.latency.UdpEcho;
import io.uncross.transport.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "echo",
        hidden = true,
        description = "The other end of the bare echo, which perf latency starts.",
        footer = {"", "Example:", "  uncross perf echo --idle yield 40123"})
final class PerfEcho implements Callable<Integer> {
    @Option(names = "--idle", paramLabel = "backoff|yield|spin", description = "What it does with no work.")
    private IdleMode idle = IdleMode.YIELD;

    @Option(names = "--file", paramLabel = "FILE", description = "A new file, to which it forces what it echoes.")
    private @Nullable Path file;

    @Parameters(paramLabel = "PORT", description = "Where on loopback the echoes go.")
    private int port;

    @Override
    public Integer call() throws IOException {
        AtomicBoolean running = new AtomicBoolean(true);
        new StopSignal().thenRun(() -> running.set(false));
        UdpEcho.serve(within("PORT", port, 1, Address.MAX_PORT), file, idle.strategy(), running::get);
        return 0;
    }
}
