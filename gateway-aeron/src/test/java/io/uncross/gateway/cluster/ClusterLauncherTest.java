package io.uncross.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.Aeron;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterLauncherTest {
    @TempDir
    Path folder;

    @Test
    void theSessionsThatADozenLeadersLeftBehindDoNotShutOutTheNext() {
        MemberSettings settings = new MemberSettings(
                new MemberAddresses(MemberAddresses.onLoopback(1), 0),
                SigningKey.generate().publicKey(),
                null,
                Durability.ASYNC,
                BackoffIdleStrategy::new);
        CommittedInputQueue unread = new CommittedInputQueue(null);
        List<AeronCluster> sessions = new ArrayList<>();
        try (ClusterLauncher launcher = new ClusterLauncher(
                        folder,
                        settings,
                        new LogService(
                                folder,
                                new JournalCursor(folder, 0, 0),
                                () -> 0,
                                unread,
                                LogVersion.ofThisRelease(Engine.RULES_VERSION)),
                        other -> false);
                Aeron aeron = launcher.contexts().connect()) {
            while (launcher.consensus().electionStateCounter().get() != ElectionState.CLOSED.code()) {
                LockSupport.parkNanos(1_000_000);
            }
            for (int leader = 0; leader < 13; leader++) {
                sessions.add(AeronCluster.connect(launcher.contexts().localSession(aeron)));
            }

            assertThat(sessions)
                    .extracting(AeronCluster::clusterSessionId)
                    .doesNotHaveDuplicates()
                    .hasSize(13);
            CloseHelper.closeAll(sessions);
        }
    }
}
