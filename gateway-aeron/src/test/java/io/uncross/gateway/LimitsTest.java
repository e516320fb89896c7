package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static io.uncross.gateway.TestNode.send;
import static java.math.BigDecimal.ONE;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.client.Client;
import io.uncross.client.Order;
import io.uncross.client.SessionException;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
    @TempDir
    private Path folder;

    @Test
    void aSessionPastALimitIsRefusedAndGetsInOnceAnotherHasLeft() {
        try (TestNode node = new TestNode(
                folder, new GatewayLimits().sessions(3).sessionsPerAccount(2).watchers(1))) {
            SigningKey alice = node.trader("alice");
            SigningKey bob = node.trader("bob");
            Client first = node.connect(alice);
            node.connect(alice);
            assertNoRoom(node, node.options(alice));
            node.connect(bob);
            assertNoRoom(node, node.options(bob));
            node.connect(node.options());
            assertNoRoom(node, node.options());

            assertThat(node.connect(node.operatorKey()).account()).isEqualTo("operator");
            assertThat(first.orders().join()).isEmpty();
            first.close();
            node.await(() -> node.count(CounterId.SESSIONS) == 4);
            assertThat(node.connect(bob).account()).isEqualTo("bob");
        }
    }

    @Test
    void logonsThatAreNeverFinishedAreBoundedAndTimeOut() {
        GatewayLimits limits = new GatewayLimits();
        limits.logons(1);
        try (TestNode node = new TestNode(folder, limits);
                RawClient idle = new RawClient(node.server().address());
                RawClient late = new RawClient(node.server().address())) {
            idle.challenge();

            assertThat(late.goodbye()).isEqualTo(GoodbyeReason.BUSY);
            node.ok("{'op':'state'}");
            assertThat(idle.goodbye()).isEqualTo(GoodbyeReason.SILENT);
        }
    }

    @Test
    void requestsPastTheRateAreRefusedInOrderWhileOthersCarryOn() {
        try (TestNode node = new TestNode(folder, new GatewayLimits().rate(100))) {
            TestTrader hasty = new TestTrader(node.connector, node.options(node.trader("alice")));
            SigningKey bob = node.trader("bob");

            hasty.place(Side.BUY, 5000, 100, 0);

            assertThat(hasty.heard.answers).hasSize(5000).containsOnly(ErrorCode.NONE, ErrorCode.LIMIT_EXCEEDED);
            node.connect(bob).place(Order.buy(MARKET, ONE, ONE)).join();
            assertThat(node.operator.orders().join())
                    .hasSize(Collections.frequency(hasty.heard.answers, ErrorCode.NONE) + 1);
        }
    }

    @Test
    void sizesPastTheirLimitsAreRefusedWhileOthersCarryOn() throws Exception {
        try (TestNode node = new TestNode(folder);
                RawClient wordy = RawClient.loggedOn(node, node.trader("alice"));
                RawClient greedy = new RawClient(node.server().address(), "|term-length=16m")) {
            wordy.offer(wordy.authenticated(ByteBuffer.allocate(Integer.BYTES)
                    .order(LITTLE_ENDIAN)
                    .putInt(Templates.MAX_COMMAND_LENGTH + 1)
                    .array()));
            assertThat(wordy.goodbye()).isEqualTo(GoodbyeReason.MESSAGE_TOO_LONG);

            greedy.await(() -> node.count(CounterId.INVALID_DATAGRAMS) > 0);
            assertThat(greedy.isConnected()).isFalse();

            assertThat(cancelMany(node.operator, Templates.MAX_BATCH_ITEMS + 1)).isEqualTo(ErrorCode.LIMIT_EXCEEDED);
            assertThat(cancelMany(node.operator, Templates.MAX_BATCH_ITEMS)).isNotEqualTo(ErrorCode.LIMIT_EXCEEDED);
        }
    }

    @Test
    void anAccountPastItsOrdersSubaccountsOrProposalsIsRefusedWhileOthersCarryOn() {
        try (TestNode node = new TestNode(folder)) {
            node.ok("{'op':'set_params','max_live_orders_per_account':2,'max_subaccounts_per_account':3,"
                    + "'max_pending_proposals_per_account':2}");
            Client alice = node.connect(node.trader("alice"));
            Client bob = node.connect(node.trader("bob"));

            for (String command : new String[] {
                "{'op':'create_spot_limit_order','subaccount':'%s/0','market':'ETH/USDT','side':'buy','price':%d,'quantity':1}",
                "{'op':'deposit','subaccount':'%s/%d','denom':'usdt','amount':'1'}",
                "{'op':'submit_proposal','sender':'%s','proposal':{'op':'update_spot_market','market':'ETH/USDT','min_notional':%d}}"
            }) {
                assertThat(send(alice, command, "alice", 1).error()).as(command).isEqualTo(ErrorCode.NONE);
                assertThat(send(alice, command, "alice", 2).error()).as(command).isEqualTo(ErrorCode.NONE);
                assertThat(send(alice, command, "alice", 3).error()).as(command).isEqualTo(ErrorCode.LIMIT_EXCEEDED);
                assertThat(send(bob, command, "bob", 3).error()).as(command).isEqualTo(ErrorCode.NONE);
            }
        }
    }

    @Test
    void whileAClockRunsNotEvenTheOperatorEndsABlock() {
        try (TestNode node = new TestNode(folder, new GatewayLimits(), new PipelineSettings())) {
            assertThat(send(node.operator, "{'op':'end_block'}").field("message"))
                    .contains("block clock");
            assertThat(send(node.operator, "{'op':'begin_block','time':1}").error())
                    .isEqualTo(ErrorCode.INVALID_COMMAND);
        }
    }

    private static ErrorCode cancelMany(Client client, int count) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[Templates.MAX_COMMAND_LENGTH]);
        var batch = new BatchCancelSpotOrdersEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        var orders = batch.sender(1).ordersCount(count);
        for (int i = 1; i <= count; i++) {
            orders.next().order().orderId(i).subaccount().account(1);
        }
        return client.send(buffer, 0, batch.limit()).join().error();
    }

    private static void assertNoRoom(TestNode node, SessionOptions options) {
        assertThatThrownBy(() -> node.connect(options))
                .isInstanceOfSatisfying(
                        SessionException.class, e -> assertThat(e.reason()).contains(GoodbyeReason.TOO_MANY_SESSIONS));
    }
}
