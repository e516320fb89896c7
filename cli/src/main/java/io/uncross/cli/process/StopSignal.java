package io.uncross.cli.process;

import org.agrona.concurrent.ShutdownSignalBarrier;

/** Takes over SIGTERM and SIGINT. A shutdown hook would race with Chronicle's own, and could not exit with 0. */
public final class StopSignal {
    private final ShutdownSignalBarrier signals = new ShutdownSignalBarrier();

    /** Runs the action when a signal comes, or at once if one has come since this was made. */
    public void thenRun(Runnable stop) {
        Thread waiter = new Thread(
                () -> {
                    signals.await();
                    stop.run();
                },
                "uncross-signals");
        waiter.setDaemon(true);
        waiter.start();
    }
}
