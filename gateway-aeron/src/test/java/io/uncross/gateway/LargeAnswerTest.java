package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Book;
import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.LiveOrder;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.ShowBookEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LargeAnswerTest {
    private static final int LEVELS = 10_000;

    @TempDir
    private Path folder;

    private final GatewayLimits limits = new GatewayLimits().heapBytes(16 << 20);

    @Test
    void theAccountsTakeTurnsAndEachSessionGetsItsWholeAnswer() {
        try (TestNode node = nodeWithADeepBook()) {
            SigningKey eve = node.trader("eve");
            List<TestTrader> greedy = IntStream.range(0, 12)
                    .mapToObj(i -> new TestTrader(node.connector, node.options(eve)))
                    .toList();
            TestTrader modest = new TestTrader(node.connector, node.options(node.trader("bob")));
            IntSupplier answered = () -> greedy.stream()
                    .mapToInt(reader -> reader.heard.answers.size())
                    .sum();
            greedy.forEach(LargeAnswerTest::askForBook);
            node.await(() -> answered.getAsInt() > 0);

            askForBook(modest);
            modest.awaitAnswers();
            assertThat(answered.getAsInt()).isLessThan(greedy.size());
            node.await(() -> answered.getAsInt() == greedy.size());
            assertThat(greedy)
                    .allSatisfy(reader -> assertThat(reader.heard.reports.equals(modest.heard.reports))
                            .isTrue());
            assertThat(modest.heard.count(BookLevelDecoder.TEMPLATE_ID)).isEqualTo(LEVELS);
            assertThat(node.limitsReached("total_backlog")).isZero();
        }
    }

    @Test
    void anAccountThatReadsNothingHoldsOnlyItsShareAndOthersAreAnswered() {
        try (TestNode node = nodeWithADeepBook();
                Connector frozen = new Connector()) {
            SigningKey eve = node.trader("eve");
            Client bob = node.connect(node.trader("bob"));
            List<TestTrader> deaf = IntStream.range(0, 12)
                    .mapToObj(i -> new TestTrader(frozen, node.options(eve)))
                    .toList();
            deaf.forEach(LargeAnswerTest::askForBook);
            TestNode.await(frozen::poll, () -> node.metric("answer_bytes") > 0);

            for (int i = 0; i < 4; i++) {
                assertThat(bob.book(TestNode.MARKET).join().bids()).hasSize(LEVELS);
                assertThat(node.metric("answer_bytes")).isLessThan((double) limits.totalBacklog());
            }
        }
    }

    @Test
    void oneCommandsReportsForManySessionsCutOffTheAccountThatHoldsMostAndItLosesNothing() {
        try (TestNode node = new TestNode(folder, limits);
                Connector slow = new Connector()) {
            SigningKey alice = node.trader("alice");
            TestTrader maker = new TestTrader(node.connector, node.options(alice));
            TestTrader bystander = new TestTrader(node.connector, node.options(node.trader("bob")));
            maker.place(Side.BUY, LEVELS, 1, 1);
            node.nextBlock();
            List<TestTrader> copies = IntStream.range(0, 8)
                    .mapToObj(i -> new TestTrader(slow, node.options(alice)))
                    .toList();

            node.ok("{'op':'cancel_all_orders','sender':'alice'}");
            assertThat(node.limitsReached("total_backlog")).isPositive();
            long end = node.sequence();
            TestNode.await(
                    () -> slow.poll() + node.connector.poll(),
                    () -> copies.stream().allMatch(copy -> copy.session.position() >= end));
            assertThat(copies)
                    .allSatisfy(copy -> assertThat(copy.heard.count(OrderCancelledDecoder.TEMPLATE_ID))
                            .isEqualTo(LEVELS));
            assertThat(bystander.session.failure()).isNull();
        }
    }

    @Test
    void manyWatchersOfADeepBookAreServedInTurn() {
        try (TestNode node = nodeWithADeepBook()) {
            List<MarketView> views = IntStream.range(0, 12)
                    .mapToObj(i -> node.connector
                            .open(node.options(), new RecordingListener())
                            .subscribe(TestNode.MARKET, new MarketListener() {}))
                    .toList();
            node.await(() ->
                    views.stream().allMatch(view -> view.bids().best(LEVELS).size() == LEVELS));
            assertThat(node.limitsReached("total_backlog")).isZero();
        }
    }

    @Test
    void aBookThatIsReadInPagesWhileItChangesIsTheBookOfOneMoment() {
        try (TestNode node = new TestNode(folder, new GatewayLimits(), new PipelineSettings())) {
            node.launch();
            TestTrader maker = new TestTrader(node.connector, node.options(node.trader("alice")));
            maker.place(Side.BUY, 4000, 10, 10);
            maker.place(Side.SELL, 4000, 100_000, 10);
            Random random = new Random(1);
            List<MarketView> views = new ArrayList<>();
            for (int round = 0; round < 6; round++) {
                views.add(node.connector
                        .open(node.options(), new RecordingListener())
                        .subscribe(TestNode.MARKET, new MarketListener() {}));
                while (views.get(round).asks().best(1).isEmpty()) {
                    // The new bids all fall into the first page, which has to be split.
                    maker.offer(Side.BUY, 40, random.nextInt(35_000, 50_000), 1);
                    maker.offer(Side.SELL, 2, random.nextInt(90_000, 150_000), 0);
                    IntStream.range(0, 10).forEach(i -> maker.ticket.cancel(random.nextInt(1, 8000)));
                    maker.awaitAnswers();
                }
            }
            maker.place(Side.BUY, 1, 80_000, 0);
            node.await(() -> views.stream()
                    .allMatch(view -> view.bids().best(1).get(0).price().intValue() == 800));

            // With another sender than the session's own, the engine answers in one piece.
            Answer whole = TestNode.send(node.operator, "{'op':'show_book','sender':'alice','market':'ETH/USDT'}");
            assertThat(node.ok("{'op':'show_book','market':'ETH/USDT'}").json().equals(whole.json()))
                    .isTrue();
            Book book = node.operator.book(TestNode.MARKET).join();
            assertThat(views)
                    .allSatisfy(view -> assertThat(new Book(
                                            view.bids().best(Integer.MAX_VALUE),
                                            view.asks().best(Integer.MAX_VALUE))
                                    .equals(book))
                            .isTrue());
        }
    }

    @Test
    void largeListsOfOrdersAreAllAnswered() {
        try (TestNode node = nodeWithADeepBook()) {
            SigningKey alice = node.key("alice", "trading");
            List<CompletableFuture<List<LiveOrder>>> lists =
                    IntStream.range(0, 3).mapToObj(i -> node.connect(alice)).toList().stream()
                            .map(Client::orders)
                            .toList();
            assertThat(lists).allMatch(orders -> orders.join().size() == LEVELS);
            assertThat(node.limitsReached("total_backlog")).isZero();
        }
    }

    private TestNode nodeWithADeepBook() {
        TestNode node = new TestNode(folder, limits);
        TestTrader maker = new TestTrader(node.connector, node.options(node.trader("alice")));
        maker.place(Side.BUY, LEVELS, 1, 1);
        maker.session.close();
        node.nextBlock();
        return node;
    }

    private static void askForBook(TestTrader reader) {
        UnsafeBuffer query =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + ShowBookEncoder.BLOCK_LENGTH]);
        new ShowBookEncoder()
                .wrapAndApplyHeader(query, 0, new MessageHeaderEncoder())
                .sender(reader.session.account())
                .market(TestNode.MARKET_ID);
        reader.session.offer(query, 0, query.capacity());
    }
}
