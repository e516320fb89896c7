package io.uncross.gateway.cluster;

import static io.uncross.gateway.cluster.TestCluster.DENOM;
import static io.uncross.gateway.cluster.TestCluster.await;
import static io.uncross.gateway.cluster.TestCluster.copy;
import static io.uncross.gateway.cluster.TestCluster.fund;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aeron.archive.client.AeronArchive;
import io.aeron.archive.client.ArchiveException;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.security.CredentialsSupplier;
import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.MetricSeries;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import io.uncross.transport.Address;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.agrona.BitUtil;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterMemberTest {

    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aSingleNodeBecomesAClusterFromWhichAnEmptyDiskGetsTheWholeHistory() throws Exception {
        Path single = folder.resolve("single");
        serveAlone(single, DENOM, fund("alice"));
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            for (int member = 0; member < 3; member++) {
                copy(single, cluster.directory(member));
                cluster.start(member);
            }
            cluster.ok(fund("bob"));
            int first = cluster.awaitLeader();
            cluster.snapshot();
            cluster.ok(fund("carol"));

            cluster.stop(first);
            cluster.ok(fund("dave"));
            IoUtil.delete(cluster.directory(first).toFile(), false);
            cluster.start(first);

            assertThat(cluster.ok("{'op':'state'}")).contains("alice", "bob", "carol", "dave");
            cluster.stopAndCompare();
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void withoutAMajorityNothingIsAnsweredUntilItIsBack() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 3)) {
            cluster.start(0);
            cluster.start(1);
            try (Client asker = cluster.connect();
                    Client payer = cluster.connect()) {
                cluster.ok(DENOM);
                int leader = cluster.awaitLeader();
                cluster.stop(1 - leader);

                List<CompletableFuture<Answer>> answers = List.of(
                        asker.send("{\"op\":\"list_names\"}"),
                        payer.send(fund("alice").replace('\'', '"')));
                await(() -> cluster.member(leader).role().equals("candidate"));
                assertThat(cluster.member(leader).isHealthy()).isFalse();
                assertThat(answers).noneMatch(CompletableFuture::isDone);

                cluster.start(1 - leader);
                assertThat(answers).allMatch(answer -> answer.join().ok());
            }
            assertThat(cluster.ok("{'op':'state'}")).contains("\"usdt\":\"7\"");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aRestartFromAClusterSnapshotAppliesNothingTwiceAndBringsNoRevokedKeyBack() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            cluster.start(0);
            cluster.ok(DENOM, fund("alice"));
            cluster.snapshot();
            cluster.ok(
                    fund("bob"),
                    "{'op':'register_key','account':'operator','public_key':'"
                            + SigningKey.generate().publicKey() + "'}",
                    "{'op':'revoke_key','account':'operator','public_key':'" + cluster.operatorKey.publicKey() + "'}");
            String before = cluster.stop(0);

            cluster.start(0);
            cluster.awaitLeader();
            assertThatThrownBy(cluster::connect).hasMessageContaining("revoked");
            assertThat(cluster.stop(0)).isEqualTo(before);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aTornLastFrameOfTheLogIsDroppedWithoutTheOperator() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            cluster.start(0);
            cluster.ok(DENOM, fund("alice"));
            Path log = cluster.directory(0).resolve("cluster");
            Path crashed = folder.resolve("crashed");
            copy(log, crashed);
            cluster.stop(0);
            IoUtil.delete(log.toFile(), false);
            Files.move(crashed, log);
            appendHeaderWithoutBody(log.resolve("archive/0-0.rec"));

            cluster.start(0);
            assertThat(cluster.ok(fund("alice"), "{'op':'state'}")).contains("\"usdt\":\"14\"");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aDirectoryThatIsAloneOrInAnotherClusterOrOfAnotherHistoryIsRefused() throws Exception {
        try (TestCluster cluster = new TestCluster(folder, 1)) {
            cluster.start(0);
            cluster.ok(DENOM);
            cluster.stop(0);
            Path directory = cluster.directory(0);

            assertThatThrownBy(() -> DataDirectory.open(directory, warning -> {}))
                    .hasMessageContaining("belongs to a member of a cluster");
            try (TestCluster other = new TestCluster(folder, 3)) {
                assertThatThrownBy(() -> other.start(0))
                        .hasMessageEndingWith(
                                "belongs to member 0 of %s, not to member 0 of %s", cluster.addresses, other.addresses);
            }

            Path log = Files.move(directory.resolve("cluster"), folder.resolve("log"));
            IoUtil.delete(directory.toFile(), false);
            serveAlone(directory, DENOM);
            Files.move(log, directory.resolve("cluster"));
            assertThatThrownBy(cluster.start(0)::await).hasMessageContaining("command 1 ", "another history");
            assertThatThrownBy(() -> cluster.stop(0)).isInstanceOf(UncrossException.class);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void theArchiveHearsOnlyMembersAndLetsThemOnlyRead() throws IOException {
        try (TestCluster cluster = new TestCluster(folder, 1);
                MediaDriver stranger = driver("stranger", new MediaDriver.Context());
                MediaDriver peer = driver(
                        "peer",
                        new MediaDriver.Context()
                                .senderPortManager(portsOf(cluster))
                                .receiverPortManager(portsOf(cluster)))) {
            cluster.start(0);
            cluster.awaitLeader();
            CredentialsSupplier password = cluster.settings(0).password();

            assertThatThrownBy(() -> archive(cluster, stranger, password, Duration.ofSeconds(1)))
                    .isInstanceOf(AeronException.class);
            await(() -> cluster.metric(0, "cluster_drops_total") > 0);
            assertThat(MetricSeries.of(cluster.member(0).metrics().toText()))
                    .containsAll(MetricSeries.released("released-node-series.txt"))
                    .containsAll(MetricSeries.released("released-cluster-series.txt"));
            assertThatThrownBy(() -> archive(cluster, peer, PasswordCredentials.random(), TestCluster.PATIENCE))
                    .hasMessageContaining("authentication rejected");
            try (AeronArchive archive = archive(cluster, peer, password, TestCluster.PATIENCE)) {
                assertThat(archive.getRecordingPosition(0)).isPositive();
                assertThatThrownBy(() -> archive.tryStopRecordingByIdentity(0))
                        .isInstanceOf(ArchiveException.class)
                        .hasMessageContaining("unauthorised");
            }
            cluster.ok(DENOM);
        }
    }

    private static PortPool portsOf(TestCluster cluster) {
        return new PortPool(cluster.settings(0).members().address());
    }

    private MediaDriver driver(String name, MediaDriver.Context context) {
        return MediaDriver.launch(
                context.aeronDirectoryName(folder.resolve(name).toString())
                        .threadingMode(ThreadingMode.SHARED)
                        .termBufferSparseFile(true));
    }

    private static AeronArchive archive(
            TestCluster cluster, MediaDriver driver, CredentialsSupplier password, Duration timeout) {
        return AeronArchive.connect(new AeronArchive.Context()
                .aeronDirectoryName(driver.aeronDirectoryName())
                .controlRequestChannel("aeron:udp?endpoint="
                        + cluster.settings(0).members().address(0, MemberAddresses.MemberPort.ARCHIVE))
                .controlResponseChannel("aeron:udp?endpoint=127.0.0.1:0")
                .credentialsSupplier(password)
                .messageTimeoutNs(timeout.toNanos()));
    }

    private static void appendHeaderWithoutBody(Path segment) {
        MappedByteBuffer mapped = IoUtil.mapExistingFile(segment.toFile(), "the log");
        UnsafeBuffer log = new UnsafeBuffer(mapped);
        int end = 0;
        while (log.getInt(end) > 0) {
            end += BitUtil.align(log.getInt(end), FrameDescriptor.FRAME_ALIGNMENT);
        }
        log.putBytes(end, log, 0, DataHeaderFlyweight.HEADER_LENGTH);
        log.putInt(end, 8192);
        log.putInt(end + DataHeaderFlyweight.TERM_OFFSET_FIELD_OFFSET, end);
        IoUtil.unmap(mapped);
    }

    static void serveAlone(Path path, String... commands) {
        try (DataDirectory directory = DataDirectory.open(path, warning -> {});
                SingleNode server = new SingleNode(
                        directory,
                        new PipelineSettings().manualBlocks(),
                        Address.parse("127.0.0.1:0"),
                        new GatewayLimits());
                Client operator =
                        Client.connect(SessionOptions.to(server.address().toString())
                                .key(path.resolve(OperatorKey.FILE_NAME))
                                .connectTimeout(TestCluster.PATIENCE))) {
            for (String command : commands) {
                assertThat(operator.send(command.replace('\'', '"')).join().ok())
                        .isTrue();
            }
        }
    }
}
