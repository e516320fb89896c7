package io.uncross.perf.web;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.Samples;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.perf.history.HistoryThroughput;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Sends the same messages to a gateway's orders and to its bare echo, in turns, and then times the history. */
public final class WebSuite {
    private static final int WARM_UP_ROUNDS = 3;

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final Consumer<String> progress;

    /** The rates of one way of writing to the socket. */
    private record SocketRates(Samples orders, Samples echoes, Samples ratios) {
        SocketRates() {
            this(new Samples(), new Samples(), new Samples());
        }

        void add(double orderRate, double echoRate) {
            orders.add(orderRate);
            echoes.add(echoRate);
            ratios.add(orderRate / echoRate);
        }
    }

    public WebSuite(JvmLauncher launcher, TempWorkspace workspace, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.progress = progress;
    }

    public BenchmarkReport run(int rounds, Duration time, int historyCommands) throws IOException {
        BenchmarkReport report = new BenchmarkReport(
                "A node, a gateway and a client, each a process. The client keeps " + SocketLoad.WINDOW
                        + " messages under way on one WebSocket, and writes each by itself. "
                        + "It has " + WebTrader.QUOTES
                        + " quotes; of 16 orders, 15 move one and one trades. An order counts when its answer has come, and so is on disk. "
                        + "The echo is the same gateway sending the same messages back unread. Each figure is the median of "
                        + rounds + " rounds.",
                "TLS, a real network, subscriptions, and idempotency keys. The history is timed afterwards, by itself.");
        ResultTable table = report.table("", "value");
        measureSocket(report, table, rounds, time);
        progress.accept("the history");
        HistoryThroughput.addTo(report, table, launcher, workspace, historyCommands);
        return report;
    }

    private void measureSocket(BenchmarkReport report, ResultTable table, int rounds, Duration time)
            throws IOException {
        progress.accept("orders over the WebSocket, and a bare echo");
        SocketRates single = new SocketRates();
        SocketRates batched = new SocketRates();
        EventLoopGroup thread = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
        try (LocalNode node = new LocalNode(launcher, workspace, List.of(), "--warm-up=0");
                ChildProcess gateway = startGateway(node)) {
            WebTrader trader = new WebTrader(node);
            String url = gateway.awaitLine("ready on").get(0);
            String token = trader.logOn(url);
            SocketLoad orders =
                    new SocketLoad(thread, URI.create(url.replace("http", "ws") + "/v1/ws"), token, "\"ok\":true");
            SocketLoad echo = new SocketLoad(thread, URI.create(url.replace("http", "ws") + "/echo"), token, "\"op\":");
            orders.run(trader.quotes(), Duration.ZERO, true);
            List<byte[]> flow = trader.flow();
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                echo.run(flow, time.dividedBy(2), round % 2 == 1);
                orders.run(flow, time.multipliedBy(4), round % 2 == 1);
            }
            for (int round = 0; round < rounds; round++) {
                single.add(orders.run(flow, time, false), echo.run(flow, time, false));
                batched.add(orders.run(flow, time.dividedBy(2), true), echo.run(flow, time.dividedBy(2), true));
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK cannot sign with Ed25519", e);
        } finally {
            thread.shutdownGracefully(0, 1, SECONDS).syncUninterruptibly();
        }
        report.headline(table, "web_orders_per_second", single.orders.median(), 0);
        report.headline(table, "web_echoes_per_second", single.echoes.median(), 0);
        report.headline(table, "web_orders_vs_echo", single.ratios.median(), 2);
        report.headline(table, "batched_orders_per_second", batched.orders.median(), 0);
        report.headline(table, "batched_echoes_per_second", batched.echoes.median(), 0);
        report.headline(table, "batched_orders_vs_echo", batched.ratios.median(), 2);
        report.note(
                "The batched figures are of a client that writes many messages at once, which few WebSocket libraries do. That saves the echo nearly all its work.");
    }

    /** With the collector that the launcher gives it, and no limit on the key's rate. */
    private ChildProcess startGateway(LocalNode node) throws IOException {

        return workspace.start(
                "the gateway",
                launcher.withDefaultHeap()
                        .uncross(
                                List.of(),
                                List.of(
                                        "web",
                                        "--connect",
                                        node.address(),
                                        "--listen",
                                        "127.0.0.1:0",
                                        "--max-commands",
                                        "10000000",
                                        "--echo")));
    }
}
