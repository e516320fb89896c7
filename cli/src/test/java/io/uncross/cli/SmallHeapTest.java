package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.journal.SnapshotRequest;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ListOrdersEncoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.ShowBookEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A real node with a small heap, under all that traders' keys can ask of it. */
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@EnabledIfSystemProperty(named = "uncross.slow", matches = "true")
class SmallHeapTest {
    private static final int HEAP_MB = Integer.getInteger("uncross.heap.megabytes", 80);
    private static final int READERS = Integer.getInteger("uncross.heap.readers", 4);
    private static final int SESSIONS = Integer.getInteger("uncross.heap.sessions", 600);

    @TempDir
    Path folder;

    private final IdleStrategy idle = new SleepingIdleStrategy(200_000);
    private ServedNode node;
    private Client operator;
    private Connector connector;

    private static final class Tally implements SessionListener {
        private Session session;
        private long accepted;
        private long refused;
        private long rows;

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            rows += request == 0 ? 0 : 1;
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            if (error == ErrorCode.NONE) {
                accepted++;
            } else {
                refused++;
            }
        }

        OrderTicket ticket() {
            return new OrderTicket(session, session.account(), 0, 0, MarketKind.SPOT)
                    .side(Side.BUY)
                    .quantity(1, 3);
        }
    }

    @BeforeEach
    void serve() throws IOException {
        node = new ServedNode(
                List.of(),
                List.of("-Xmx" + HEAP_MB + "m"),
                folder.resolve("data"),
                "127.0.0.1:0",
                "--max-sessions=1000",
                "--max-sessions-per-account=1000");
        operator = Client.connect(options().key(node.operatorKey));
        connector = new Connector();
        ok("{'op':'register_denom','denom':'eth','decimals':6}");
        ok("{'op':'register_denom','denom':'usdt','decimals':6}");
        ok(
                "{'op':'launch_spot_market','ticker':'ETH/USDT','base_denom':'eth','quote_denom':'usdt','min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(connector, operator, node);
    }

    @Test
    void withTheStateAtItsLimitReadersLongCommandsASnapshotAndAMassCancelDoNotStopIt() throws Exception {
        SigningKey makerKey = account("maker", "1000000000");
        SigningKey pauperKey = account("pauper", "1");
        Tally maker = logOn(makerKey);
        OrderTicket ticket = maker.ticket();
        for (long cents = 1; maker.refused == 0; cents++) {
            ticket.price(cents, 2);
            await(() -> ticket.placeLimit() != Session.FULL);
        }
        await(() -> maker.session.unanswered() == 0);
        long orders = maker.accepted;
        assertThat(orders).as("300,000 in 256 MB").isGreaterThan(300_000L * HEAP_MB / 256);
        ok("{'op':'list_keys'}");

        List<Tally> readers = new ArrayList<>();
        for (int i = 0; i < READERS; i++) {
            readers.add(logOn(pauperKey));
            if (i % 4 == 0) {
                readers.add(logOn(makerKey));
            }
        }
        MarketView watched = connector.open(options(), new Tally()).subscribe("ETH/USDT", new MarketListener() {});
        readers.forEach(reader -> ask(reader.session, reader.session.account() == maker.session.account()));
        sendLongRefusedCommands(logOn(pauperKey));
        CompletableFuture<Void> snapshot = CompletableFuture.runAsync(this::takeSnapshot);
        await(() -> snapshot.isDone()
                && readers.stream().allMatch(reader -> reader.accepted == 1)
                && !watched.bids().best(1).isEmpty());
        snapshot.join();
        assertThat(readers).allSatisfy(reader -> assertThat(reader.rows).isGreaterThan(orders));

        ok("{'op':'cancel_all_orders','sender':'maker'}");
        Tally later = logOn(makerKey);
        OrderTicket again = later.ticket().price(1, 0);
        await(() -> later.accepted > 0 || (later.session.unanswered() == 0 && again.placeLimit() == Session.FULL));
        assertThat(node.process.isAlive()).isTrue();
    }

    @Test
    void sessionsThatLogOnAtOnceAreAllServed() {
        SigningKey key = account("crowd", "1000");
        List<Tally> crowd =
                IntStream.range(0, SESSIONS).mapToObj(i -> open(key)).toList();
        await(() -> crowd.stream().allMatch(tally -> tally.session.isConnected()));
        crowd.forEach(tally -> tally.ticket().cancel(1));
        await(() -> crowd.stream().allMatch(tally -> tally.refused == 1 && tally.session.isConnected()));
        ok("{'op':'list_keys'}");
    }

    private void sendLongRefusedCommands(Tally pauper) {
        UnsafeBuffer command = new UnsafeBuffer(new byte[Templates.MAX_COMMAND_LENGTH]);
        BatchCancelSpotOrdersEncoder batch =
                new BatchCancelSpotOrdersEncoder().wrapAndApplyHeader(command, 0, new MessageHeaderEncoder());
        BatchCancelSpotOrdersEncoder.OrdersEncoder items =
                batch.sender(pauper.session.account()).ordersCount(Templates.MAX_BATCH_ITEMS);
        for (int id = 1; id <= Templates.MAX_BATCH_ITEMS; id++) {
            items.next().order().orderId(id).subaccount().account(pauper.session.account());
        }
        for (int i = 0; i < 100; i++) {
            await(() -> pauper.session.offer(command, 0, batch.limit()) != Session.FULL);
        }
    }

    private static void ask(Session session, boolean forOrders) {
        ExpandableArrayBuffer query = new ExpandableArrayBuffer();
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        session.offer(
                query,
                0,
                forOrders
                        ? new ListOrdersEncoder()
                                .wrapAndApplyHeader(query, 0, header)
                                .sender(session.account())
                                .limit()
                        : new ShowBookEncoder()
                                .wrapAndApplyHeader(query, 0, header)
                                .sender(session.account())
                                .market(0)
                                .limit());
    }

    private void takeSnapshot() {
        try {
            SnapshotRequest.take(folder.resolve("data"), Duration.ofMinutes(2), warning -> {});
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private SigningKey account(String name, String amount) {
        SigningKey key = SigningKey.generate();
        ok("{'op':'fund','account':'" + name + "','denom':'usdt','amount':'" + amount + "'}");
        ok("{'op':'deposit','subaccount':'" + name + "/0','denom':'usdt','amount':'" + amount + "'}");
        ok("{'op':'register_key','account':'" + name + "','public_key':'" + key.publicKey() + "'}");
        return key;
    }

    private Tally open(SigningKey key) {
        Tally tally = new Tally();
        tally.session = connector.open(options().key(key), tally);
        return tally;
    }

    private Tally logOn(SigningKey key) {
        Tally tally = open(key);
        await(tally.session::isConnected);
        return tally;
    }

    private SessionOptions options() {
        return SessionOptions.to(node.address.toString()).connectTimeout(Duration.ofMinutes(2));
    }

    private void ok(String command) {
        CompletableFuture<Answer> answer = operator.send(command.replace('\'', '"'));
        await(answer::isDone);
        assertThat(answer.join().ok()).as(answer.join().json()).isTrue();
    }

    private void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            if (!node.process.isAlive()) {
                assertThat(folder.resolve("serve.log"))
                        .content()
                        .as("the node has stopped")
                        .isEmpty();
            }
            idle.idle(connector.poll());
        }
    }
}
