package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.CaughtUpDecoder;
import io.uncross.protocol.sbe.DepositEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderRestedDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the gateway adds to the engine's scopes: which reports and answers a session gets. */
class LimitedKeysTest {
    private static final String BUY =
            "{'op':'create_spot_limit_order','subaccount':'%s/0','market':'ETH/USDT','side':'buy','price':'1','quantity':'5','cid':'c'}";

    private static TestNode node;

    @BeforeAll
    static void start(@TempDir Path data) {
        node = new TestNode(data);
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void aReadKeyGetsTheAccountsReportsAndAFeederDoesNotEvenIfItOnceDid() {
        node.trader("ann");
        SigningKey demoted = node.key("ann", "read");
        List<TestTrader> sessions = Stream.of(node.key("ann", "read"), node.key("ann", "feeder"), demoted)
                .map(key -> new TestTrader(node.connector, node.options(key)))
                .toList();
        node.ok("{'op':'register_key','account':'ann','public_key':'%s','scope':'feeder'}", demoted.publicKey());

        node.ok(BUY, "ann");

        // The refusal of each session's own order comes after all that it was sent before.
        sessions.forEach(session -> session.place(Side.BUY, 1, 100, 0));
        assertThat(sessions)
                .allSatisfy(session -> assertThat(session.heard.answers).containsExactly(ErrorCode.UNAUTHORIZED));
        assertThat(sessions)
                .extracting(session -> session.heard.count(OrderAcceptedDecoder.TEMPLATE_ID))
                .containsExactly(1L, 0L, 0L);
    }

    @Test
    void aFeederRelaysAndCanAskNothingElse() {
        node.ok("{'op':'open_account','account':'oracle'}");
        node.ok("{'op':'grant_price_feeder','base':'ETH','quote':'USD','relayer':'oracle'}");
        Client feeder = node.connect(node.key("oracle", "feeder"));

        assertThat(TestNode.send(feeder, "{'op':'relay_price','base':'ETH','quote':'USD','price':'7'}")
                        .ok())
                .isTrue();
        for (String query : List.of("{'op':'state'}", "{'op':'show_book','market':'ETH/USDT'}")) {
            assertThat(TestNode.send(feeder, query).json()).contains("unauthorized", "feeder");
        }
    }

    @Test
    void aCashierIsToldOfANearMatchThatAnotherSessionOpened() {
        Client cashier = node.connect(node.key("operator", "cashier"));
        node.ok("{'op':'open_account','account':'cat'}");

        assertThat(TestNode.send(cashier, "{'op':'fund','account':'Cat','denom':'usdt','amount':'1'}")
                        .json())
                .contains("\"near_match\":\"cat\"");
    }

    @Test
    void aSessionOfTheFirstSchemaHearsWhatIsLeftAndThatItsOrderIsGone() throws GeneralSecurityException {
        SigningKey key = node.trader("dan");
        node.ok(BUY, "dan");
        node.nextBlock();
        try (RawClient old = RawClient.loggedOn(node, key)) {
            node.ok("{'op':'reduce_order','subaccount':'dan/0','market':'ETH/USDT','cid':'c','quantity':'2'}");
            assertThat(node.ok("{'op':'suspend_account','account':'dan'}").json())
                    .contains("\"cancelled_count\":1");

            MessageHeaderDecoder header = new MessageHeaderDecoder();
            var rested = new OrderRestedDecoder()
                    .wrapAndApplyHeader(new UnsafeBuffer(old.next(OrderRestedDecoder.TEMPLATE_ID)), 0, header);
            assertThat(Decimals.toBigDecimal(rested.unfilled())).isEqualByComparingTo("3");
            var gone = new OrderCancelledDecoder()
                    .wrapAndApplyHeader(new UnsafeBuffer(old.next(OrderCancelledDecoder.TEMPLATE_ID)), 0, header);
            assertThat(gone.reason()).isEqualTo(CancelReason.REQUESTED);
            assertThat(old.all)
                    .allMatch(
                            message -> header.wrap(new UnsafeBuffer(message), 0).version() == 0);
        }
    }

    @Test
    void aFeederLearnsNothingByResumingTheStreamOfAKeyThatTraded() throws GeneralSecurityException {
        SigningKey trader = node.trader("eve");
        SigningKey feeder = node.key("eve", "feeder");
        TestTrader earlier = new TestTrader(node.connector, node.options(trader));
        earlier.place(Side.BUY, 1, 100, 0);
        assertThat(earlier.heard.count(OrderAcceptedDecoder.TEMPLATE_ID)).isEqualTo(1);
        long stream = earlier.session.stream();
        earlier.session.close();
        node.await(() -> node.server().gateway().sessions().join().stream()
                .noneMatch(open -> open.account().equals("eve")));

        try (RawClient opening = new RawClient(node.server().address(), "", stream)) {
            opening.logOn(opening.challenge(), feeder, feeder);
            opening.next(CaughtUpDecoder.TEMPLATE_ID);
        }
        TestTrader resumed = new TestTrader(node.connector, node.options(feeder).resume(stream, 0));

        assertThat(resumed.heard.count(OrderAcceptedDecoder.TEMPLATE_ID)).isZero();
    }

    @Test
    void aReadKeyThatHasUsedUpItsBurstStillGetsTheGatewaysRefusals() {
        node.trader("fay");
        Client reader = node.connect(node.key("fay", "read"));
        UnsafeBuffer malformed = new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH]);
        new MessageHeaderEncoder().wrap(malformed, 0).templateId(DepositEncoder.TEMPLATE_ID);

        List<CompletableFuture<Answer>> answers = IntStream.range(0, 203)
                .mapToObj(i -> reader.send(malformed, 0, malformed.capacity()))
                .toList();

        node.await(() -> answers.stream().allMatch(CompletableFuture::isDone));
        assertThat(answers).allMatch(answer -> answer.join().error() == ErrorCode.INVALID_COMMAND);
    }
}
