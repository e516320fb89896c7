package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.Session;
import io.uncross.protocol.sbe.Side;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A program that does slow work, and polls only as often as it must. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RarePollingTest {
    private static final Duration PAUSE = Duration.ofSeconds(1);

    @TempDir
    private Path folder;

    @Test
    void aFewPollsTakeInAllTheSmallUpdatesThatHaveWaited() {
        int blocks = 100;
        try (TestNode node = new TestNode(folder);
                Connector rare = new Connector()) {
            TestTrader bot = new TestTrader(node.connector, node.options(node.trader("alice")));
            MarketView view = rare.open(node.options(), new RecordingListener()).subscribe(MARKET, MarketListener.NONE);
            TestNode.await(rare::poll, view::isLive);

            for (int block = 0; block < blocks; block++) {
                bot.place(Side.BUY, 1, 100 + block, 0);
                node.nextBlock();
            }

            pollUntil(rare, 20, () -> view.bids().depth() == blocks);
        }
    }

    @Test
    void itLogsOnStaysOnAndComesBackAfterARestart() {
        try (TestNode node = new TestNode(folder);
                Connector rare = new Connector()) {
            RecordingListener heard = new RecordingListener();
            Session session = rare.open(node.options(node.trader("alice")), heard);
            pollUntil(rare, 60, session::isConnected);

            for (int second = 0; second < 8; second++) {
                pollAfterPause(rare);
                assertThat(session.isConnected()).isTrue();
            }

            node.restart();

            pollUntil(rare, 60, () -> heard.connections == 2);
        }
    }

    private static void pollUntil(Connector connector, int mostPolls, BooleanSupplier condition) {
        for (int polls = 0; !condition.getAsBoolean(); polls++) {
            assertThat(polls).as("polls").isLessThan(mostPolls);
            pollAfterPause(connector);
        }
    }

    private static void pollAfterPause(Connector connector) {
        LockSupport.parkNanos(PAUSE.toNanos());
        connector.poll();
    }
}
