package io.uncross.perf.crowd;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.client.Connector;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.AesGcm;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.jspecify.annotations.Nullable;

/** Measures a trader's waits beside sessions that read a deep book or all its orders, and a node beside idle sessions. */
public final class CrowdSuite {
    private static final int READERS = 32;
    private static final int IDLE_SESSIONS = 1000;
    private static final int WARM_UP_SECONDS = 3;
    private static final String[] NODE_OPTIONS = {
        "--max-sessions=1000", "--max-sessions-per-account=1000", "--metrics=127.0.0.1:0"
    };

    /** Only the last takes in the first seconds, in which all readers ask at once. */
    private record Waits(
            double medianMillis, double worstMillis, double answersPerSecond, double worstFromStartMillis) {}

    private final JvmLauncher launcher;
    private final TempWorkspace workspace;
    private final int levels;
    private final int seconds;
    private final Consumer<String> progress;
    private final SigningKey trader = SigningKey.generate();
    private final SigningKey maker = SigningKey.generate();
    private final Path makerFile;

    public CrowdSuite(
            JvmLauncher launcher, TempWorkspace workspace, int levels, int seconds, Consumer<String> progress) {
        this.launcher = launcher;
        this.workspace = workspace;
        this.levels = levels;
        this.seconds = seconds;
        this.progress = progress;
        makerFile = workspace.newPath("key");
        maker.write(makerFile);
    }

    /** Measures this release, and the readers also on a node that another release's command starts, if one is given. */
    public BenchmarkReport run(@Nullable Path otherRelease) throws IOException, InterruptedException {
        BenchmarkReport report = new BenchmarkReport(
                READERS + " sessions ask without pause for a book of " + ResultTable.count(levels)
                        + " levels, or for as many orders, while another trader" + " places one order at a time for "
                        + seconds + " s. Then " + ResultTable.count(IDLE_SESSIONS) + " sessions do nothing.",
                "A network: all runs on loopback, and the readers take their share of the cores.");
        ResultTable table = report.table("figure", "value");
        Map<CrowdFork.Activity, Waits> own;
        try (LocalNode node = new LocalNode(launcher, workspace, List.of(), NODE_OPTIONS)) {
            own = measureReaders(node);
        }
        own.forEach((activity, waits) -> add(report, table, nameOf(activity), waits));
        if (otherRelease != null) {
            try (LocalNode node = new LocalNode(List.of(otherRelease.toString()), workspace, NODE_OPTIONS)) {
                measureReaders(node).forEach((activity, waits) -> {
                    add(report, table, "other_" + nameOf(activity), waits);
                    Waits ours = Objects.requireNonNull(own.get(activity));
                    String name = nameOf(activity);
                    report.headline(table, name + "_worst_wait_vs_other", ours.worstMillis / waits.worstMillis, 4);
                    report.headline(
                            table,
                            name + "_worst_wait_from_start_vs_other",
                            ours.worstFromStartMillis / waits.worstFromStartMillis,
                            4);
                });
            }
        }
        measureIdleSessions(report, table);
        return report;
    }

    private Map<CrowdFork.Activity, Waits> measureReaders(LocalNode node) throws IOException {
        AesGcm.loadNative();
        list(node);
        Map<CrowdFork.Activity, Waits> waits = new EnumMap<>(CrowdFork.Activity.class);
        try (Connector connector = new Connector()) {
            OrderTicket quotes = ticket(connect(connector, node, maker));
            for (int level = 1; level <= levels; level++) {
                while (quotes.price(level, 2).placeLimit() == Session.FULL) {
                    connector.poll();
                }
            }
            Session session = connect(connector, node, trader);
            for (CrowdFork.Activity activity : List.of(CrowdFork.Activity.BOOK, CrowdFork.Activity.ORDERS)) {
                progress.accept("beside readers of the " + nameOf(activity));
                try (ChildProcess crowd = startCrowd(node, READERS, activity)) {
                    awaitReady(crowd, connector);
                    long worstAtStart =
                            trade(connector, session, WARM_UP_SECONDS).getMaxValue();
                    double before = requests(node);
                    Histogram nanos = trade(connector, session, seconds);
                    double answers = requests(node) - before - (double) nanos.getTotalCount();
                    waits.put(
                            activity,
                            new Waits(
                                    (double) nanos.getValueAtPercentile(50) / 1e6,
                                    (double) nanos.getMaxValue() / 1e6,
                                    answers / seconds,
                                    (double) Math.max(worstAtStart, nanos.getMaxValue()) / 1e6));
                }
            }
        }
        return waits;
    }

    private void measureIdleSessions(BenchmarkReport report, ResultTable table)
            throws IOException, InterruptedException {
        progress.accept("idle sessions");
        try (LocalNode node = new LocalNode(launcher, workspace, List.of(), NODE_OPTIONS)) {
            list(node);
            try (ChildProcess crowd = startCrowd(node, IDLE_SESSIONS, CrowdFork.Activity.IDLE)) {
                crowd.awaitLine("ready");
                SECONDS.sleep(seconds); // The compiler's threads finish what the logons left them.
                double logons = metric(node, "logons_total");
                Duration before = node.process().cpuTime();
                SECONDS.sleep(seconds);
                double percent = (double) node.process().cpuTime().minus(before).toMillis() / (10.0 * seconds);
                report.headline(table, "idle_sessions_cpu_percent", percent, 1);
                report.count(table, "idle_sessions_reconnected", (long) (metric(node, "logons_total") - logons));
            }
        }
    }

    private void list(LocalNode node) {
        try (OperatorSession operator =
                new OperatorSession(node.address(), node.operatorKey(), new SessionListener() {})) {
            operator.require("{'op':'register_denom','denom':'base','decimals':6}");
            operator.require("{'op':'register_denom','denom':'quote','decimals':6}");
            operator.require(
                    "{'op':'launch_spot_market','ticker':'BASE/QUOTE','base_denom':'base','quote_denom':'quote','min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
            Map.of("maker", maker, "trader", trader).forEach((name, key) -> {
                String money = "'denom':'quote','amount':'1000000000'}";
                operator.require("{'op':'fund','account':'" + name + "'," + money);
                operator.require("{'op':'deposit','subaccount':'" + name + "/0'," + money);
                operator.require(
                        "{'op':'register_key','account':'" + name + "','public_key':'" + key.publicKey() + "'}");
            });
        }
    }

    private ChildProcess startCrowd(LocalNode node, int sessions, CrowdFork.Activity activity) throws IOException {
        return workspace.start(
                "the crowd",
                launcher.java(
                        List.of(),
                        JvmLauncher.OWN_CLASS_PATH,
                        CrowdFork.class.getName(),
                        List.of(node.address(), makerFile.toString(), String.valueOf(sessions), activity.name())));
    }

    /** The trader's session has to be polled meanwhile. */
    private static void awaitReady(ChildProcess crowd, Connector connector) {
        CompletableFuture<List<String>> ready = CompletableFuture.supplyAsync(() -> {
            try {
                return crowd.awaitLine("ready");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        pollUntil(connector, ready::isDone);
        ready.join();
    }

    private static Histogram trade(Connector connector, Session session, int seconds) {
        Histogram nanos = new Histogram(3);
        OrderTicket ticket = ticket(session).price(1, 2);
        long end = System.nanoTime() + SECONDS.toNanos(seconds);
        for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
            ticket.placeLimit();
            pollUntil(connector, () -> session.unanswered() == 0 || session.failure() != null);
            nanos.recordValue(System.nanoTime() - start);
        }
        return nanos;
    }

    private static Session connect(Connector connector, LocalNode node, SigningKey key) {
        Session session = connector.open(
                SessionOptions.to(node.address())
                        .key(key)
                        .reconnectTimeout(Duration.ofMinutes(2))
                        .allowUnencrypted(true),
                new SessionListener() {});
        pollUntil(connector, () -> session.isConnected() || session.failure() != null);
        return session;
    }

    private static OrderTicket ticket(Session session) {
        return new OrderTicket(session, session.account(), 0, 0, MarketKind.SPOT)
                .side(Side.BUY)
                .quantity(1, 3);
    }

    private static void pollUntil(Connector connector, BooleanSupplier done) {
        IdleStrategy idle = new SleepingIdleStrategy(MICROSECONDS.toNanos(100));
        while (!done.getAsBoolean()) {
            idle.idle(connector.poll());
        }
    }

    private static double requests(LocalNode node) throws IOException {
        return metric(node, "requests_total");
    }

    private static double metric(LocalNode node, String name) throws IOException {
        return Objects.requireNonNull(node.metrics().get("uncross_" + name));
    }

    private static String nameOf(CrowdFork.Activity activity) {
        return activity.name().toLowerCase(Locale.ROOT);
    }

    private static void add(BenchmarkReport report, ResultTable table, String name, Waits waits) {
        report.headline(table, name + "_median_wait_ms", waits.medianMillis, 2);
        report.headline(table, name + "_worst_wait_ms", waits.worstMillis, 1);
        report.headline(table, name + "_worst_wait_from_start_ms", waits.worstFromStartMillis, 1);
        report.headline(table, name + "_answers_per_second", waits.answersPerSecond, 1);
    }
}
