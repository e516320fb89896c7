package io.uncross.gateway.cluster;

import static io.uncross.gateway.cluster.TestCluster.DENOM;
import static io.uncross.gateway.cluster.TestCluster.await;
import static io.uncross.gateway.cluster.TestCluster.copy;
import static io.uncross.gateway.cluster.TestCluster.fund;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.uncross.journal.ArchivedSegments;
import io.uncross.journal.Backup;
import io.uncross.journal.History;
import io.uncross.journal.JournalArchiver;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PruningTest {
    private static final int SEGMENT = 512 << 10;
    private static final int COMMANDS_PER_SEGMENT = 8000;

    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void theLogIsKeptForAMemberThatIsAwayAndThenPrunedAndAnEmptyMemberStartsFromABackup() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.termLength = SEGMENT;
            cluster.startAll();
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            int leader = cluster.awaitLeader();
            int away = (leader + 1) % 3;
            cluster.stop(away);
            fillSegmentAndSnapshotTwice(cluster);
            cluster.start(away);
            cluster.awaitAgreement();
            await(() -> cluster.running().allMatch(member -> isPruned(cluster, member)));
            assertThat(cluster.metric(leader, "cluster_digests_compared_total")).isPositive();

            cluster.stop(away);
            IoUtil.delete(cluster.directory(away).toFile(), false);
            cluster.start(away);
            assertNeedsBackup(cluster.awaitFailure(away));
            assertNeedsBackup(catchThrowableOfType(UncrossException.class, () -> cluster.start(away)));
            cluster.stop(away);

            // It finds no other member at its start, and learns only later that their logs are pruned.
            IoUtil.delete(cluster.directory(away).toFile(), false);
            Backup.copy(cluster.directory(leader), cluster.directory(away), warning -> {});
            cluster.network.loss = (from, to, stream) -> to == away;
            cluster.start(away);
            cluster.network.loss = FaultyNetwork.NONE;
            UncrossException why = cluster.awaitFailure(away);
            assertThat(why).hasMessageContaining("start it again");
            assertThat(why.exitStatus()).isEqualTo(UncrossException.FAILED);
            cluster.start(away);
            cluster.ok(fund("alice"));
            cluster.snapshot();
            cluster.stop(leader);
            cluster.ok(fund("bob"));
            cluster.stop(away);
            cluster.start(away);
            cluster.start(leader);
            assertThat(cluster.ok("{'op':'state'}")).contains("many", "alice", "bob");
            cluster.stopAndCompare();
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aMemberThatWasAwayTooLongSaysWhatToDoAndANewLogStartsFromAnArchivedJournal() throws Exception {
        Path survivor = folder.resolve("survivor");
        try (TestCluster cluster = new TestCluster(folder.resolve("old"), 3)) {
            cluster.termLength = SEGMENT;
            cluster.retainedBytes = 0;
            cluster.segmentBytes = SEGMENT / 4;
            cluster.startAll();
            cluster.ok(DENOM);
            cluster.awaitAgreement();
            int leader = cluster.awaitLeader();
            int away = (leader + 1) % 3;
            cluster.stop(away);
            fillSegmentAndSnapshotTwice(cluster);
            await(() -> cluster.running().allMatch(member -> isPruned(cluster, member)));
            cluster.start(away);
            assertNeedsBackup(cluster.awaitFailure(away));

            // The backup then joins across a change of term, which Aeron does by another way than within one.
            cluster.stop(leader);
            cluster.start(leader);
            restoreBackup(cluster, cluster.awaitLeader(), away);
            assertThat(cluster.metric(away, "cluster_log_disk_bytes"))
                    .isLessThan(cluster.metric(leader, "cluster_log_disk_bytes"));

            JournalArchiver.move(cluster.directory(leader), folder.resolve("cold"), moved -> {});
            assertThat(ArchivedSegments.firstKept(cluster.directory(leader))).isGreaterThan(1);
            Backup.copy(cluster.directory(leader), survivor, warning -> {});
        }
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            copy(survivor, cluster.directory(0));
            copy(survivor, cluster.directory(1));
            cluster.start(0);
            cluster.start(1);
            assertThat(cluster.ok(fund("alice"), "{'op':'state'}")).contains("many", "alice");
            cluster.start(2);
            assertThat(cluster.awaitFailure(2)).hasMessageContainingAll("log begins after command", "uncross backup");
            restoreBackup(cluster, cluster.awaitLeader(), 2);
            cluster.stopAndCompare();
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aLongLogIsPrunedWithNoSnapshotOfTheEngineEvenAfterSharedMemoryWasCleared() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            cluster.termLength = SEGMENT;
            cluster.snapshotBytes = SEGMENT / 8;
            ClusterMember member = cluster.start(0);
            cluster.ok(DENOM);
            Path buffers = Path.of(member.launcher().driverDirectory().aeronDirectory());
            Files.move(buffers, buffers.resolveSibling("cleared"));
            await(() -> Files.exists(buffers.resolve("publications")) && Files.exists(buffers.resolve("images")));

            cluster.fundMany(COMMANDS_PER_SEGMENT);
            for (int snapshot = 0; snapshot < 2; snapshot++) {
                long before = cluster.clusterSnapshots(0);
                cluster.fundMany(COMMANDS_PER_SEGMENT / 4);
                await(() -> cluster.clusterSnapshots(0) > before);
            }
            await(() -> isPruned(cluster, 0));
            assertThat(History.open(cluster.directory(0)).snapshots()).isEmpty();
            cluster.stop(0);
            cluster.start(0);
            cluster.ok(fund("alice"));
        }
    }

    private static void fillSegmentAndSnapshotTwice(TestCluster cluster) throws Exception {
        cluster.fundMany(COMMANDS_PER_SEGMENT);
        cluster.snapshot();
        cluster.ok(fund("many"));
        cluster.snapshot();
    }

    private static boolean isPruned(TestCluster cluster, int member) {
        return !Files.exists(cluster.directory(member).resolve("cluster/archive/0-0.rec"))
                && cluster.metric(member, "cluster_log_disk_bytes")
                        <= cluster.metric(member, "cluster_log_bytes") - SEGMENT;
    }

    private static void assertNeedsBackup(UncrossException why) {
        assertThat(why).hasMessageContainingAll("has pruned", "uncross backup");
        assertThat(why.exitStatus()).isEqualTo(UncrossException.UNUSABLE);
    }

    /** A member whose peers were slow to answer at its start exits with 1, and is started once more. */
    private static void restoreBackup(TestCluster cluster, int from, int member) throws IOException {
        IoUtil.delete(cluster.directory(member).toFile(), false);
        Backup.copy(cluster.directory(from), cluster.directory(member), warning -> {});
        ClusterMember started = cluster.start(member);
        await(() -> started.isHealthy() || !started.isRunning());
        if (!started.isRunning()) {
            assertThat(cluster.awaitFailure(member)).hasMessageContaining("start it again");
            cluster.start(member);
        }
        cluster.awaitAgreement();
    }
}
