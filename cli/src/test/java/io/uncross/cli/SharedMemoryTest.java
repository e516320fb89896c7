package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.SessionException;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real node whose {@code /dev/shm} is its own, in a mount namespace. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedMemoryTest {
    private static final String MOUNT = "mount -t tmpfs -o size=600m none /dev/shm";

    @TempDir
    Path folder;

    @Test
    void whenItIsFullSessionsGoOnAndLogonsAreRefusedAndWhenItIsEmptiedTheNodeMendsItself() throws Exception {
        assumeTrue(canMount(), "needs user namespaces");
        List<String> wrapper = List.of("unshare", "-rm", "sh", "-c", MOUNT + " && exec \"$@\"", "sh");
        try (ServedNode node =
                new ServedNode(wrapper, List.of(), folder.resolve("data"), "127.0.0.1:0", "--metrics=127.0.0.1:0")) {
            SessionOptions options = SessionOptions.to(node.address.toString())
                    .key(node.operatorKey)
                    .connectTimeout(Duration.ofSeconds(60));
            Path shared = Path.of("/proc", String.valueOf(node.process.pid()), "root/dev/shm");
            try (Client operator = Client.connect(options)) {
                fill(shared.resolve("filler"), 20 << 20);
                awaitHealth(node, 503);
                assertThatThrownBy(() -> operator.connectAnother(options))
                        .isInstanceOfSatisfying(
                                SessionException.class,
                                e -> assertThat(e.reason()).contains(GoodbyeReason.TOO_MANY_SESSIONS));

                fill(shared.resolve("rest"), 0);
                // Enough to go round all the terms of both directions.
                List<CompletableFuture<Answer>> answers = IntStream.range(0, 12_000)
                        .mapToObj(i -> operator.send("{\"op\":\"open_account\",\"account\":\"a" + i + "\"}"))
                        .toList();
                assertThat(answers).allMatch(answer -> answer.join().ok());

                try (Stream<Path> all = Files.list(shared)) {
                    all.forEach(entry -> IoUtil.delete(entry.toFile(), true));
                }
                awaitHealth(node, 200);
                try (Client second = operator.connectAnother(options)) {
                    assertThat(second.send("{\"op\":\"list_keys\"}").join().ok())
                            .isTrue();
                }
                assertThat(operator.send("{\"op\":\"list_keys\"}").join().ok()).isTrue();
            }
        }
    }

    private static void fill(Path file, long bytesLeft) throws IOException {
        byte[] block = new byte[bytesLeft == 0 ? 4096 : 1 << 20];
        try (OutputStream out = Files.newOutputStream(file)) {
            while (file.toFile().getUsableSpace() > bytesLeft) {
                out.write(block);
            }
        }
    }

    private static void awaitHealth(ServedNode node, int status) throws IOException, InterruptedException {
        URI health = URI.create(node.readyLine.substring(node.readyLine.lastIndexOf(' ') + 1))
                .resolve("/health");
        while (((HttpURLConnection) health.toURL().openConnection(Proxy.NO_PROXY)).getResponseCode() != status) {
            Thread.sleep(20);
        }
    }

    private static boolean canMount() throws InterruptedException {
        try {
            return new ProcessBuilder("unshare", "-rm", "sh", "-c", MOUNT)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException noSuchProgram) {
            return false;
        }
    }
}
