package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Connector;
import io.uncross.protocol.sbe.CaughtUpDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StandbyTest {
    @TempDir
    private Path folder;

    /** The restart loses the goodbye that would tell the bot, as a long freeze does. */
    @ParameterizedTest(name = "the standby is connected: {0}")
    @ValueSource(booleans = {true, false})
    void aBotThatWakesAfterItsStandbyHasTradedIsReplacedAndTakesNoAnswer(boolean standbyIsConnected) {
        try (TestNode node = new TestNode(folder);
                Connector frozen = new Connector();
                Connector spare = new Connector()) {
            SigningKey alice = node.trader("alice");
            TestTrader bot = new TestTrader(frozen, node.options(alice));
            bot.place(Side.BUY, 1, 100, 0);
            node.restart();
            bot.ticket.price(111, 2).placeLimit();

            TestTrader standby =
                    new TestTrader(spare, node.options(alice).resume(bot.session.stream(), bot.session.position()));
            standby.place(Side.BUY, 1, 222, 0);
            if (!standbyIsConnected) {
                node.restart();
            }
            TestNode.await(
                    () -> frozen.poll() + (standbyIsConnected ? spare.poll() : 0),
                    () -> bot.session.failure() != null || bot.session.unanswered() == 0);

            assertThat(bot.heard.answers).hasSize(1);
            assertThat(bot.session.failure().reason()).contains(GoodbyeReason.REPLACED);
            standby.place(Side.BUY, 1, 333, 0);
            assertThat(standby.heard.answers).containsExactly(ErrorCode.NONE, ErrorCode.NONE);
            assertThat(node.operator.orders().join())
                    .extracting(order -> order.price().movePointRight(2).intValueExact())
                    .containsExactly(100, 222, 333);
        }
    }

    @Test
    void aClientOfSchema0IsGivenNoAnswerOfItsStandbyAndIsReplacedBeforeItSends() throws GeneralSecurityException {
        try (TestNode node = new TestNode(folder)) {
            SigningKey alice = node.trader("alice");
            long stream;
            long position;
            try (RawClient bot = RawClient.loggedOn(node, alice)) {
                stream = bot.stream;
                position = node.sequence();
                new TestTrader(node.connector, node.options(alice).resume(stream, position)).place(Side.BUY, 1, 222, 0);
            }
            try (RawClient woken = new RawClient(node.server().address(), "", stream)) {
                woken.logOn(woken.challenge(), alice, alice, position);
                woken.next(OrderAcceptedDecoder.TEMPLATE_ID);
                assertThat(woken.nextAnswered()).isZero();
                woken.next(CaughtUpDecoder.TEMPLATE_ID);
                woken.writer.nextRequest(1);
                assertThat(woken.goodbye()).isEqualTo(GoodbyeReason.REPLACED);
            }
        }
    }

    @Test
    void aStandbyGetsTheAnswersOfEveryEarlierConnectionAndCarriesOn() {
        try (TestNode node = new TestNode(folder);
                Connector doomed = new Connector()) {
            SigningKey alice = node.trader("alice");
            TestTrader bot = new TestTrader(doomed, node.options(alice));
            long saved = bot.session.position();
            bot.place(Side.BUY, 2, 100, 0);
            node.restart();
            bot.place(Side.BUY, 2, 100, 0);

            TestTrader standby =
                    new TestTrader(node.connector, node.options(alice).resume(bot.session.stream(), saved));
            assertThat(standby.heard.reports).isEqualTo(bot.heard.reports);
            node.restart();
            standby.place(Side.BUY, 1, 100, 0);
            assertThat(node.operator.orders().join()).hasSize(5);
        }
    }
}
