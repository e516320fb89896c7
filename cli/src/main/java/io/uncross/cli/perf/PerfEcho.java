package io.uncross.cli.perf;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.cli.options.IdleMode;
import io.uncross.cli.process.StopSignal;
import io.uncross.perf.latency.UdpEcho;
import io.uncross.transport.Address;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "echo",
        hidden = true,
        description = "The other end of the bare echo, which perf latency starts.",
        footer = {"", "Example:", "  uncross perf echo --idle yield 40123"})
final class PerfEcho implements Runnable {
    @Option(names = "--idle", paramLabel = "backoff|yield|spin", description = "What it does with no work.")
    private IdleMode idle = IdleMode.YIELD;

    @Parameters(paramLabel = "PORT", description = "Where on loopback the echoes go.")
    private int port;

    @Override
    public void run() {
        AtomicBoolean running = new AtomicBoolean(true);
        new StopSignal().thenRun(() -> running.set(false));
        UdpEcho.serve(within("PORT", port, 1, Address.MAX_PORT), idle.strategy(), running::get);
    }
}
