package io.uncross.gateway.cluster;

import static io.uncross.gateway.cluster.TestCluster.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aeron.Aeron;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.Engine;
import io.uncross.journal.History;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RaiseRulesVersionEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.schema.Schema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.SemanticVersion;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UpgradeTest {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int RULES = Engine.RULES_VERSION;
    private static final int TRADER = 1;
    private static final LogVersion OWN = LogVersion.ofThisRelease(RULES);
    private static final LogVersion LATER = new LogVersion(Schema.VERSION + 1, RULES + 1, RULES);

    @TempDir
    Path folder;

    @Test
    void anEmptyMemberUnderOtherRulesAppliesNothingAndNamesTheFlagThatLetsItJoin() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.start(0, 1);
            cluster.start(1, 1);
            cluster.ok("{'op':'raise_rules_version','rules_version':2}");

            assertStops(cluster, 2, "the cluster began under rules 1", "with --rules 1");

            cluster.start(2, 1);
            cluster.awaitAgreement();
            String joined = cluster.stop(2);
            assertThat(joined).isEqualTo(cluster.stop(1));
        }
    }

    @Test
    void aMemberStopsBeforeItJournalsACommandOfALaterRelease() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            writeLog(cluster, LATER, raise(Templates.OPERATOR, RULES + 1, LATER.schema()));

            assertStops(cluster, 0, "command 1 of the cluster's log needs schema version " + LATER.schema());
        }
    }

    @Test
    void onlyACommandThatWouldBeAppliedDifferentlyStopsAMember() {
        LogVersionCheck check = new LogVersionCheck(OWN);
        check.onLeader(LATER);
        check(check, raise(Templates.OPERATOR, RULES, Schema.VERSION));
        check(check, raise(Templates.OPERATOR, RULES + 2, 0));
        check(check, raise(TRADER, RULES + 1, 0));
        assertThatThrownBy(() -> check(check, raise(TRADER, 1, LATER.schema())))
                .hasMessageContaining("needs schema version " + LATER.schema());

        check.onLeader(new LogVersion(0, 1, RULES));
        check(check, raise(Templates.OPERATOR, 1, 0));
        check(check, raise(Templates.OPERATOR, 2, 0));
    }

    @Test
    void theFirstReleaseBeganUnderRules1AndTakesThisOneForIncompatible() {
        int aeronDefault = new ConsensusModule.Context().appVersion();

        assertThat(LogVersion.of(aeronDefault)).isEqualTo(LogVersion.FIRST_RELEASE);
        assertThat(SemanticVersion.major(LogVersion.ofThisRelease(1).appVersion()))
                .isNotEqualTo(SemanticVersion.major(aeronDefault));
    }

    private static void check(LogVersionCheck check, DirectBuffer command) {
        check.requireSupported(1, command, 0, command.capacity());
    }

    private static void assertStops(TestCluster cluster, int member, String... words) throws IOException {
        assertThatThrownBy(cluster.start(member)::await)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        UncrossException.class, e -> assertThat(e.exitStatus()).isEqualTo(UncrossException.UNUSABLE));
        assertThatThrownBy(() -> cluster.stop(member)).hasMessageContainingAll(words);
        assertThat(History.open(cluster.directory(member)).extent().sequence()).isZero();
    }

    /** Gives the only member the log that a leader of another release would have left. */
    private void writeLog(TestCluster cluster, LogVersion leader, DirectBuffer command) throws IOException {
        Path log = Files.createDirectories(cluster.directory(0).resolve("cluster"));
        UnsafeBuffer batch = new UnsafeBuffer(new byte[LogEntry.PREFIX + command.capacity()]);
        LogEntry.put(batch, 0, command, 0, command.capacity());
        LogService service =
                new LogService(folder, new JournalCursor(folder, 0, 0), () -> 0, new CommittedInputQueue(null), leader);
        try (ClusterLauncher launcher = new ClusterLauncher(
                        log, cluster.settings(0), LogOptions.forSessions(1), leader, 0, service, other -> false);
                Aeron aeron = launcher.contexts().connect()) {
            await(() -> launcher.consensus().electionStateCounter().get() == ElectionState.CLOSED.code());
            try (AeronCluster session = AeronCluster.connect(launcher.contexts().localSession(aeron))) {
                await(() -> session.offer(batch, 0, batch.capacity()) > 0);
                await(() -> service.batches() == 1);
            }
        }
    }

    /** As a session of that account sends it in the operator's name. */
    private static UnsafeBuffer raise(int account, long rules, int schema) {
        UnsafeBuffer raise = new UnsafeBuffer(new byte[HEADER + RaiseRulesVersionEncoder.BLOCK_LENGTH]);
        new RaiseRulesVersionEncoder()
                .wrapAndApplyHeader(raise, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR)
                .rulesVersion(rules);
        new MessageHeaderEncoder().wrap(raise, 0).version(schema);
        UnsafeBuffer request = new UnsafeBuffer(
                new byte
                        [HEADER
                                + RequestEncoder.BLOCK_LENGTH
                                + RequestEncoder.commandHeaderLength()
                                + raise.capacity()]);
        new RequestEncoder()
                .wrapAndApplyHeader(request, 0, new MessageHeaderEncoder()).sender(account).stream(1)
                        .number(1)
                        .putCommand(raise, 0, raise.capacity());
        return request;
    }
}
