package io.uncross.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.Aeron;
import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.protocol.Templates;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterLauncherTest {
    @TempDir
    Path folder;

    private final MemberSettings settings = new MemberSettings(
            new MemberAddresses(MemberAddresses.onLoopback(1), 0),
            SigningKey.generate().publicKey(),
            null,
            Durability.ASYNC,
            BackoffIdleStrategy::new);

    @Test
    void aNewLogsTermsFollowTheLimitOnSessionsAndAnOldLogKeepsItsOwn() {
        LogOptions many = LogOptions.forSessions(1000);
        assertThat(termLengthUnder(many)).isEqualTo(16 << 20);
        assertThat(termLengthUnder(LogOptions.forSessions(GatewayLimits.DEFAULT_SESSIONS)))
                .isEqualTo(16 << 20);
        assertThat(LogOptions.forSessions(Integer.MAX_VALUE).termLength()).isEqualTo(64 << 20);
    }

    @Test
    void theSessionsThatADozenLeadersLeftBehindDoNotShutOutTheNext() {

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

    /** Starts the member, has it commit the longest command that there is, and tells the term length of its log. */
    private int termLengthUnder(LogOptions options) {
        LogVersion version = LogVersion.ofThisRelease(Engine.RULES_VERSION);
        LogService service = new LogService(
                folder, new JournalCursor(folder, 0, 0), () -> 0, new CommittedInputQueue(null), version);
        UnsafeBuffer entry = new UnsafeBuffer(new byte[LogEntry.PREFIX + Templates.MAX_COMMAND_LENGTH]);
        entry.putInt(0, Templates.MAX_COMMAND_LENGTH);
        try (ClusterLauncher launcher =
                        new ClusterLauncher(folder, settings, options, version, 0, service, other -> false);
                Aeron aeron = launcher.contexts().connect()) {
            TestCluster.await(() -> launcher.consensus().electionStateCounter().get() == ElectionState.CLOSED.code());
            try (AeronCluster session = AeronCluster.connect(launcher.contexts().localSession(aeron));
                    AeronArchive archive = AeronArchive.connect(
                            launcher.contexts().localArchive().aeron(aeron))) {
                long before = launcher.consensus().commitPositionCounter().get();
                TestCluster.await(() -> session.offer(entry, 0, entry.capacity()) > 0);
                TestCluster.await(() -> service.position() > before + entry.capacity());
                return OwnLog.read(new MemberFiles(folder), archive).log().termLength();
            }
        }
    }
}
