package io.uncross.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.gateway.MetricSeries;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.SnapshotRequest;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/** Real members in this process, with manual blocks. */
final class TestCluster implements AutoCloseable {
    final SigningKey nodeKey = SigningKey.generate();

    static final Duration PATIENCE = Duration.ofSeconds(90);

    static final String DENOM = "{'op':'register_denom','denom':'usdt','decimals':2}";

    /** A stopped member's ports are free, and a test that runs beside this one must not take them. */
    private static final BitSet RESERVED_PORTS = new BitSet();

    final String addresses;
    final SigningKey operatorKey = SigningKey.generate();

    final FaultyNetwork network = new FaultyNetwork();

    // For the members that start from now on.

    long snapshotBytes = Long.MAX_VALUE;
    long retainedBytes = Long.MAX_VALUE;
    long segmentBytes = StorageSettings.DEFAULT.segmentBytes();
    Durability durability = Durability.SYNC;
    int termLength = LogOptions.MIN_TERM_LENGTH;

    private final Path folder;
    private final DataDirectory[] directories;
    private final ClusterMember[] members;

    TestCluster(Path folder, int size) {
        this.folder = folder;
        addresses = reserveAddresses(size);
        directories = new DataDirectory[size];
        members = new ClusterMember[size];
    }

    static void await(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(PATIENCE);
            LockSupport.parkNanos(10_000_000);
        }
    }

    static String fund(String account) {
        return "{'op':'fund','account':'" + account + "','denom':'usdt','amount':'7'}";
    }

    /** Waits until a member has failed, and returns why. */
    UncrossException awaitFailure(int member) {
        await(() -> !members[member].isRunning());
        return catchThrowableOfType(UncrossException.class, () -> stop(member));
    }

    void startAll() {
        IntStream.range(0, members.length).forEach(this::start);
    }

    static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
    }

    Path directory(int member) {
        return folder.resolve("member-" + member);
    }

    MemberSettings settings(int member) {
        return new MemberSettings(
                new MemberAddresses(addresses, member),
                operatorKey.publicKey(),
                null,
                durability,
                SleepingMillisIdleStrategy::new);
    }

    ClusterMember start(int member) {
        return start(member, Engine.RULES_VERSION);
    }

    /** The rules count only for a directory that holds no command. */
    ClusterMember start(int member, int rules) {
        directories[member] = DataDirectory.openEvenIfMember(
                directory(member),
                new StorageSettings(segmentBytes, StorageSettings.DEFAULT.snapshotBytes(), rules),
                warning -> {});
        members[member] = new ClusterMember(
                directories[member],
                settings(member),
                ThreadLayout.SHARED,
                nodeKey,
                new GatewayLimits(),
                options(member));
        return members[member];
    }

    /** Returns the count of its commands and their digest. */
    String stop(int member) {
        DataDirectory directory = directories[member];
        ClusterMember running = members[member];
        members[member] = null;
        directories[member] = null;
        CloseHelper.closeAll(running, directory);
        return directory == null
                ? ""
                : directory.replica().sequence() + " " + directory.replica().digest();
    }

    ClusterMember member(int member) {
        return members[member];
    }

    int awaitLeader() {
        int[] leader = {-1};
        await(() -> {
            leader[0] = running()
                    .filter(i -> members[i].role().equals("leader") && members[i].isHealthy())
                    .findAny()
                    .orElse(-1);
            return leader[0] >= 0;
        });
        return leader[0];
    }

    void awaitAgreement() {
        await(() -> running().allMatch(i -> members[i].isHealthy())
                && running()
                                .mapToLong(i -> metric(i, "commands_total"))
                                .distinct()
                                .count()
                        == 1);
    }

    long metric(int member, String name) {
        try {
            return (long) MetricSeries.value(members[member].metrics().toText(), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Has the leader take a snapshot, and waits until every running member has stored the cluster's. */
    void snapshot() throws IOException, InterruptedException {
        awaitAgreement();
        long[] before = IntStream.range(0, members.length)
                .mapToLong(i -> members[i] == null ? 0 : clusterSnapshots(i))
                .toArray();
        SnapshotRequest.take(directory(awaitLeader()), PATIENCE, warning -> {});
        await(() -> running().allMatch(i -> clusterSnapshots(i) > before[i]));
    }

    /** Each takes about 100 bytes of the log. */
    void fundMany(int count) {
        try (Client operator = connect()) {
            String command = fund("many").replace('\'', '"');
            List<CompletableFuture<Answer>> answers = IntStream.range(0, count)
                    .mapToObj(i -> operator.send(command))
                    .toList();
            assertThat(answers).allMatch(answer -> answer.join().ok());
        }
    }

    /** Stops all members, which must end with the same commands and digest. */
    void stopAndCompare() {
        awaitAgreement();
        running().forEach(member -> members[member].stop());
        assertThat(running().mapToObj(this::stop).distinct()).hasSize(1);
    }

    Client connect() {
        return Client.connect(SessionOptions.to(addresses)
                .key(operatorKey)
                .nodeKey(nodeKey.publicKey())
                .connectTimeout(PATIENCE));
    }

    /** Sends commands with single quotes for double ones, and returns the last answer. */
    String ok(String... commands) {
        String answer = "";
        try (Client operator = connect()) {
            for (String command : commands) {
                answer = operator.send(command.replace('\'', '"')).join().json();
                assertThat(answer).contains("\"ok\":true");
            }
        }
        return answer;
    }

    @Override
    public void close() {
        running().forEach(member -> members[member].stop());
        CloseHelper.closeAll(IntStream.range(0, members.length)
                .<AutoCloseable>mapToObj(member -> () -> stop(member))
                .toList());
    }

    /** The segments are as short as can be. The loss of datagrams takes the place of the check of their source. */
    private LogOptions options(int member) {
        return new LogOptions(termLength, termLength, snapshotBytes, retainedBytes, driver -> {
            if (members.length > 1) {
                network.install(driver, settings(member).members());
            }
        });
    }

    private static synchronized String reserveAddresses(int size) {
        while (true) {
            String addresses = MemberAddresses.onLoopback(size);
            int first = new MemberAddresses(addresses, 0).address().port();
            int end = first + size * MemberAddresses.PORTS;
            if (RESERVED_PORTS.get(first, end).isEmpty()) {
                RESERVED_PORTS.set(first, end);
                return addresses;
            }
        }
    }

    long clusterSnapshots(int member) {
        return members[member].launcher().consensus().snapshotCounter().get();
    }

    IntStream running() {
        return IntStream.range(0, members.length).filter(member -> members[member] != null);
    }
}
