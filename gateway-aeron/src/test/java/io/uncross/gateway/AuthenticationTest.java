package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static io.uncross.gateway.TestNode.send;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.client.Client;
import io.uncross.client.Order;
import io.uncross.client.SessionException;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.WithdrawEncoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.transport.SessionWriter;
import java.math.BigDecimal;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AuthenticationTest {
    private static final int ALICE = 1;
    private static final int USDT = 1;

    private static TestNode node;
    private static SigningKey alice;
    private static SigningKey bob;

    @BeforeAll
    static void start(@TempDir Path folder) {
        node = new TestNode(folder);
        alice = node.trader("alice");
        bob = node.trader("bob");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void anUnknownKeyIsRefusedAndLeavesNothingInTheJournal() {
        long logons = node.count(CounterId.LOGONS);

        assertRefused(SigningKey.generate(), GoodbyeReason.UNKNOWN_KEY);

        assertThat(node.count(CounterId.LOGONS)).isEqualTo(logons);
    }

    @Test
    void revokingAKeyEndsItsSessionsAndNoOthers() {
        SigningKey spare = node.key("alice", "full");
        TestTrader revoked = new TestTrader(node.connector, node.options(spare));
        Client other = node.connect(alice);

        node.ok("{'op':'revoke_key','account':'alice','public_key':'%s'}", spare.publicKey());

        node.await(() -> revoked.session.failure() != null);
        assertThat(revoked.session.failure().reason()).contains(GoodbyeReason.REVOKED_KEY);
        assertRefused(spare, GoodbyeReason.REVOKED_KEY);
        assertThat(other.balances().join()).isNotEmpty();
    }

    @Test
    void aLogonSignedByAnotherKeyIsRefused() throws Exception {
        try (RawClient client = new RawClient(node.server().address())) {
            client.logOn(client.challenge(), alice, bob);

            assertThat(client.goodbye()).isEqualTo(GoodbyeReason.BAD_SIGNATURE);
        }
    }

    @Test
    void aRecordedLogonDoesNotFitTheNextChallenge() throws Exception {
        GatewayCounters counters = node.server().gateway().counters();
        long before = counters.goodbyes(GoodbyeReason.BAD_SIGNATURE);
        try (RawClient first = new RawClient(node.server().address());
                RawClient second = new RawClient(node.server().address())) {
            byte[] recorded = first.logOn(first.challenge(), alice, alice);
            second.challenge();

            second.offer(RawClient.framed(recorded));

            second.await(() -> counters.goodbyes(GoodbyeReason.BAD_SIGNATURE) == before + 1);
        }
    }

    @Test
    void aReplayedOrForgedBatchIsCountedAndDoesNothing() throws Exception {
        BigDecimal before = walletOfAlice();
        long replayed = node.count(CounterId.REPLAYED_BATCHES);
        long forged = node.count(CounterId.FORGED_BATCHES);
        try (RawClient client = RawClient.loggedOn(node, alice)) {
            byte[] first = client.authenticated(RawClient.framed(withdrawal(1)));
            byte[] second = client.authenticated(RawClient.framed(withdrawal(10)));
            byte[] altered = second.clone();
            altered[24] ^= 0x40;

            client.offer(first);
            client.offer(first);
            client.offer(altered);
            client.offer(second);

            assertThat(client.nextAnswered()).isEqualTo(1);
            assertThat(client.nextAnswered()).isEqualTo(2);
        }
        assertThat(walletOfAlice().subtract(before)).isEqualByComparingTo("11");
        assertThat(node.count(CounterId.REPLAYED_BATCHES)).isEqualTo(replayed + 1);
        assertThat(node.count(CounterId.FORGED_BATCHES)).isEqualTo(forged + 1);
    }

    @Test
    void aBatchThatSkipsAnotherEndsTheConnectionUnapplied() throws Exception {
        BigDecimal before = walletOfAlice();
        try (RawClient client = RawClient.loggedOn(node, alice)) {
            client.authenticated(RawClient.framed(withdrawal(1)));
            client.send(withdrawal(10));

            assertThat(client.goodbye()).isEqualTo(GoodbyeReason.BATCH_MISSING);
        }
        assertThat(walletOfAlice()).isEqualTo(before);
    }

    @Test
    void aRequestSentAgainUnderItsNumberIsAppliedOnce() throws Exception {
        BigDecimal before = walletOfAlice();
        try (RawClient client = RawClient.loggedOn(node, alice)) {
            client.send(withdrawal(1));
            client.writer.nextRequest(1);
            client.send(withdrawal(1));
            client.send(withdrawal(10));

            assertThat(client.nextAnswered()).isEqualTo(1);
            assertThat(client.nextAnswered()).isEqualTo(2);
        }
        assertThat(walletOfAlice().subtract(before)).isEqualByComparingTo("11");
    }

    @Test
    void aMalformedRequestAndOneThatOnlyAGatewayMaySendAreRefusedInTheirTurn() throws Exception {
        byte[] close = new byte[MessageHeaderEncoder.ENCODED_LENGTH + CloseStreamEncoder.BLOCK_LENGTH];
        new CloseStreamEncoder().wrapAndApplyHeader(new UnsafeBuffer(close), 0, new MessageHeaderEncoder());
        try (RawClient client = RawClient.loggedOn(node, node.operatorKey())) {
            client.send(Arrays.copyOf(withdrawal(1), 20));
            client.send(close);
            client.send(withdrawal(1));

            assertThat(client.nextRefusal()).isEqualTo(ErrorCode.INVALID_COMMAND);
            assertThat(client.nextRefusal()).isEqualTo(ErrorCode.UNAUTHORIZED);
            assertThat(client.nextAnswered()).isEqualTo(3);
        }
    }

    @Test
    void mangledMessagesInASealedSessionAreEachRefusedOrEndOnlyThatSession() throws Exception {
        String state = node.ok("{'op':'state'}").json();
        Random random = new Random(2);
        try (RawClient client = RawClient.loggedOn(node, alice)) {
            for (int number = 1; number <= 300; number++) {
                byte[] mangled = new byte[random.nextInt(MessageHeaderEncoder.ENCODED_LENGTH, 400)];
                random.nextBytes(mangled);
                new MessageHeaderEncoder()
                        .wrap(new UnsafeBuffer(mangled), 0)
                        .blockLength(mangled.length - MessageHeaderEncoder.ENCODED_LENGTH)
                        .templateId(random.nextInt(1, 250))
                        .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                        .version(MessageHeaderEncoder.SCHEMA_VERSION);
                client.send(mangled);
            }
            for (int number = 1; number <= 300; number++) {
                assertThat(client.nextRefusal()).isNotEqualTo(ErrorCode.NONE);
            }
            for (int id = 0; id <= SessionWriter.MAX_SUBSCRIPTIONS_PER_MARKET; id++) {
                client.writer.subscribe(id, MARKET);
            }

            assertThat(client.goodbye()).isEqualTo(GoodbyeReason.PROTOCOL_ERROR);
        }
        assertThat(node.ok("{'op':'state'}").json()).isEqualTo(state);
    }

    @Test
    void randomDatagramsAreCountedAndDropped() throws Exception {
        String state = node.ok("{'op':'state'}").json();
        Random random = new Random(1);
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            for (int i = 0; i < 2000; i++) {
                byte[] noise = new byte[random.nextInt(i % 2 == 0 ? 80 : 1400)];
                random.nextBytes(noise);
                if (noise.length >= 8 && i % 3 == 0) {
                    // Aeron's version and one of its frame types, so that it looks further.
                    noise[4] = 0;
                    noise[6] = (byte) random.nextInt(12);
                    noise[7] = 0;
                }
                var target = i % 4 < 2
                        ? node.server().address()
                        : node.server().address().replies();
                socket.send(new DatagramPacket(noise, noise.length, target.socketAddress()));
            }
        }

        node.await(() -> node.count(CounterId.INVALID_DATAGRAMS) > 0);
        assertThat(node.ok("{'op':'state'}").json()).isEqualTo(state);
    }

    @Test
    void aSessionActsForItsOwnAccountOnly() {
        Client client = node.connect(bob);
        String order = "'op':'create_spot_limit_order','subaccount':'alice/0','market':'ETH/USDT','side':'buy',"
                + "'price':'1','quantity':'1'";

        for (String command : new String[] {
            order,
            order + ",'sender':'bob'",
            order + ",'sender':'operator'",
            "'op':'withdraw','sender':'bob','subaccount':'alice/0','denom':'usdt','amount':'1'",
            "'op':'fund','account':'bob','denom':'usdt','amount':'1'",
            "'op':'register_key','account':'alice','public_key':'"
                    + SigningKey.generate().publicKey() + "'",
            "'op':'end_block'",
            "'op':'state','sender':'operator'",
            "'op':'list_orders','sender':'alice'"
        }) {
            assertThat(send(client, "{" + command + "}").error()).as(command).isEqualTo(ErrorCode.UNAUTHORIZED);
        }
        assertThat(send(client, "{'op':'state'}").json()).contains("bob/0").doesNotContain("alice");
    }

    @Test
    void aSessionHearsAboutItsOwnAccountOnlyEvenIfItAsksForAll() {
        TestTrader nosy = new TestTrader(
                node.connector, node.options(node.trader("carol")).allAccounts(true));
        TestTrader seller = new TestTrader(node.connector, node.options(bob));
        TestTrader dropCopy =
                new TestTrader(node.connector, node.options(node.operatorKey()).allAccounts(true));
        node.connect(alice).place(Order.buy(MARKET, ONE, TEN)).join();
        seller.place(Side.SELL, 1, 1000, 0);

        node.nextBlock();

        node.await(() -> dropCopy.heard.count(FillDecoder.TEMPLATE_ID) == 2);
        long position = dropCopy.session.position();
        node.await(() -> nosy.session.position() >= position && seller.session.position() >= position);
        assertThat(seller.heard.count(FillDecoder.TEMPLATE_ID)).isEqualTo(1);
        assertThat(nosy.heard.count(FillDecoder.TEMPLATE_ID)).isZero();
    }

    @Test
    void aTradingKeyTradesButMovesNoMoneyOut() {
        Client client = node.connect(node.key("alice", "trading"));
        String money = ",'denom':'usdt','amount':'1'}";

        client.cancel(client.place(Order.buy(MARKET, ONE, ONE)).join()).join();
        client.deposit(1, "usdt", ONE).join();
        client.transfer(1, 2, "usdt", ONE).join();
        for (String command : new String[] {
            "{'op':'withdraw','subaccount':'alice/0'",
            "{'op':'external_transfer','from':'alice/0','to':'bob/0'",
            "{'op':'deposit','sender':'alice','subaccount':'bob/0'",
            "{'op':'underwrite','market':'ETH/USDT'"
        }) {
            assertThat(send(client, command + money).field("message")).contains("limited to trading");
        }
    }

    private static void assertRefused(SigningKey key, GoodbyeReason reason) {
        assertThatThrownBy(() -> node.connect(key))
                .isInstanceOfSatisfying(
                        SessionException.class, e -> assertThat(e.reason()).contains(reason));
    }

    private static BigDecimal walletOfAlice() {
        try (Client client = node.connect(alice)) {
            return client.balances().join().stream()
                    .filter(balance -> balance.denom().equals("usdt"))
                    .findFirst()
                    .orElseThrow()
                    .total();
        }
    }

    private static byte[] withdrawal(long amount) {
        byte[] bytes = new byte[MessageHeaderEncoder.ENCODED_LENGTH + WithdrawEncoder.BLOCK_LENGTH];
        WithdrawEncoder withdraw = new WithdrawEncoder()
                .wrapAndApplyHeader(new UnsafeBuffer(bytes), 0, new MessageHeaderEncoder())
                .sender(ALICE)
                .denom(USDT);
        withdraw.subaccount().account(ALICE);
        withdraw.amount().mantissa(amount);
        return bytes;
    }
}
