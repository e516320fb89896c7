package io.uncross.cli;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.uncross.client.Client;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.journal.Backup;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The procedures of docs/cluster-maintenance.md, on real processes and while two traders trade. */
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterMaintenanceTest {
    private static final int ORDERS_BETWEEN_STEPS = 1200;

    @TempDir
    Path folder;

    @Test
    void everyMemberIsReplacedOrRestartedInTurnWithANewOperatorKeyWhileTradingGoesOn() throws Exception {
        Path newKey = folder.resolve("new.key");
        SigningKey.generate().write(newKey);
        try (ServedCluster cluster = new ServedCluster(folder, MemberAddresses.onLoopback(3), member -> List.of())) {
            cluster.startAll();
            long block;
            try (SteadyTraders traders = new SteadyTraders(cluster)) {
                int leader = settledLeader(cluster, traders);
                int replaced = (leader + 1) % 3;
                int follower = (leader + 2) % 3;
                changeKeys(cluster, cluster.operatorKey, "register_key", newKey);

                cluster.kill(replaced);
                IoUtil.delete(cluster.directory(replaced).toFile(), false);
                whileTrading(
                        traders,
                        () -> Backup.copy(cluster.directory(follower), cluster.directory(replaced), warning -> {}));
                start(cluster, traders, replaced, newKey);

                for (int member : List.of(follower, leader)) {
                    cluster.process(member).toHandle().destroy();
                    traders.tradeUntil(() -> !cluster.process(member).isAlive());
                    assertThat(cluster.process(member).exitValue()).isZero();
                    traders.trade(ORDERS_BETWEEN_STEPS);
                    start(cluster, traders, member, newKey);
                }
                block = traders.finish();
            }

            changeKeys(cluster, newKey, "revoke_key", cluster.operatorKey);
            assertThatThrownBy(() -> Client.connect(
                            SteadyTraders.patient(cluster.addresses).key(cluster.operatorKey)))
                    .hasMessageContaining("revoked");
            cluster.stopAndCompare(block);
        }
    }

    @Test
    void followersWhoseClocksWereSetBackADayStillElectALeader() throws Exception {
        Optional<Path> library = fakeTimeLibrary();
        assumeTrue(library.isPresent(), "libfaketime is not installed");
        for (int member = 0; member < ServedCluster.MEMBERS; member++) {
            setClock(member, "+0");
        }
        IntFunction<List<String>> withOwnClock = member -> List.of(
                "env",
                "LD_PRELOAD=" + library.orElseThrow(),
                "FAKETIME_TIMESTAMP_FILE=" + clock(member),
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0",
                "FAKETIME_DISABLE_SHM=1",
                "NO_FAKE_STAT=1");
        try (ServedCluster cluster = new ServedCluster(folder, MemberAddresses.onLoopback(3), withOwnClock)) {
            cluster.startAll();
            try (SteadyTraders traders = new SteadyTraders(cluster)) {
                int leader = settledLeader(cluster, traders);
                List<Integer> followers = List.of((leader + 1) % 3, (leader + 2) % 3);
                for (int follower : followers) {
                    setClock(follower, "-1d");
                }
                traders.tradeUntil(() -> followers.stream()
                        .allMatch(member ->
                                cluster.metric(member, "clock_leaps_total") > 0 && cluster.hasCaughtUp(member)));

                traders.timeToResumeAfter(() -> cluster.kill(leader));
                assertThat(followers).anyMatch(member -> cluster.is(member, "leader"));
            }
        }
    }

    private static void start(ServedCluster cluster, SteadyTraders traders, int member, Path key) throws IOException {
        cluster.start(member, key);
        whileTrading(traders, Executors.callable(() -> cluster.awaitReady(member)));
        settledLeader(cluster, traders);
    }

    private static void whileTrading(SteadyTraders traders, Callable<?> step) {
        FutureTask<?> task = new FutureTask<>(step);
        new Thread(task).start();
        traders.tradeUntil(() -> {
            // Trading flat out would leave a small machine no time for the step.
            LockSupport.parkNanos(100_000_000);
            return task.isDone();
        });
        assertThatCode(task::get).doesNotThrowAnyException();
    }

    private static int settledLeader(ServedCluster cluster, SteadyTraders traders) {
        traders.trade(ORDERS_BETWEEN_STEPS);
        int[] leader = {-1};
        traders.tradeUntil(() -> {
            leader[0] = cluster.leader();
            return leader[0] >= 0 && IntStream.range(0, ServedCluster.MEMBERS).allMatch(cluster::hasCaughtUp);
        });
        return leader[0];
    }

    private static void changeKeys(ServedCluster cluster, Path asKey, String op, Path key) {
        try (Client operator =
                Client.connect(SteadyTraders.patient(cluster.addresses).key(asKey))) {
            String command = "{'op':'" + op + "','account':'operator','public_key':'"
                    + SigningKey.read(key).publicKey() + "'}";
            assertThat(operator.send(command.replace('\'', '"')).join().ok()).isTrue();
        }
    }

    private Path clock(int member) {
        return folder.resolve("clock-" + member);
    }

    private void setClock(int member, String offset) throws IOException {
        Files.move(Files.writeString(folder.resolve("clock"), offset), clock(member), ATOMIC_MOVE);
    }

    private static Optional<Path> fakeTimeLibrary() {
        return Stream.of("x86_64-linux-gnu", "aarch64-linux-gnu")
                .map(system -> Path.of("/usr/lib", system, "faketime", "libfaketimeMT.so.1"))
                .filter(Files::exists)
                .findAny();
    }
}
