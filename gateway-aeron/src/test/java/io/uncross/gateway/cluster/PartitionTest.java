package io.uncross.gateway.cluster;

import static io.uncross.gateway.cluster.TestCluster.DENOM;
import static io.uncross.gateway.cluster.TestCluster.PATIENCE;
import static io.uncross.gateway.cluster.TestCluster.await;
import static io.uncross.gateway.cluster.TestCluster.fund;
import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.cluster.ConsensusModule;
import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.journal.SnapshotRequest;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PartitionTest {
    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aRestartedFollowerThatIsAheadOfTheMajorityJournalsNothingUncommitted() throws Exception {
        for (int attempt = 1; !restartAFollowerThatIsAhead(folder.resolve("attempt-" + attempt)); attempt++) {
            assertThat(attempt).as("attempts that an election spoiled").isLessThan(5);
        }
    }

    /** Returns false if a busy machine caused an election, after which the follower may no longer be ahead. */
    private static boolean restartAFollowerThatIsAhead(Path folder) {
        try (TestCluster cluster = new TestCluster(folder, 5)) {
            IntStream.range(0, 4).forEach(cluster::start);
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            int leader = cluster.awaitLeader();
            int ahead = (leader + 1) % 4;
            try (Client payer = cluster.connect()) {
                cluster.awaitAgreement();
                long committed = cluster.metric(leader, "commands_total");
                long term = cluster.metric(leader, "cluster_term");
                BooleanSupplier spoiled = () -> !cluster.member(leader).role().equals("leader")
                        || cluster.metric(leader, "cluster_term") != term;
                cluster.network.loss = (from, to, stream) -> stream == FaultyNetwork.LOG && to != ahead;
                CompletableFuture<Answer> answer = payer.send(fund("ghost").replace('\'', '"'));
                await(() -> logHas(cluster.directory(ahead), "ghost") || spoiled.getAsBoolean());
                cluster.stop(ahead);

                // It hears the leader's commit position, and then either replays or holds back.
                ClusterMember restarted = cluster.start(ahead);
                await(() -> restarted.launcher().monitor().replaysPutOff() > 3
                        || restarted.pipeline().counters().offered() > committed
                        || spoiled.getAsBoolean());
                if (spoiled.getAsBoolean()) {
                    cluster.network.loss = FaultyNetwork.NONE;
                    return false;
                }
                assertThat(restarted.launcher().monitor().replaysPutOff()).isGreaterThan(3);
                assertThat(restarted.pipeline().counters().offered()).isEqualTo(committed);
                assertThat(answer).isNotDone();

                cluster.network.loss = FaultyNetwork.NONE;
                assertThat(answer.join().ok()).isTrue();
                cluster.awaitAgreement();
                return true;
            }
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aLeaderThatIsCutOffInAClusterSnapshotExitsAndRejoins() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.startAll();
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            int leader = cluster.awaitLeader();
            cluster.network.loss = (from, to, stream) -> stream == FaultyNetwork.LOG;
            SnapshotRequest.take(cluster.directory(leader), PATIENCE, warning -> {});
            await(() -> cluster.member(leader)
                            .launcher()
                            .consensus()
                            .moduleStateCounter()
                            .get()
                    == ConsensusModule.State.SNAPSHOT.code());
            cluster.network.loss = (from, to, stream) -> from == leader || to == leader;
            await(() -> cluster.running()
                    .anyMatch(other ->
                            other != leader && cluster.member(other).role().equals("leader")));
            cluster.network.loss = (from, to, stream) -> from == leader && stream == FaultyNetwork.LOG;

            UncrossException why = cluster.awaitFailure(leader);
            assertThat(why).hasMessageContaining("lost its majority during a cluster snapshot");
            assertThat(why.exitStatus()).isEqualTo(UncrossException.FAILED);
            cluster.network.loss = FaultyNetwork.NONE;
            cluster.start(leader);
            cluster.ok(fund("alice"));
            cluster.awaitAgreement();
        }
    }

    private static boolean logHas(Path directory, String text) {
        try {
            return Files.readString(directory.resolve("cluster/archive/0-0.rec"), StandardCharsets.ISO_8859_1)
                    .contains(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
