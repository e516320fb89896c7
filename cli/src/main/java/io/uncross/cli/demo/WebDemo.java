package io.uncross.cli.demo;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.cli.control.StatusCommand;
import io.uncross.cli.process.Release;
import io.uncross.cli.process.StopSignal;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.transport.NamedAddress;
import io.uncross.web.WebGateway;
import io.uncross.web.WebOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** A node, a web gateway, and bots that trade until they are stopped. */
final class WebDemo {
    private static final long STEP_MILLIS = 500;
    private static final double STEP_SECONDS = STEP_MILLIS / 1000.0;
    private static final int LEVELS = 12;

    private final List<SimulatedAsset> assets = List.of(
            new SimulatedAsset("BTC", 60_000, "0.1", "0.0001"),
            new SimulatedAsset("ETH", 2000, "0.01", "0.01"),
            new SimulatedAsset("SOL", 150, "0.001", "0.1"));
    private final NodeProcesses nodes;
    private final DemoPrinter printer;

    WebDemo(NodeProcesses nodes, DemoPrinter printer) {
        this.nodes = nodes;
        this.printer = printer;
    }

    /** With no duration, it runs until a signal comes. */
    void run(String listen, @Nullable Duration duration) throws IOException, InterruptedException {
        NamedAddress.parse(listen).resolve();
        printer.heading("1. Simulate " + SimulatedPast.HOURS + " hours of trading in six markets, and start a node");
        nodes.run(SimulatedPast.commands(assets, Instant.now().getEpochSecond()));
        Path directory = nodes.directory();
        Path operatorKey = directory.resolve("operator.key");
        String address =
                NodeProcesses.addressOf(nodes.serve("--data", directory.toString(), "--listen", "127.0.0.1:0"));
        printer.line("It listens on %s over UDP.", address);

        try (DemoOperator operator = new DemoOperator(address, operatorKey);
                WebGateway gateway = WebGateway.start(new WebOptions(() -> SessionOptions.to(address))
                        .listen(listen)
                        .release(Release.version())
                        .history(History.open(directory))
                        .store(directory.resolve("web"))
                        .nodeStatus(() -> StatusCommand.json(directory))
                        .demoAccounts(new VisitorAccounts(operator, assets).route()))) {
            CountDownLatch stopped = new CountDownLatch(1);
            new StopSignal().thenRun(stopped::countDown);
            printer.heading("2. Open the console at " + gateway.url());
            printer.line("It gives you an account with play money.");
            printer.line("For the operator's page, log on with %s", ControlCharacters.escape(operatorKey.toString()));
            printer.line(
                    "The bots trade %s.",
                    duration == null ? "until you press Ctrl-C" : "for " + duration.toSeconds() + " s");
            if (duration != null) {
                CompletableFuture.delayedExecutor(duration.toMillis(), MILLISECONDS)
                        .execute(stopped::countDown);
            }
            trade(operator, stopped);
        }
    }

    /** A refusal is no failure here: a visitor may have halted a market, or emptied its book. */
    private void trade(DemoOperator operator, CountDownLatch stopped) throws InterruptedException {
        Client feeder = operator.logOnTrader("feeder");
        Client maker = operator.logOnTrader("maker");
        Client taker = operator.logOnTrader("taker");
        CompletableFuture<?> step = CompletableFuture.completedFuture(null);
        do {
            // Ctrl-C stops the node too, so this thread never waits for an answer.
            if (step.isDone()) {
                step.join();
                for (SimulatedAsset asset : assets) {
                    step = step.thenCompose(done -> feeder.send(asset.move(STEP_SECONDS)))
                            .thenCompose(done -> maker.send(asset.requote(LEVELS, STEP_SECONDS)))
                            .thenCompose(done -> CompletableFuture.allOf(asset.take(STEP_SECONDS).stream()
                                    .map(taker::send)
                                    .toArray(CompletableFuture<?>[]::new)));
                }
            }
        } while (!stopped.await(STEP_MILLIS, MILLISECONDS));
    }
}
