package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.Order;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Side;
import io.uncross.transport.Address;
import java.math.BigDecimal;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InterruptTest {
    @TempDir
    Path folder;

    @AfterEach
    void clearInterrupt() {
        Thread.interrupted();
    }

    @Test
    void anInterruptedBotGetsAnExceptionFromItsPollAndCanStillCancelAndLogOut() {
        try (TestNode node = new TestNode(folder)) {
            Client other = node.connect(node.trader("alice"));
            other.place(Order.buy(TestNode.MARKET, BigDecimal.ONE, BigDecimal.ONE))
                    .join();
            Connector connector = new Connector();
            Session session = connector.open(
                    node.options(node.key("alice", "full")).cancelOnDisconnect(true), new SessionListener() {});
            TestNode.await(connector::poll, session::isConnected);

            Thread.currentThread().interrupt();
            assertThatThrownBy(connector::poll)
                    .isInstanceOf(SessionException.class)
                    .hasMessageContaining("interrupted");
            assertThat(Thread.interrupted()).isTrue();
            new OrderTicket(session, session.account(), 0, TestNode.MARKET_ID, MarketKind.SPOT)
                    .side(Side.BUY)
                    .price(1, 0)
                    .quantity(1, 0)
                    .placeLimit();
            TestNode.await(connector::poll, () -> session.unanswered() == 0);
            assertThat(other.orders().join()).hasSize(2);

            Thread.currentThread().interrupt();
            connector.close();
            assertThat(Thread.interrupted()).isTrue();
            node.await(() -> other.orders().join().isEmpty());
        }
    }

    /** Sessions that find no node keep opening channels, which is when Aeron waits for its driver. */
    @RepeatedTest(5)
    void anInterruptAtAnyMomentEndsAPollingBot(RepetitionInfo repetition) throws Exception {
        try (DatagramChannel silent =
                DatagramChannel.open().bind(Address.parse("127.0.0.1:0").socketAddress())) {
            CountDownLatch polls = new CountDownLatch(repetition.getCurrentRepetition() - 1);
            CountDownLatch opened = new CountDownLatch(1);
            SessionOptions options = nowhere(silent);
            Throwable thrown = interrupt(
                    () -> {
                        try (Connector connector = new Connector()) {
                            opened.countDown();
                            while (true) {
                                connector.open(options, new SessionListener() {});
                                connector.poll();
                                polls.countDown();
                            }
                        }
                    },
                    bot -> opened.getCount() + polls.getCount() == 0);

            assertThat(thrown).isInstanceOf(SessionException.class).hasMessageContaining("interrupted");
        }
    }

    @Test
    void anInterruptEndsTheWaitForALogon() throws Exception {
        try (DatagramChannel silent =
                DatagramChannel.open().bind(Address.parse("127.0.0.1:0").socketAddress())) {
            SessionOptions options = nowhere(silent);

            assertThat(interrupt(() -> Client.connect(options), InterruptTest::isWaitingForAFuture))
                    .isInstanceOf(SessionException.class)
                    .hasMessageContaining("interrupted");
        }
    }

    @Test
    void anInterruptEndsTheWaitForAnAnswerAndForAStageAfterIt() throws Exception {
        Client client;
        try (TestNode node = new TestNode(folder)) {
            client = Client.connect(node.options(node.trader("alice")));
        }

        Throwable thrown = interrupt(
                () -> {
                    try (client) {
                        client.balances().thenApply(List::size).join();
                    }
                },
                InterruptTest::isWaitingForAFuture);

        assertThat(thrown).isInstanceOf(CompletionException.class).hasCauseInstanceOf(InterruptedException.class);
    }

    private static SessionOptions nowhere(DatagramChannel silent) {
        return SessionOptions.to("127.0.0.1:" + silent.socket().getLocalPort()).connectTimeout(Duration.ofDays(1));
    }

    private static boolean isWaitingForAFuture(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        return blocker != null && blocker.getClass().getEnclosingClass() == CompletableFuture.class;
    }

    /** Interrupts a task once it has got that far, and gives what it throws. Its thread must stay interrupted. */
    private static Throwable interrupt(ThrowableAssert.ThrowingCallable task, Predicate<Thread> ready)
            throws Exception {
        FutureTask<Throwable> outcome = new FutureTask<>(() -> {
            Throwable thrown = catchThrowable(task);
            assertThat(Thread.currentThread().isInterrupted())
                    .as("interrupted after %s", thrown)
                    .isTrue();
            return thrown;
        });
        Thread bot = new Thread(outcome);
        bot.setDaemon(true);
        bot.start();
        TestNode.await(() -> 0, () -> ready.test(bot) || outcome.isDone());
        bot.interrupt();
        return outcome.get();
    }
}
