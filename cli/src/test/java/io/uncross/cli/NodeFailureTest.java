package io.uncross.cli;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.engine.Snapshots;
import io.uncross.journal.History;
import io.uncross.journal.Snapshot;
import io.uncross.journal.SnapshotRequest;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import io.uncross.replay.Verifier;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What becomes of acknowledged commands when a real node is killed, or its disk fails. Each command pays 1 into one
 * wallet, so the wallet counts the commands that were kept. {@code -Duncross.kills=100} kills more often.
 */
@Timeout(value = 3600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NodeFailureTest {
    private static final int KILLS = Integer.getInteger("uncross.kills", 2);
    private static final int IN_FLIGHT = 500;
    private static final String DENOM = "{\"op\":\"register_denom\",\"denom\":\"usdt\",\"decimals\":6}";
    private static final String PAY = "{\"op\":\"fund\",\"account\":\"ann\",\"denom\":\"usdt\",\"amount\":\"1\"}";

    private final List<Process> processes = new ArrayList<>();
    private final AtomicLong acknowledged = new AtomicLong();
    private String address = "127.0.0.1:0";
    private long sent;
    private Path data;
    private Path log;

    @TempDir
    Path folder;

    @BeforeEach
    void name() {
        data = folder.resolve("data");
        log = folder.resolve("serve.log");
    }

    @AfterEach
    void endProcesses() {
        for (Process process : processes) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
    }

    @Test
    void aNodeKilledUnderLoadLosesNoAcknowledgedCommand() throws Exception {
        Random random = new Random(5);
        Process node = serve(List.of());
        try (Client client = connect()) {
            client.send(DENOM).join();
            for (int kill = 1; kill <= KILLS; kill++) {
                long snapshotAt = acknowledged.get() + random.nextInt(3000);
                long killAt = snapshotAt + random.nextInt(1500);
                load(client, () -> acknowledged.get() >= snapshotAt);
                Files.write(data.resolve("snapshot.request"), new byte[0]);
                load(client, () -> acknowledged.get() >= killAt);
                node.destroyForcibly().waitFor();
                node = serve(List.of(), "--durability", kill % 4 == 1 ? "async" : "sync");
                assertEachPaymentCountsOnce(client);
            }
        }
        assertThat(storedWallet()).isEqualTo(sent);
        System.err.println(KILLS + " kills, " + acknowledged + " commands acknowledged and kept");
    }

    @Test
    void aSecondNodeIsRefused() throws Exception {
        serve(List.of());
        address = "127.0.0.1:0";

        Process second = start(List.of());

        assertThat(second.waitFor()).isEqualTo(2);
        assertThat(log).content().contains(data + " is in use");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBrokenInvariantIsNotStoredAndFailsTheNodeAtARequestedSnapshotOrItsLast(boolean requested) throws Exception {
        Path commands = Files.writeString(folder.resolve("commands"), DENOM + "\n" + PAY.replace("\"1\"", "\"123\""));
        Cli.output("run", commands.toString(), "--data", data.toString());
        List<Snapshot> stored = History.open(data).snapshots();
        addAUnitToTheWallet(stored.get(0).file(), 123_000_000);
        Process node = serve(List.of(), "--block-interval", "manual");

        if (requested) {
            Files.write(data.resolve("snapshot.request"), new byte[0]);
        } else {
            node.toHandle().destroy();
        }

        assertThat(node.waitFor()).isEqualTo(1);
        assertThat(log)
                .content()
                .contains("is not stored: an invariant is broken: denom 0 is not conserved: it is off by 1 units")
                .doesNotContain("\tat ");
        assertThat(History.open(data).snapshots()).isEqualTo(stored);
    }

    @Test
    void anAnswerWaitsForTheForceAndNeverComesIfThatFails() throws Exception {
        assumeTrue(succeeds("strace", "-o", "/dev/null", "true"), "needs strace");
        Duration delay = Duration.ofMillis(700);
        Process node = serve(List.of(), "--block-interval", "manual");
        try (Client client = connect()) {
            client.send(DENOM).join();
            Process slow = tamper(node, "delay_exit=" + delay.toNanos() / 1000);
            long start = System.nanoTime();
            assertThat(client.send(PAY).join().ok()).isTrue();
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(delay);
            slow.destroy();
            slow.waitFor();

            tamper(node, "error=EIO");
            CompletableFuture<Answer> doomed = client.send(PAY);
            assertThat(node.waitFor()).isEqualTo(1);
            assertThat(doomed).isNotCompleted();
            assertThat(log)
                    .content()
                    .contains("cannot force", "Input/output error")
                    .doesNotContain("\tat ");

            serve(List.of(), "--block-interval", "manual");
            assertThat(doomed.join().ok()).isTrue();
        }
        assertThat(storedWallet()).isEqualTo(2);
    }

    /** The small file system lives in a mount namespace of the node's own, so it is copied out before that ends. */
    @Test
    void aFullDiskStopsTheNodeWithEveryAcknowledgedCommandKept() throws Exception {
        Files.createDirectory(data);
        assumeTrue(
                succeeds("unshare", "-rm", "mount", "-t", "tmpfs", "none", data.toString()), "needs user namespaces");
        String script = """
                small="$0.small"; mkdir "$small"; mount -t tmpfs -o size=2m none "$small" && mkdir -p "$0"/journal || exit 9
                mount --bind "$small" "$0"/journal; "$@"; status=$?
                umount "$0"/journal && cp -r "$small"/. "$0"/journal; exit $status""";
        Process node = serve(List.of("unshare", "-rm", "sh", "-c", script, data.toString()));
        try (Client client = connect()) {
            client.send(DENOM).join();
            load(client, () -> !node.isAlive());

            assertThat(node.exitValue()).isEqualTo(1);
            assertThat(log).content().contains("cannot write", "No space left").doesNotContain("\tat ");
            assertThat(storedWallet()).isGreaterThan(1000).isGreaterThanOrEqualTo(acknowledged.get());
            serve(List.of());
            assertEachPaymentCountsOnce(client);
        }
    }

    @Test
    void aDiskWithRoomForTheJournalButNotForASnapshotIsAWarningAlsoAtTheStop() throws Exception {
        Files.createDirectory(data);
        assumeTrue(
                succeeds("unshare", "-rm", "mount", "-t", "tmpfs", "none", data.toString()), "needs user namespaces");
        String script = "mkdir \"$0\"/snapshots && mount -t tmpfs -o size=4k none \"$0\"/snapshots && exec \"$@\"";
        Process node = serve(List.of("unshare", "-rm", "sh", "-c", script, data.toString()));
        try (Client client = connect()) {
            client.send(DENOM).join();
            assertThatThrownBy(() -> SnapshotRequest.take(data, Duration.ofMinutes(1), Assertions::fail))
                    .hasMessageContainingAll("took no snapshot", "the disk has 4096 bytes free");
            assertThat(client.send(PAY).join().ok()).isTrue();
        }
        node.toHandle().destroy();
        assertThat(node.waitFor()).isZero();
        assertThat(read(log).lines().filter(line -> line.contains("no snapshot was taken")))
                .hasSize(2);
        assertThat(storedWallet()).isEqualTo(1);
    }

    @Test
    void noMemoryForTheCopyOfTheStateIsAFailedSnapshot() throws Exception {
        Path commands = Files.writeString(folder.resolve("commands"), DENOM + "\n" + PAY);
        List<String> run = Cli.command(
                List.of("-XX:MaxDirectMemorySize=512k"), "run", commands.toString(), "--data", data.toString());
        assertThat(Cli.output(new ProcessBuilder(run)))
                .contains("no snapshot was taken", "no memory for a copy of the state");
        assertThat(History.open(data).snapshots()).isEmpty();
        assertThat(storedWallet()).isEqualTo(1);
    }

    /** The client sends again only what was not acknowledged, so an acknowledged payment that was lost stays lost. */
    private void assertEachPaymentCountsOnce(Client client) throws IOException {
        assertThat(wallet(client.send("{\"op\":\"state\"}").join().json())).isEqualTo(sent);
    }

    /** The file keeps a right checksum. */
    private static void addAUnitToTheWallet(Path snapshot, long units) throws IOException {
        byte[] bytes =
                Snapshots.replace(Files.readAllBytes(snapshot), Snapshots.run(units, units), units + 1, units + 1);
        int end = bytes.length - Integer.BYTES;
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, end);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(end, (int) crc.getValue());
        Files.write(snapshot, bytes);
    }

    private void load(Client client, BooleanSupplier until) throws InterruptedException {
        Semaphore window = new Semaphore(IN_FLIGHT);
        while (!until.getAsBoolean()) {
            if (window.tryAcquire(10, TimeUnit.MILLISECONDS)) {
                sent++;
                var unused = client.send(PAY).thenAccept(answer -> {
                    acknowledged.addAndGet(answer.ok() ? 1 : 0);
                    window.release();
                });
            }
        }
    }

    private long storedWallet() throws IOException {
        History history = History.open(data);
        assertThat(new Verifier(history, Progress.NONE)
                        .verify(OptionalLong.empty(), null)
                        .fault())
                .isNull();
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        PastState.write(new PastState(history, Progress.NONE).atEnd(), state);
        return wallet(state.toString(UTF_8));
    }

    private static long wallet(String state) throws IOException {
        return new ObjectMapper().readTree(state).at("/wallets/ann/usdt").asLong();
    }

    private Client connect() {
        return Client.connect(SessionOptions.to(address)
                .key(data.resolve("operator.key"))
                .connectTimeout(Duration.ofMinutes(1))
                .reconnectTimeout(Duration.ofMinutes(2)));
    }

    private Process serve(List<String> wrapper, String... options) throws IOException {
        Process process = start(wrapper, options);
        String ready = process.inputReader(UTF_8).readLine();
        assertThat(ready).as(() -> read(log)).startsWith("ready on ");
        address = ready.split(" ", -1)[2];
        return process;
    }

    private Process start(List<String> wrapper, String... options) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(Cli.command("serve", "--warm-up=0", "--data", data.toString(), "--listen", address));
        command.addAll(List.of(options));
        return started(new ProcessBuilder(command).redirectError(log.toFile()));
    }

    /** Has strace meddle with the node's forces of the journal's file. */
    private Process tamper(Process node, String how) throws IOException {
        Path trace = Files.createTempFile(folder, "strace", ".log");
        String pid = Long.toString(node.pid());
        Process strace =
                started(new ProcessBuilder("strace", "-f", "-p", pid, "-e", "trace=msync", "-e", "inject=msync:" + how)
                        .redirectError(trace.toFile()));
        await(() -> read(trace).contains("attached") || !strace.isAlive());
        assumeTrue(strace.isAlive(), "needs leave to trace");
        return strace;
    }

    private Process started(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        processes.add(process);
        return process;
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean succeeds(String... command) throws InterruptedException {
        try {
            return new ProcessBuilder(command).start().waitFor() == 0;
        } catch (IOException missing) {
            return false;
        }
    }
}
