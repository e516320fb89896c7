package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.FillDecoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three real members under a seeded mix of faults. The seed fixes the faults, and the machine their timing. By default each
 * kind that the machine allows comes once; docs/networks.md has the command for a long run.
 */
@Timeout(value = 24, unit = TimeUnit.HOURS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@EnabledIfSystemProperty(named = "uncross.slow", matches = "true")
class ClusterSoakTest {
    private static final long SEED = Long.getLong("uncross.soak.seed", 1);
    private static final int FAULTS = Integer.getInteger("uncross.soak.faults", 0);

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private ServedCluster cluster;
    private SoakSupervisor supervisor;
    private SoakTraders traders;

    @Test
    void whatEachClientWasToldIsWhatEveryJournalSays() throws Exception {
        System.out.println("seed " + SEED + ", logs in " + folder);
        try (SoakMachines machines = new SoakMachines(folder)) {
            try (ServedCluster members = new ServedCluster(folder, machines.addresses(), machines::wrapper)) {
                cluster = members;
                cluster.addJvmOption("-Daeron.archive.segment.file.length=" + SoakFaults.LOG_SEGMENT_BYTES);
                for (int member = 0; member < ServedCluster.MEMBERS; member++) {
                    machines.prepare(member, cluster.directory(member));
                }
                soak(machines);
            } catch (Exception | AssertionError e) {
                machines.saveDisks();
                throw e;
            }
        }
    }

    private void soak(SoakMachines machines) throws IOException, InterruptedException {
        Random random = new Random(SEED);
        supervisor = new SoakSupervisor(cluster);
        supervisor.settledLeader();
        long block;
        try (SoakTraders trading = new SoakTraders(cluster, random)) {
            traders = trading;
            SoakFaults faults = new SoakFaults(random, cluster, machines, supervisor, traders);
            pruneTheLog(faults);
            int total = FAULTS > 0 ? FAULTS : faults.kinds();
            while (faults.dealt() < total) {
                faults.playRound(awaitRecovery(), total - faults.dealt());
            }
            int leader = awaitRecovery();
            block = traders.finish();
            awaitCatchUp(leader);
            System.out.println(faults.counts);
        }
        cluster.stopAndCompare(block);
        for (int member = 0; member < ServedCluster.MEMBERS; member++) {
            SoakAudit.check(cluster.directory(member), traders.all);
        }
        for (SoakTrader trader : traders.all) {
            long fills = trader.record.stream()
                    .filter(report -> report.template() == FillDecoder.TEMPLATE_ID)
                    .count();
            System.out.println(trader.name + ": " + trader.answers() + " accepted, " + fills + " fills, "
                    + trader.takeovers() + " standbys");
            assertThat(fills).isPositive();
        }
        assertThat(supervisor.unexplainedExits).isEmpty();
    }

    /** So that even a short run's faults meet a log that has lost its beginning. Later snapshots prune it further. */
    private void pruneTheLog(SoakFaults faults) {
        int first = awaitRecovery();
        traders.tradeFlatOutUntil(
                "the log has a second segment",
                () -> supervisor.settledLeader() >= 0
                        && supervisor.metric(first, "cluster_log_bytes") > SoakFaults.LOG_SEGMENT_BYTES);
        for (int snapshots = 0; !SoakSupervisor.members().allMatch(supervisor::hasPruned); snapshots++) {
            assertThat(snapshots).as("snapshots that pruned nothing").isLessThan(100);
            faults.requestSnapshot(awaitRecovery());
            traders.tradeFor(500);
        }
    }

    /** Waits until all members run and have caught up, and all traders trade. Returns the leader. */
    private int awaitRecovery() {
        BooleanSupplier progress = traders.progress();
        int[] leader = {-1};
        traders.tradeUntil("the cluster has recovered", () -> {
            leader[0] = supervisor.settledLeader();
            return leader[0] >= 0 && progress.getAsBoolean();
        });
        awaitCatchUp(leader[0]);
        supervisor.onRecovered();
        return leader[0];
    }

    private void awaitCatchUp(int leader) {
        double commands = supervisor.metric(leader, "commands_total");
        traders.tradeUntil(
                "all members have caught up", () -> supervisor.haveAllApplied(Double.isNaN(commands) ? 0 : commands));
    }
}
