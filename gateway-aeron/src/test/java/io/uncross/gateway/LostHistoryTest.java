package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Connector;
import io.uncross.client.Session;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LostHistoryTest {
    @TempDir
    private Path folder;

    @ParameterizedTest(name = "rules {0}, restarts after the restore: {1}")
    @CsvSource({"1, 0", "2, 0", "2, 2"})
    void aPositionThatARestoreHasLostIsRefusedThoughTheJournalHasGrownPastIt(int rules, int restarts)
            throws GeneralSecurityException {
        Path backup = folder.resolve("backup");
        try (TestNode node = new TestNode(folder.resolve("node"), new GatewayLimits(), rules);
                Connector frozen = new Connector()) {
            SigningKey alice = node.trader("alice");
            SigningKey bob = node.trader("bob");
            TestTrader maker = new TestTrader(frozen, node.options(alice));
            TestTrader bystander = new TestTrader(node.connector, node.options(bob));
            maker.place(Side.BUY, 1, 1000, 0);
            node.restartAfter(data -> copy(data, backup));

            maker.place(Side.BUY, 1, 1000, 0);
            long seen = maker.session.position();
            node.restartAfter(data -> {
                IoUtil.delete(data.toFile(), false);
                copy(backup, data);
            });

            bystander.place(Side.SELL, 50, 2000, 0);
            assertThat(node.sequence()).isGreaterThan(seen);
            IntStream.range(0, restarts).forEach(restart -> node.restart());
            try (RawClient released = new RawClient(node.server().address(), "", maker.session.stream())) {
                released.logOn(released.challenge(), alice, alice, seen);
                assertThat(released.goodbye()).isEqualTo(GoodbyeReason.HISTORY_UNAVAILABLE);
            }
            TestNode.await(frozen::poll, () -> maker.session.failure() != null || maker.heard.connections > 2);
            assertThat(maker.session.failure().reason()).contains(GoodbyeReason.HISTORY_UNAVAILABLE);
        }
    }

    @Test
    void commandsThatAreAddedWithNoNodeAreNoPartOfWhatASessionSaw() {
        try (TestNode node = new TestNode(folder);
                Connector frozen = new Connector()) {
            SigningKey alice = node.trader("alice");
            Session session = new TestTrader(frozen, node.options(alice)).session;
            long end = node.sequence();
            node.restartAfter(data -> {
                try (DataDirectory directory = DataDirectory.open(data, warning -> {})) {
                    InheritedStreams.suspend(directory);
                }
            });

            Session ahead =
                    node.connector.open(node.options(alice).resume(session.stream(), end + 1), new RecordingListener());
            node.await(() -> ahead.failure() != null || ahead.isConnected());
            assertThat(ahead.failure().reason()).contains(GoodbyeReason.HISTORY_UNAVAILABLE);
            new TestTrader(node.connector, node.options(alice).resume(session.stream(), end))
                    .place(Side.BUY, 1, 100, 0);
        }
    }

    @Test
    void anArchivedSegmentFailsOnlyTheClientThatNeedsIt() {
        try (TestNode node = new TestNode(folder.resolve("node"));
                Connector frozen = new Connector()) {
            SigningKey alice = node.trader("alice");
            Session old = new TestTrader(frozen, node.options(alice)).session;
            for (int snapshot = 0; snapshot < 2; snapshot++) {
                node.ok("{'op':'end_block'}");
                node.restart();
                node.ok("{'op':'begin_block','time':1704067200}");
            }
            List<Session> recent = IntStream.range(0, 8)
                    .mapToObj(i -> new TestTrader(frozen, node.options(alice)).session)
                    .toList();
            List<Long> positions = recent.stream().map(Session::position).toList();
            node.nextBlock();
            node.restartAfter(LostHistoryTest::archiveFirstSegment);

            List<Session> resumed = new ArrayList<>();
            for (int i = 0; i < recent.size(); i++) {
                resumed.add(node.connector.open(
                        node.options(alice).resume(recent.get(i).stream(), positions.get(i)), new RecordingListener()));
                if (i == 3) {
                    resumed.add(
                            0,
                            node.connector.open(node.options(alice).resume(old.stream(), 1), new RecordingListener()));
                }
            }
            node.await(() -> resumed.stream().allMatch(session -> session.isConnected() || session.failure() != null));
            assertThat(resumed.remove(0).failure().reason()).contains(GoodbyeReason.HISTORY_UNAVAILABLE);
            assertThat(resumed).allMatch(Session::isConnected);
        }
    }

    private static void archiveFirstSegment(Path data) {
        Path first = data.resolve("journal/00000000000000000001");
        IoUtil.delete(first.toFile(), false);
        try {
            Files.createFile(first.resolveSibling(first.getFileName() + ".archived"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void copy(Path from, Path to) {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
