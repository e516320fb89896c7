package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.gateway.cluster.MemberAddresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 1800, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FailoverTest {
    private static final String KILLS = "uncross.cluster.kills";
    private static final String CUTS = "uncross.cluster.cuts";
    private static final int ORDERS_BETWEEN_BLOWS = 2500;

    /** Longer than Aeron keeps a silent peer's stream. */
    private static final Duration LONG_CUT = Duration.ofSeconds(12);

    @TempDir
    Path folder;

    private final List<Duration> pauses = new ArrayList<>();

    /** It measures the pause. {@link ClusterSoakTest} kills a leader in each run of the tests. */
    @Test
    @EnabledIfSystemProperty(named = KILLS, matches = "[0-9]+")
    void withTheLeaderKilledUnderLoadEachOrderIsAppliedOnceAndAllJournalsAgree() throws Exception {

        try (ServedCluster cluster = new ServedCluster(folder, MemberAddresses.onLoopback(3), member -> List.of())) {
            cluster.startAll();
            long block;
            try (SteadyTraders traders = new SteadyTraders(cluster)) {
                for (int kill = 0; kill < Integer.getInteger(KILLS); kill++) {
                    int leader = settledLeader(cluster, traders);
                    pauses.add(traders.timeToResumeAfter(() -> cluster.kill(leader)));
                    cluster.start(leader);
                    CompletableFuture<Void> ready = CompletableFuture.runAsync(() -> cluster.awaitReady(leader));
                    traders.tradeUntil(ready::isDone);
                    ready.join();
                }
                block = finish(cluster, traders);
            }
            cluster.stopAndCompare(block);
        }
    }

    /** It needs root, and the network that partition.sh makes. */
    @Test
    @Tag("partition")
    @EnabledIfSystemProperty(named = CUTS, matches = "[0-9]+")
    void aLeaderThatIsCutOffAnswersNothingAndRejoinsWithTheSameJournal() throws Exception {
        String addresses = "10.0.0.1:7410,10.0.0.2:7410,10.0.0.3:7410";
        try (ServedCluster cluster = new ServedCluster(folder, addresses, FailoverTest::inNamespaceOf)) {
            cluster.startAll();
            long block;
            try (SteadyTraders traders = new SteadyTraders(cluster)) {
                for (int cut = 0; cut < Integer.getInteger(CUTS); cut++) {
                    cutOffLeader(cluster, traders, cut % 2 == 0 ? Duration.ZERO : LONG_CUT);
                }
                block = finish(cluster, traders);
                assertThat(traders.state()).doesNotContain("ghost");
            }
            cluster.stopAndCompare(block);
        }
    }

    private void cutOffLeader(ServedCluster cluster, SteadyTraders traders, Duration least) {
        int leader = settledLeader(cluster, traders);
        try (Client asker = Client.connect(
                        SteadyTraders.patient(cluster.address(leader)).key(cluster.operatorKey));
                Client payer = asker.connectAnother(
                        SteadyTraders.patient(cluster.address(leader)).key(cluster.operatorKey))) {
            List<CompletableFuture<Answer>> answers = new ArrayList<>();
            long start = System.nanoTime();
            pauses.add(traders.timeToResumeAfter(() -> {
                firewall("add table bridge cut; add chain bridge cut between { type filter hook forward priority 0; };"
                        + " add rule bridge cut between iifname port-" + leader + " drop;"
                        + " add rule bridge cut between oifname port-" + leader + " drop");
                answers.add(asker.send("{\"op\":\"list_names\"}"));
                answers.add(payer.send("{\"op\":\"fund\",\"account\":\"ghost\",\"denom\":\"usdt\",\"amount\":\"1\"}"));
            }));
            traders.tradeUntil(() -> cluster.is(leader, "candidate") && System.nanoTime() - start > least.toNanos());
            assertThat(answers).noneMatch(CompletableFuture::isDone);
        }
        firewall("delete table bridge cut");
    }

    private static int settledLeader(ServedCluster cluster, SteadyTraders traders) {
        traders.trade(ORDERS_BETWEEN_BLOWS);
        int[] leader = {-1};
        traders.tradeUntil(() -> {
            leader[0] = cluster.leader();
            return leader[0] >= 0 && IntStream.range(0, ServedCluster.MEMBERS).allMatch(cluster::hasCaughtUp);
        });
        return leader[0];
    }

    private long finish(ServedCluster cluster, SteadyTraders traders) {
        int leader = settledLeader(cluster, traders);
        long block = traders.finish();
        double commands = cluster.metric(leader, "commands_total");
        traders.tradeUntil(() -> IntStream.range(0, ServedCluster.MEMBERS)
                .allMatch(member -> cluster.metric(member, "commands_total") >= commands));
        List<Long> millis = pauses.stream().map(Duration::toMillis).sorted().toList();
        System.out.println("trading resumed after a median of " + millis.get(millis.size() / 2) + " ms: " + millis);
        return block;
    }

    private static List<String> inNamespaceOf(int member) {
        return List.of("ip", "netns", "exec", "member-" + member);
    }

    /** The bridge forwards only between members, so the clients, which run beside it, still reach them all. */
    private static void firewall(String rules) {
        try {
            assertThat(new ProcessBuilder("nft", rules)
                            .inheritIO()
                            .start()
                            .onExit()
                            .join()
                            .exitValue())
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
