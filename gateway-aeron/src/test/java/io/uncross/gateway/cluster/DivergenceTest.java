package io.uncross.gateway.cluster;

import static io.uncross.gateway.cluster.TestCluster.DENOM;
import static io.uncross.gateway.cluster.TestCluster.await;
import static io.uncross.gateway.cluster.TestCluster.copy;
import static io.uncross.gateway.cluster.TestCluster.fund;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.Backup;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DivergenceTest {
    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aMemberWhoseStateHasDriftedStopsAtTheLeadersNextDigestAndStaysStopped() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.startAll();
            cluster.ok(DENOM, fund("many"));
            cluster.snapshot();
            int leader = cluster.awaitLeader();
            int drifted = (leader + 1) % 3;
            cluster.stop(drifted);
            rewriteJournal(cluster.directory(drifted), "many", "more");
            cluster.start(drifted);
            cluster.awaitAgreement();

            cluster.fundMany(Replica.DIGEST_INTERVAL);
            UncrossException why = cluster.awaitFailure(drifted);
            assertThat(why)
                    .hasMessageContainingAll("disagrees with the leader", "after command " + Replica.DIGEST_INTERVAL);
            assertThat(why.exitStatus()).isEqualTo(UncrossException.UNUSABLE);
            assertThatThrownBy(() -> cluster.start(drifted)).hasMessage(why.getMessage());
            cluster.stop(drifted);

            await(() -> cluster.running()
                    .allMatch(member -> cluster.metric(member, "cluster_digests_compared_total") == 1));
            cluster.ok(fund("alice"));
            cluster.stopAndCompare();
        }
    }

    /** Under async the journals reach the disk within 50 ms, and the logs whenever the system likes. */
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void afterAPowerLossThatSparedOneJournalItsMemberSaysHowToKeepThatHistory() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.durability = Durability.ASYNC;
            cluster.startAll();
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            for (int member = 0; member < 3; member++) {
                keepAsOnDisk(cluster, member);
            }
            cluster.ok(fund("spared"));
            cluster.stopAndCompare();
            replace(cluster.directory(0), folder.resolve("on-disk-0"));
            replace(cluster.directory(1), folder.resolve("on-disk-1"));
            replace(cluster.directory(2).resolve("cluster"), folder.resolve("on-disk-2/cluster"));

            cluster.start(0);
            cluster.start(1);
            cluster.ok(fund("later"));
            cluster.start(2);
            UncrossException why = cluster.awaitFailure(2);
            assertThat(why).hasMessageContainingAll("loss of power", "delete cluster/ in this directory");
            assertThat(why.exitStatus()).isEqualTo(UncrossException.UNUSABLE);

            cluster.stopAndCompare();
            IoUtil.delete(cluster.directory(2).resolve("cluster").toFile(), false);
            replace(cluster.directory(0), cluster.directory(2));
            replace(cluster.directory(1), cluster.directory(2));
            cluster.startAll();
            assertThat(cluster.ok("{'op':'state'}")).contains("spared").doesNotContain("later");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aLogThatAPowerLossCutShortOfItsSnapshotGivesWayToANewOne() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            cluster.durability = Durability.ASYNC;
            cluster.start(0);
            cluster.awaitLeader();
            Path log = cluster.directory(0).resolve("cluster");
            Path early = Files.copy(log.resolve("archive/0-0.rec"), folder.resolve("early.rec"));
            cluster.ok(DENOM, fund("spared"));
            cluster.snapshot();
            await(() -> Files.exists(log.resolve("journal-needed-from")));
            copy(log, folder.resolve("on-disk"));
            cluster.stop(0);
            replace(log, folder.resolve("on-disk"));
            Files.move(early, log.resolve("archive/0-0.rec"), REPLACE_EXISTING);

            assertThatThrownBy(() -> cluster.start(0))
                    .hasMessageContainingAll("cannot be continued", "start a new log");
            cluster.stop(0);
            IoUtil.delete(log.toFile(), false);
            cluster.start(0);
            assertThat(cluster.ok("{'op':'state'}")).contains("spared");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aMemberThatHasAppliedWhatTheClusterDropsDoesNotFollowIt() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.startAll();
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            for (int member = 0; member < 2; member++) {
                keepAsOnDisk(cluster, member);
            }
            cluster.ok(fund("spared"));
            cluster.awaitAgreement();
            cluster.network.loss = (from, to, stream) -> from == 2 || to == 2;
            for (int member = 0; member < 2; member++) {
                cluster.stop(member);
                replace(cluster.directory(member), folder.resolve("on-disk-" + member));
            }
            cluster.start(0);
            cluster.start(1);
            cluster.ok(fund("later"));

            cluster.network.loss = FaultyNetwork.NONE;
            assertThat(cluster.awaitFailure(2)).hasMessageContainingAll("has dropped", "start it again");
            cluster.start(2);
            assertThat(cluster.awaitFailure(2)).hasMessageContaining("another history");
        }
    }

    private void keepAsOnDisk(TestCluster cluster, int member) throws IOException {
        Path onDisk = folder.resolve("on-disk-" + member);
        Backup.copy(cluster.directory(member), onDisk, warning -> {});
        copy(cluster.directory(member).resolve("cluster"), onDisk.resolve("cluster"));
    }

    private static void replace(Path directory, Path with) throws IOException {
        IoUtil.delete(directory.toFile(), false);
        copy(with, directory);
    }

    /** The member keeps its log, and gets a sound journal of as many commands in which one name differs. */
    private void rewriteJournal(Path directory, String name, String other) throws IOException {
        Path old = Files.move(directory, folder.resolve("old"));
        History history = History.open(old);
        try (DataDirectory rewritten = DataDirectory.open(directory, warning -> {});
                Replay commands = history.commands(1, history.extent().sequence())) {
            while (commands.next()) {
                byte[] command = new byte[commands.length()];
                commands.buffer().getBytes(commands.offset(), command);
                command = new String(command, StandardCharsets.ISO_8859_1)
                        .replace(name, other)
                        .getBytes(StandardCharsets.ISO_8859_1);
                rewritten.apply(new UnsafeBuffer(command), 0, command.length);
            }
        }
        Files.move(old.resolve("cluster"), directory.resolve("cluster"));
    }
}
