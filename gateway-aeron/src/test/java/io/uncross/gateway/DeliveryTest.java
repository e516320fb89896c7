package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.Order;
import io.uncross.client.Session;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.math.BigDecimal;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeliveryTest {
    private static final int RESTING_ORDERS = Integer.getInteger("uncross.gateway.orders", 40_000);

    @TempDir
    private Path folder;

    @ParameterizedTest(name = "after a restart: {0}")
    @ValueSource(booleans = {false, true})
    void aProgramThatResumesAStreamGetsTheSameReportsAgainFromItsPosition(boolean restart) {
        GatewayLimits limits = new GatewayLimits();
        limits.reportBacklog(1 << 20); // So that catching up from the journal takes several replays.
        try (TestNode node = new TestNode(folder, limits);
                Connector doomed = new Connector()) {
            SigningKey alice = node.trader("alice");
            Client bob = node.connect(node.trader("bob"));
            TestTrader first = new TestTrader(doomed, node.options(alice));
            long start = first.session.position();
            for (int block = 0; block < 4; block++) {
                first.place(Side.BUY, 1000, 1000, 0);
                bob.place(Order.sell(MARKET, new BigDecimal(1000), TEN)).join();
                node.nextBlock();
            }
            long end = node.server().pipeline().counters().applied();
            TestNode.await(doomed::poll, () -> first.session.position() >= end);
            if (restart) {
                node.restart();
            }

            TestTrader second =
                    new TestTrader(node.connector, node.options(alice).resume(first.session.stream(), start));

            assertThat(second.heard.reports).isEqualTo(first.heard.reports);
            assertThat(second.heard.count(FillDecoder.TEMPLATE_ID)).isEqualTo(4000);
            assertThat(node.count(CounterId.JOURNAL_CATCH_UPS) > 0).isEqualTo(restart);
            assertThat(second.ticket.side(Side.BUY).price(1, 0).placeLimit()).isEqualTo(4001);
            second.awaitAnswers();
        }
    }

    @Test
    void requestsUnderWayAtARestartAreEachAppliedAndAnsweredOnce() {
        try (TestNode node = new TestNode(folder)) {
            TestTrader bot = new TestTrader(node.connector, node.options(node.trader("alice")));
            for (int round = 1; round <= 2; round++) {
                long applied = node.server().pipeline().counters().applied();
                bot.offer(Side.BUY, 20_000, 100, 0);
                node.await(() -> node.server().pipeline().counters().applied() > applied);
                node.restart();
            }

            bot.awaitAnswers();

            assertThat(bot.heard.answers).hasSize(40_000).containsOnly(ErrorCode.NONE);
            assertThat(bot.heard.count(OrderAcceptedDecoder.TEMPLATE_ID)).isEqualTo(40_000);
            assertThat(node.operator.orders().join()).hasSize(40_000);
        }
    }

    @Test
    void aStreamCannotBeTakenByAnotherKeyNorResumedAfterItsLogout() {
        try (TestNode node = new TestNode(folder)) {
            SigningKey alice = node.trader("alice");
            SigningKey bob = node.trader("bob");
            Session owner = new TestTrader(node.connector, node.options(alice)).session;
            Session heir = new TestTrader(node.connector, node.options(alice).resume(owner.stream(), 0)).session;
            node.await(() -> owner.failure() != null);
            assertThat(owner.failure().reason()).contains(GoodbyeReason.REPLACED);

            RecordingListener overheard = new RecordingListener();
            Session thief = node.connector.open(node.options(bob).resume(heir.stream(), 0), overheard);
            node.await(() -> node.server().gateway().counters().goodbyes(GoodbyeReason.BUSY) > 0);
            assertThat(heir.isConnected()).isTrue();
            heir.close();

            node.await(() -> thief.failure() != null);
            assertThat(thief.failure().reason()).contains(GoodbyeReason.UNKNOWN_STREAM);
            assertThat(overheard.reports).isEmpty();
        }
    }

    @Test
    void oneOrderThatFillsMoreThanTheRingsHoldDeliversEveryFillOnceAndALargeAnswerArrivesWhole() {
        GatewayLimits limits = new GatewayLimits();
        limits.reportBacklog(1 << 20);
        try (TestNode node = new TestNode(
                folder, limits, new PipelineSettings().manualBlocks().ringSlots(4))) {
            node.ok("{'op':'begin_block','time':1704067200}");
            node.launch();
            node.ok("{'op':'set_params','max_live_orders_per_account':%d}", RESTING_ORDERS);
            TestTrader maker = new TestTrader(node.connector, node.options(node.trader("alice")));
            Client taker = node.connect(node.trader("bob"));
            maker.place(Side.SELL, RESTING_ORDERS, 1000, 0);
            node.nextBlock();
            assertThat(node.operator.orders().join()).hasSize(RESTING_ORDERS);

            taker.place(Order.buy(MARKET, new BigDecimal(RESTING_ORDERS), TEN).atMarket())
                    .join();
            node.nextBlock();

            long end = node.server().pipeline().counters().applied();
            node.await(() -> maker.session.position() >= end);
            List<RecordingListener.Report> fills = maker.heard.reports.stream()
                    .filter(report -> report.template() == FillDecoder.TEMPLATE_ID)
                    .toList();
            assertThat(fills.size()).isEqualTo(RESTING_ORDERS);
            assertThat(fills.stream().distinct().count()).isEqualTo(RESTING_ORDERS);
        }
    }

    @Test
    void aClientThatStopsReadingIsCutOffHoldsUpNobodyAndLosesNothing() {
        GatewayLimits limits = new GatewayLimits();
        limits.reportBacklog(1 << 20);
        limits.historyBytes(1 << 20);
        try (TestNode node = new TestNode(folder, limits);
                Connector frozen = new Connector()) {
            SigningKey alice = node.trader("alice");
            TestTrader stalled = new TestTrader(frozen, node.options(alice));
            TestTrader healthy = new TestTrader(node.connector, node.options(alice));

            for (int i = 0; i < 8; i++) {
                healthy.place(Side.BUY, 5000, 100, 0);
            }

            node.await(() -> node.count(CounterId.SESSIONS) == 2);
            TestNode.await(frozen::poll, () -> stalled.session.position() >= healthy.session.position());
            assertThat(stalled.heard.connections).isGreaterThan(1);
            assertThat(node.count(CounterId.JOURNAL_CATCH_UPS)).isPositive();
            assertThat(acceptedOrders(stalled)).hasSize(40_000).isEqualTo(acceptedOrders(healthy));
        }
    }

    @Test
    void ordersAreCancelledAtTheLogoutSilenceOrAbsenceOfASessionThatAskedAndOfNoOther() {
        try (TestNode node = new TestNode(folder);
                Connector frozen = new Connector()) {
            List<SigningKey> keys =
                    List.of(node.trader("absent"), node.trader("silent"), node.trader("leaving"), node.trader("back"));
            new TestTrader(frozen, node.options(node.trader("careless"))).place(Side.BUY, 1, 500, 0);
            new TestTrader(frozen, node.options(keys.get(0)).cancelOnDisconnect(true)).place(Side.BUY, 1, 100, 0);
            Client back = node.connect(node.options(keys.get(3)).cancelOnDisconnect(true));
            back.place(Order.buy(MARKET, ONE, new BigDecimal(4))).join();
            node.restart();
            try (Connector quiet = new Connector();
                    Client leaving = node.connect(node.options(keys.get(2)).cancelOnDisconnect(true))) {
                new TestTrader(quiet, node.options(keys.get(1)).cancelOnDisconnect(true)).place(Side.BUY, 1, 200, 0);
                leaving.place(Order.buy(MARKET, ONE, new BigDecimal(3))).join();
                leaving.close();

                node.await(() -> !prices(node).contains(3));
                node.await(() -> prices(node).size() == 2);

                assertThat(prices(node)).containsExactlyInAnyOrder(4, 5);
            }
        }
    }

    @Test
    void aSessionGivesUpOnANodeThatNeverAnswers() throws Exception {
        try (var deaf = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Connector connector = new Connector()) {
            var options = SessionOptions.to("127.0.0.1:" + deaf.getLocalPort());
            Session session = connector.open(options.connectTimeout(Duration.ofMillis(300)), new RecordingListener());

            TestNode.await(connector::poll, () -> session.failure() != null);

            assertThat(session.failure()).hasMessageContaining("no node answered at 127.0.0.1:" + deaf.getLocalPort());
        }
    }

    private static List<String> acceptedOrders(TestTrader bot) {
        return bot.heard.reports.stream()
                .filter(report -> report.template() == OrderAcceptedDecoder.TEMPLATE_ID)
                .map(RecordingListener.Report::bytes)
                .toList();
    }

    private static List<Integer> prices(TestNode node) {
        return node.operator.orders().join().stream()
                .map(order -> order.price().intValueExact())
                .toList();
    }
}
