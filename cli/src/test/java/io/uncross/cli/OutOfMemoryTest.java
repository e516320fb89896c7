package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real node that has no memory left. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OutOfMemoryTest {
    private Process node;

    @TempDir
    Path folder;

    @AfterEach
    void endNode() {
        node.destroyForcibly().onExit().join();
    }

    /** Whichever thread is the first to need memory meets the error. A logon and a request for metrics both need some. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFullHeapEndsTheNodeWith1AndIsNamed(boolean byLogon) throws Exception {
        List<String> command = Cli.command(
                List.of("-Xmx96m"),
                "serve",
                "--warm-up=0",
                "--data",
                folder.resolve("data").toString(),
                "--listen",
                "127.0.0.1:0",
                "--metrics",
                "127.0.0.1:0");
        command.set(command.indexOf(Uncross.class.getName()), HeapFiller.class.getName());
        Path log = folder.resolve("serve.log");
        node = new ProcessBuilder(command).redirectError(log.toFile()).start();
        String[] ready = node.inputReader(UTF_8).readLine().split(" ", -1);
        node.getOutputStream().close();
        node.inputReader(UTF_8).read();

        while (node.isAlive()) {
            if (byLogon) {
                logOn(ready[2]);
            } else {
                readMetrics(ready[ready.length - 1]);
            }
        }

        assertThat(node.exitValue()).isEqualTo(1);
        assertThat(log).content().containsPattern("uncross: out of memory .* with a heap of \\d+ MB.*-Xmx");
    }

    private static void logOn(String address) {
        try {
            Client.connect(SessionOptions.to(address).connectTimeout(Duration.ofMillis(500)))
                    .close();
        } catch (UncrossException expected) {
            // The node is going or gone.
        }
    }

    private static void readMetrics(String url) throws IOException {
        URLConnection connection = URI.create(url).toURL().openConnection(java.net.Proxy.NO_PROXY);
        connection.setConnectTimeout(500);
        connection.setReadTimeout(500);
        try (InputStream in = connection.getInputStream()) {
            in.readAllBytes();
        } catch (IOException expected) {
            // The node is going or gone.
        }
    }
}
