package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.Session;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CapacityTest {
    private static final String ORDER =
            "{'op':'create_spot_limit_order','subaccount':'alice/0','market':'ETH/USDT','side':'buy','price':1,'quantity':1}";
    private static final String CANCELS =
            "{'op':'batch_update_orders','subaccount':'alice/0','spot_markets_to_cancel_all':['ETH/USDT']}";
    private static final String DEPOSIT = "{'op':'deposit','subaccount':'alice/%d','denom':'usdt','amount':'1'}";

    @TempDir
    private Path folder;

    @Test
    void aFullHeapRefusesOrdersAndThenSubaccountsTakesCancelsAndReplaysOnAnyHeap() throws IOException {
        GatewayLimits limits = new GatewayLimits().heapBytes(4 << 20);
        try (TestNode node = new TestNode(folder, limits)) {
            SigningKey key = node.trader("alice");
            TestTrader bot = new TestTrader(node.connector, node.options(key));
            bot.place(Side.BUY, 20_000, 100, 1);
            assertThat(bot.heard.answers).containsOnly(ErrorCode.NONE, ErrorCode.LIMIT_EXCEEDED);
            assertThat(node.metric("state_bytes"))
                    .isBetween((double) limits.stateBytes(), 1.05 * (double) limits.stateBytes());

            Client alice = node.connect(key);
            assertThat(TestNode.send(alice, ORDER).field("message")).contains("short of memory");
            int subaccount = 1;
            while (TestNode.send(alice, DEPOSIT, subaccount).ok()) {
                subaccount++;
            }
            assertThat(subaccount).isBetween(2, 2000);
            assertThat(node.limitsReached("state_memory")).isGreaterThan(10_000);

            assertThat(TestNode.send(alice, CANCELS).ok()).isTrue();
            node.nextBlock();
            assertThat(TestNode.send(alice, ORDER).ok()).isTrue();
        }
        History history = History.open(folder);
        try (Replay replay = history.fromStart(history.extent().sequence())) {
            while (replay.next()) {
                replay.apply();
            }
            assertThat(replay.digestsCompared()).isGreaterThan(4);
        }
    }

    @Test
    void belowTheDiskReserveOrdersAreRefusedWithTheReasonAndCancelsAreTaken() {
        GatewayLimits limits = new GatewayLimits();
        try (TestNode node = new TestNode(folder, limits)) {
            Client alice = node.connect(node.trader("alice"));
            assertThat(TestNode.send(alice, ORDER).ok()).isTrue();
            node.nextBlock();
            limits.diskReserve(Long.MAX_VALUE);
            node.restart();

            Answer refused = TestNode.send(alice, ORDER);
            assertThat(refused.error()).isEqualTo(ErrorCode.LIMIT_EXCEEDED);
            assertThat(refused.field("message")).contains("short of disk");
            assertThat(TestNode.send(node.operator, ORDER).ok()).isFalse();
            assertThat(TestNode.send(alice, CANCELS).ok()).isTrue();
            assertThat(alice.orders().join()).isEmpty();
            assertThat(alice.withdraw(0, "usdt", BigDecimal.ONE).join().ok()).isTrue();
            assertThat(node.limitsReached("disk_reserve")).isEqualTo(2);
        }
    }

    /** One command is refused, and the other is accepted and does nothing. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKeyWithNoMoneyWritesOnlyItsAllowanceOverAllItsSessionsWhileOthersTrade(boolean refused) {
        try (TestNode node = new TestNode(folder, new GatewayLimits().refusals(1))) {
            TestTrader honest = new TestTrader(node.connector, node.options(node.trader("alice")));
            node.ok("{'op':'open_account','account':'eve'}");
            SigningKey eve = node.key("eve", "full");
            List<TestTrader> flood = List.of(
                    new TestTrader(node.connector, node.options(eve)),
                    new TestTrader(node.connector, node.options(eve)));
            UnsafeBuffer cancelAll = new UnsafeBuffer(
                    new byte[MessageHeaderEncoder.ENCODED_LENGTH + CancelAllOrdersEncoder.BLOCK_LENGTH]);
            new CancelAllOrdersEncoder()
                    .wrapAndApplyHeader(cancelAll, 0, new MessageHeaderEncoder())
                    .sender(flood.get(0).session.account());
            for (TestTrader session : flood) {
                session.ticket.side(Side.BUY).price(1, 0);
                for (int i = 0; i < 15_000; i++) {
                    assertThat(
                                    refused
                                            ? session.ticket.placeLimit()
                                            : session.session.offer(cancelAll, 0, cancelAll.capacity()))
                            .isPositive();
                }
            }
            IntSupplier answers = () -> flood.stream()
                    .mapToInt(session -> session.heard.answers.size())
                    .sum();
            node.await(() -> answers.getAsInt() >= 20_000 && node.limitsReached("refusal_rate") > 0);

            honest.place(Side.BUY, 25_000, 100, 0);
            assertThat(honest.heard.answers).hasSize(25_000).containsOnly(ErrorCode.NONE);
            assertThat(answers.getAsInt()).as("the burst, and one a second").isLessThan(20_120);
        }
    }

    @Test
    void aSecondEngineIsNotBuiltWhereTheHeapHasNoRoomForIt() {
        GatewayLimits limits = new GatewayLimits().heapBytes(4 << 20);
        try (TestNode node = new TestNode(folder, limits);
                Connector frozen = new Connector()) {
            SigningKey alice = node.trader("alice");
            TestTrader bot = new TestTrader(frozen, node.options(alice));
            long start = bot.session.position();
            bot.place(Side.BUY, 10_000, 100, 1);
            node.restart();

            Session late = node.connector.open(
                    node.options(alice).resume(bot.session.stream(), start), new RecordingListener());
            node.await(() -> late.failure() != null || late.isConnected());
            assertThat(late.failure().reason()).contains(GoodbyeReason.HISTORY_UNAVAILABLE);
            assertThat(node.limitsReached("catch_up_memory")).isEqualTo(1);
        }
    }
}
