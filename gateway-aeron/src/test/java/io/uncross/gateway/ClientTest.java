package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.uncross.client.Balance;
import io.uncross.client.Book;
import io.uncross.client.Client;
import io.uncross.client.Fill;
import io.uncross.client.Ladder.Level;
import io.uncross.client.LiveOrder;
import io.uncross.client.Market;
import io.uncross.client.MarketListener;
import io.uncross.client.Order;
import io.uncross.client.OrderTicket;
import io.uncross.client.RefusalException;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.journal.History;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.AesGcm;
import io.uncross.protocol.session.SigningKey;
import io.uncross.transport.Address;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClientTest {
    @TempDir
    private Path folder;

    @Test
    void aTraderPlacesFollowsAndQueriesInExactDecimals() throws Exception {
        try (TestNode node = new TestNode(folder)) {
            Client alice = node.connect(node.trader("alice"));
            Client bob = node.connect(node.trader("bob"));
            BlockingQueue<Fill> fills = new LinkedBlockingQueue<>();
            BlockingQueue<Book> books = new LinkedBlockingQueue<>();
            alice.onFill(fills::add);
            node.connect(node.options()).follow(MARKET, 5, books::add).join();
            BigDecimal price = new BigDecimal("10.25");
            BigDecimal three = new BigDecimal("3");

            alice.deposit(7, "usdt", new BigDecimal("100")).join();
            LiveOrder order = alice.place(
                            Order.buy(MARKET, three, price).subaccount(7).cid("é\"1"))
                    .join();
            bob.place(Order.sell(MARKET, ONE, price)).join();
            node.nextBlock();

            assertThat(order.hash()).matches("0x[0-9a-f]{64}");
            Fill fill = fills.take();
            BigDecimal two = new BigDecimal("2");
            assertThat(fill).isEqualTo(new Fill(order.id(), "é\"1", 7, MARKET, Side.BUY, ONE, price, fill.fee(), two));
            assertThat(alice.orders().join())
                    .containsExactly(
                            new LiveOrder(order.id(), order.hash(), "é\"1", 7, MARKET, Side.BUY, three, price, two));
            assertThat(alice.balances().join()).contains(new Balance(Place.SUBACCOUNT, 7, "eth", ONE, ONE));
            assertThat(alice.markets().join()).extracting(Market::ticker).containsExactly(MARKET);
            Book book = new Book(List.of(new Level(price, two)), List.of());
            assertThat(alice.book(MARKET).join()).isEqualTo(book);
            node.await(() -> book.equals(books.poll()));
            assertThatThrownBy(() -> alice.place(Order.buy(MARKET, ONE, ZERO)).join())
                    .cause()
                    .isInstanceOf(RefusalException.class)
                    .hasMessageContaining("price");
        }
    }

    @Test
    void aClientThatHasJustStartedCancelsByCidAndByHash() {
        try (TestNode node = new TestNode(folder)) {
            SigningKey key = node.trader("alice");
            node.trader("broker");
            Client earlier = node.connect(key);
            earlier.place(Order.buy(MARKET, ONE, TEN).cid("mine")).join();
            String hash = earlier.place(Order.buy(MARKET, ONE, TEN).feeRecipient("broker"))
                    .join()
                    .hash();
            earlier.close();

            Client later = node.connect(key);
            later.cancelByHash(0, MARKET, hash).join();
            later.cancelByCid(0, MARKET, "mine").join();

            assertThat(later.orders().join()).isEmpty();
            assertThatThrownBy(() -> earlier.orders().join()).hasMessageContaining("closed");
        }
    }

    @Test
    void aClientGivenSeveralAddressesFindsTheLeader() {
        Gateway follower = new Gateway(Address.parse("127.0.0.1:0"), null, new GatewayLimits(), new Follower());
        try (TestNode node = new TestNode(folder)) {
            String addresses = follower.address() + "," + node.server().address();
            Session session =
                    node.connector.open(SessionOptions.to(addresses).key(node.operatorKey()), new RecordingListener());

            TestNode.await(() -> follower.doWork() + node.connector.poll(), session::isConnected);

            assertThat(follower.counters().goodbyes(GoodbyeReason.NOT_LEADER)).isPositive();
            assertThat(follower.isReady()).isFalse();
        } finally {
            follower.onClose();
        }
    }

    @Test
    void aTicketPlacesMovesTakesAndCancels() {
        try (TestNode node = new TestNode(folder)) {
            SigningKey makerKey = node.trader("alice");
            TestTrader maker = new TestTrader(node.connector, node.options(makerKey));
            TestTrader taker = new TestTrader(node.connector, node.options(node.trader("bob")));
            maker.ticket.side(Side.SELL).type(OrderType.POST_ONLY).quantity(3, 0);
            maker.ticket.price(1100, 2).cid("a longer cid").placeLimit();
            maker.ticket.price(1200, 2).cid("b").placeLimit();
            maker.ticket.price(1000, 2).replace("a longer cid");
            maker.ticket.cancel("b");
            maker.awaitAnswers();
            taker.ticket.side(Side.BUY).price(1000, 2).placeMarket();
            taker.awaitAnswers();
            node.nextBlock();

            assertThat(maker.heard.answers).hasSize(4).containsOnly(ErrorCode.NONE);
            assertThat(node.connect(makerKey).orders().join())
                    .extracting(order -> order.cid() + ": " + order.unfilled() + " @ " + order.price())
                    .containsExactly("a longer cid: 2 @ 10");
        }
    }

    @Test
    void steadyTradingAllocatesNothingInTheNodeOrInAPolledClient() {
        assumeTrue(AesGcm.loadNative(), "the JDK's cipher allocates for each batch");
        int orders = 100_000;
        try (TestNode node = new TestNode(folder, new GatewayLimits(), new PipelineSettings())) {
            node.launch();
            Session session = node.connector.open(node.options(node.trader("alice")), new SessionListener() {});
            session.subscribe(MARKET, MarketListener.NONE);
            node.await(session::isConnected);
            OrderTicket ticket = new OrderTicket(session, session.account(), 0, 0, MarketKind.SPOT).quantity(1, 0);

            // Buffers grow to the largest burst so far, so it is the best of a few rounds that shows the steady state.
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 6 && least >= orders; round++) {
                long before = allocatedBytes();
                for (int sent = 0; sent < orders || session.unanswered() > 0; ) {
                    while (sent < orders && session.unanswered() < 500) {
                        ticket.side(sent % 2 == 0 ? Side.BUY : Side.SELL)
                                .price(1000, 2)
                                .placeLimit();
                        sent++;
                    }
                    if (node.connector.poll() == 0) {
                        LockSupport.parkNanos(20_000);
                    }
                }
                least = Math.min(least, allocatedBytes() - before);
            }

            assertThat(least).as("bytes for %d orders", orders).isLessThan(orders);
        }
    }

    private static long allocatedBytes() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        List<Thread> measured = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("uncross-gateway") || thread == Thread.currentThread())
                .toList();
        assertThat(measured).hasSize(2);
        return measured.stream()
                .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getId()))
                .sum();
    }

    private static final class Follower implements Sequencer {
        @Override
        public Path directory() {
            return Path.of("");
        }

        @Override
        public long stateBytes() {
            return 0;
        }

        @Override
        public boolean offer(DirectBuffer buffer, int offset, int length) {
            throw new AssertionError("a follower submits nothing");
        }

        @Override
        public boolean isLeader() {
            return false;
        }

        @Override
        public boolean hasBlockClock() {
            return true;
        }

        @Override
        public void replay(long afterSequence, long upToSequence, History.Listener listener) {
            throw new AssertionError("a follower has no sessions");
        }
    }
}
