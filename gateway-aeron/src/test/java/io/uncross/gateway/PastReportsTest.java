package io.uncross.gateway;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.client.Balance;
import io.uncross.client.Client;
import io.uncross.client.ConnectionState;
import io.uncross.client.Fill;
import io.uncross.client.Order;
import io.uncross.client.OrderUpdate;
import io.uncross.client.RefusalException;
import io.uncross.client.Report;
import io.uncross.client.ReportsUnavailableException;
import io.uncross.client.Session;
import io.uncross.client.Since;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.journal.History;
import io.uncross.journal.JournalArchiver;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.ReportsStatus;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PastReportsTest {
    private static final String MARKET = TestNode.MARKET;
    private static final long START = 1_704_067_200;

    @TempDir
    private Path folder;

    @Test
    void aNewSessionGetsWhatAnEarlierOneHeardAndWhatItMissedSinceAPositionOrATime() {
        try (TestNode node = new TestNode(folder)) {
            SigningKey key = node.trader("alice");
            Client bob = node.connect(node.trader("bob"));
            node.nextBlock();
            List<Report> heard = new CopyOnWriteArrayList<>();
            try (Client first = node.connect(key)) {
                first.onReport(heard::add);
                first.place(Order.buy(MARKET, TEN, TEN)).join();
                sellOne(node, bob, 10);
                node.await(() -> heard.size() == 2);
            }
            sellOne(node, bob, 20);
            sellOne(node, bob, 30);

            Client alice = node.connect(key);
            List<Report> all = past(alice, Since.position(heard.get(0).position() - 1));
            assertThat(all).startsWith(heard.get(0), heard.get(1));
            assertThat(fills(all)).extracting(Fill::side).containsExactly(Side.BUY, Side.BUY, Side.BUY);
            assertThat(fills(all))
                    .extracting(Fill::id)
                    .doesNotHaveDuplicates()
                    .startsWith(fills(heard).get(0).id());
            assertThat(past(alice, Since.position(heard.get(1).position()))).isEqualTo(all.subList(2, 4));
            assertThat(past(alice, Since.time(Instant.ofEpochSecond(START + 20))))
                    .isEqualTo(all.subList(3, 4));
            assertThat(past(alice, Since.time(Instant.ofEpochSecond(START + 31))))
                    .isEmpty();

            assertThat(refusal(alice, Since.position(1_000_000)).reason()).isEqualTo(ReportsStatus.UNKNOWN_POSITION);
            assertThat(refusal(node.connect(node.key("alice", "feeder")), Since.position(0))
                            .reason())
                    .isEqualTo(ReportsStatus.UNAUTHORIZED);
            assertThat(fills(past(node.connect(node.key("alice", "read")), Since.position(0))))
                    .hasSize(3);
        }
    }

    @Test
    void manyPagesComeOnceAndInOrderAcrossAResumeAndARestartAndAreFollowedByLiveReports() throws InterruptedException {
        int orders = 6000;
        try (TestNode node = new TestNode(folder, new GatewayLimits().historyBytes(64 * 1024))) {
            Client alice = node.connect(node.trader("alice"));
            SigningKey bob = node.trader("bob");
            Session abandoned = new TestTrader(node.connector, node.options(bob)).session;
            IntStream.range(0, orders)
                    .mapToObj(i -> alice.place(Order.buy(MARKET, ONE, ONE)))
                    .toList()
                    .forEach(CompletableFuture::join);
            BlockingQueue<ConnectionState> states = new LinkedBlockingQueue<>();
            alice.onConnection(states::add);

            // The listener holds the later pages back until the node has restarted.
            CompletableFuture<Void> begun = new CompletableFuture<>();
            CompletableFuture<Void> restarted = new CompletableFuture<>();
            List<Long> ids = Collections.synchronizedList(new ArrayList<>());
            CompletableFuture<Long> done = alice.onReport(Since.position(0), report -> {
                begun.complete(null);
                restarted.join();
                report.events(OrderUpdate.class).forEach(update -> ids.add(update.orderId()));
            });
            begun.join();
            // Bob's missed reports are no longer in memory, so Alice has to hand over the second engine.
            node.connect(node.options(bob).resume(abandoned.stream(), abandoned.position()))
                    .close();
            assertThat(node.count(CounterId.JOURNAL_CATCH_UPS)).isPositive();
            assertThat(done).isNotDone();
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            node.restart();
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            restarted.complete(null);
            done.join();
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            alice.close();

            List<ConnectionState.ConnectionStatus> statuses = new ArrayList<>();
            while (!statuses.contains(ConnectionState.ConnectionStatus.CLOSED)) {
                statuses.add(states.take().status());
            }
            assertThat(statuses)
                    .extracting(Enum::name)
                    .containsSubsequence("CONNECTED", "RECONNECTING", "CONNECTED", "CLOSED");
            assertThat(ids)
                    .isEqualTo(LongStream.rangeClosed(1, orders + 3).boxed().toList());
        }
    }

    @Test
    void whatLiesTooFarBackOrHasBeenArchivedIsRefusedWithThePositionToAskFrom(@TempDir Path archive) {
        GatewayLimits limits = new GatewayLimits();
        try (TestNode node = new TestNode(folder, limits)) {
            Client alice = node.connect(node.trader("alice"));
            node.ok("{'op':'end_block'}");
            node.restart();
            alice.balances().join();
            node.restart();
            alice.deposit(1, "usdt", ONE).join();
            assertThat(past(alice, Since.position(0))).hasSizeGreaterThan(1);

            limits.pastReportCommands(5);
            assertThat(refusal(alice, Since.position(0)).reason()).isEqualTo(ReportsStatus.TOO_FAR_BACK);
            limits.pastReportCommands(Long.MAX_VALUE);

            node.restartAfter(data -> {
                try {
                    Files.delete(History.open(data).snapshots().get(2).file());
                    JournalArchiver.move(data, archive, moved -> {});
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            ReportsUnavailableException gone = refusal(alice, Since.time(Instant.ofEpochSecond(START)));
            long earliest = gone.earliestPosition().orElseThrow();
            assertThat(gone)
                    .hasMessageEndingWith(
                            "the node's journal no longer reaches back that far; it has those since position "
                                    + earliest);
            assertThat(past(alice, Since.position(earliest)))
                    .singleElement()
                    .satisfies(report ->
                            assertThat(report.events()).contains(new Balance(Place.SUBACCOUNT, 1, "usdt", ONE, ONE)));
        }
    }

    @Test
    void aNodeWithNoHeapForASecondEngineSaysSoAndAnswersOnceItHas() {
        GatewayLimits limits = new GatewayLimits();
        try (TestNode node = new TestNode(folder, limits)) {
            Client alice = node.connect(node.trader("alice"));

            limits.heapBytes(100);
            alice.balances().join();
            ReportsUnavailableException full = refusal(alice, Since.position(0));
            assertThat(full.reason()).isEqualTo(ReportsStatus.MEMORY_LOW);
            assertThat(full.earliestPosition()).isEmpty();
            assertThat(node.limitsReached("catch_up_memory")).isEqualTo(1);

            limits.heapBytes(Runtime.getRuntime().maxMemory());
            node.nextBlock();
            assertThat(past(alice, Since.position(0))).isNotEmpty();
        }
    }

    @Test
    void aListenerThatThrowsFailsItsFutureAndGetsNoMore() {
        try (TestNode node = new TestNode(folder)) {
            Client alice = node.connect(node.trader("alice"));
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            AtomicInteger calls = new AtomicInteger();

            CompletableFuture<Long> done = alice.onReport(Since.position(0), report -> {
                calls.incrementAndGet();
                throw new IllegalStateException("the ledger is closed");
            });

            assertThatThrownBy(done::join).hasRootCauseMessage("the ledger is closed");
            alice.place(Order.buy(MARKET, ONE, ONE)).join();
            // Listeners share one thread, so all that was queued before has run when this returns.
            assertThat(past(alice, Since.position(0))).hasSize(3);
            assertThat(calls).hasValue(1);
        }
    }

    @Test
    void anAccountThatHasHadItsShareWaitsWhileOthersAreServed() {
        try (TestNode node = new TestNode(folder)) {
            Client mallory = node.connect(node.trader("mallory"));
            Client alice = node.connect(node.trader("alice"));
            node.nextBlock();
            List<CompletableFuture<Long>> flood = IntStream.range(0, 1000)
                    .mapToObj(i -> mallory.reportsSince(Since.position(0), report -> {}))
                    .toList();
            node.await(() -> node.limitsReached("past_reports_rate") > 0);

            assertThat(past(alice, Since.position(0))).isNotEmpty();
            assertThat(flood.get(flood.size() - 1)).isNotDone();
            assertThat(mallory.deposit(1, "usdt", ONE).join().ok()).isTrue();
        }
    }

    @Test
    void aNodeOfTheFirstReleaseIsNotAskedAndTheSessionGoesOn() {
        try (TestNode node = new TestNode(folder, new GatewayLimits().schemaVersion(0))) {
            Client alice = node.connect(node.trader("alice"));
            assertThatThrownBy(() -> past(alice, Since.position(0)))
                    .hasCauseInstanceOf(RefusalException.class)
                    .hasMessageContaining("the node lacks past reports");
            assertThat(alice.place(Order.buy(MARKET, ONE, ONE).timeInForce(TimeInForce.GTC))
                            .join()
                            .unfilled())
                    .isEqualTo(ONE);
        }
    }

    /** The trade is in the open block, and the next begins so many seconds after the start. */
    private static void sellOne(TestNode node, Client seller, int seconds) {
        seller.place(Order.sell(MARKET, ONE, TEN)).join();
        node.ok("{'op':'end_block'}");
        node.ok("{'op':'begin_block','time':%d}", START + seconds);
    }

    private static List<Report> past(Client client, Since since) {
        List<Report> reports = new ArrayList<>();
        client.reportsSince(since, reports::add).join();
        return reports;
    }

    private static ReportsUnavailableException refusal(Client client, Since since) {
        return (ReportsUnavailableException) client.reportsSince(since, report -> {})
                .handle((position, failure) -> failure)
                .join();
    }

    private static List<Fill> fills(List<Report> reports) {
        return reports.stream()
                .flatMap(report -> report.events(Fill.class).stream())
                .toList();
    }
}
