package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.journal.History;
import io.uncross.protocol.session.SigningKey;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The network's commands as a user meets them, each in a process of its own. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServeTest {
    private static final String VENUE = """
            {"op":"register_denom","denom":"eth","decimals":8}
            {"op":"register_denom","denom":"usdt","decimals":8}
            {"op":"fund","account":"alice","denom":"usdt","amount":"1000"}
            {"op":"fund","account":"bob","denom":"eth","amount":"10"}
            {"op":"begin_block","time":1704067200}
            {"op":"launch_spot_market","ticker":"ETH/USDT","base_denom":"eth","quote_denom":"usdt",\
            "min_price_tick_size":"0.01","min_quantity_tick_size":"0.001"}
            {"op":"deposit","subaccount":"bob/0","denom":"eth","amount":"10"}
            {"op":"create_spot_limit_order","subaccount":"bob/0","market":"ETH/USDT","side":"sell","price":9.5,"quantity":3}
            {"op":"end_block"}
            """;

    private record Result(int status, String out, String err) {}

    private final List<Process> started = new ArrayList<>();

    @TempDir
    private Path folder;

    @AfterEach
    void stopProcesses() {
        started.forEach(Process::destroyForcibly);
    }

    @Test
    void aDirectoryThatRunMadeIsServedTradedWatchedMonitoredAndStoppedCleanly() throws Exception {
        Path data = folder.resolve("data");
        String key = folder.resolve("alice.key").toString();
        String publicKey = run("", "keygen", key).out.strip();
        assertThat(Path.of(key + ".pub")).hasContent(publicKey);
        String register = "{\"op\":\"register_key\",\"account\":\"alice\",\"public_key\":\"" + publicKey + "\"}";
        assertThat(run(VENUE + register, "run", "-", "--data", data.toString()).out)
                .hasLineCount(10)
                .doesNotContain("error");

        try (ServedNode node = new ServedNode(data, "127.0.0.1:0", "--metrics", "127.0.0.1:0")) {
            String address = node.address.toString();
            BufferedReader watch = start("watch", "ETH/USDT", "--connect", address, "--timeout", "60s")
                    .inputReader(UTF_8);
            assertThat(watch.readLine()).startsWith("ETH/USDT  spot, active");
            assertThat(watch.readLine()).isEqualTo("     price  quantity");
            assertThat(watch.readLine()).isEqualTo("ask    9.5         3  " + "#".repeat(24));

            Process send = start("send", "--key", key, "--connect", address, "--timeout", "60s", "-");
            Writer typed = send.outputWriter(UTF_8);
            BufferedReader answers = send.inputReader(UTF_8);
            typed.append("{\"op\":\"deposit\",\"denom\":\"usdt\",\"amount\":100}\n")
                    .flush();
            assertThat(answers.readLine()).isEqualTo("{\"line\":1,\"op\":\"deposit\",\"ok\":true}");
            typed.append("""
                    {"op":"create_spot_limit_order","subaccount":"alice/0","market":"ETH/USDT","side":"buy",\
                    "price":9.5,"quantity":1}
                    {"op":"state","colour":"red"}
                    """).close();
            assertThat(answers.readLine()).contains("\"ok\":true", "order_hash");
            assertThat(send.waitFor()).isEqualTo(2);
            assertThat(text(send.getErrorStream())).contains("3", "colour").hasLineCount(1);
            assertThat(watch.lines()
                            .filter(line -> line.startsWith("trade"))
                            .findFirst()
                            .orElseThrow())
                    .endsWith("1 at 9.5  auction");

            URI metrics = URI.create(node.readyLine.substring(node.readyLine.indexOf("http")));
            assertThat(text(metrics.resolve("/health").toURL().openStream())).isEqualTo("ok\n");
            assertThat(text(metrics.toURL().openStream()))
                    .contains("\nuncross_requests_total 3.0\n", "uncross_journal_force_seconds_bucket{le=\"+Inf\"}");

            node.process.destroy();
            assertThat(node.process.waitFor()).isZero();
            assertThat(SigningKey.read(node.operatorKey).publicKey().isSound()).isTrue();
        }
        History history = History.open(data);
        assertThat(history.snapshots().get(0).sequence())
                .isEqualTo(history.extent().sequence());
    }

    @Test
    void sendPrintsPastAndLiveReportsAndWatchPrintsJson() throws Exception {
        Path data = folder.resolve("data");
        Path key = folder.resolve("bob.key");
        SigningKey bob = SigningKey.generate();
        bob.write(key);
        String setup =
                VENUE + "{\"op\":\"register_key\",\"account\":\"bob\",\"public_key\":\"" + bob.publicKey() + "\"}";
        assertThat(run(setup, "run", "-", "--data", data.toString()).out).doesNotContain("error");
        try (ServedNode node = new ServedNode(data, "127.0.0.1:0")) {
            String connect = "--connect=" + node.address;
            BufferedReader watch = start("watch", "ETH/USDT", "--json", connect, "--timeout=60s")
                    .inputReader(UTF_8);
            Process send = start(
                    "send",
                    "--key=" + key,
                    "--reports",
                    "--since-time=2024-01-01T00:00:00Z",
                    connect,
                    "--timeout=60s",
                    "-");
            try (Writer typed = send.outputWriter(UTF_8)) {
                typed.write("""
{"op":"create_spot_limit_order","subaccount":"bob/0","market":"ETH/USDT","side":"sell","price":9,"quantity":1}
""");
            }
            BufferedReader lines = send.inputReader(UTF_8);
            assertThat(nextWith(lines, "order_accepted"))
                    .startsWith("{\"position\":8,")
                    .contains("\"price\":\"9.5\"", "\"order_hash\":\"0x");
            assertThat(nextWith(lines, "\"order_id\":2")).startsWith("{\"line\":1,");
            assertThat(lines.readLine()).contains("order_accepted", "\"price\":\"9\"");
            assertThat(watch.readLine()).startsWith("{\"event\":\"market_update\"");
            nextWith(
                    watch,
                    "\"bids\":[],\"asks\":[{\"price\":\"9\",\"quantity\":\"1\"},{\"price\":\"9.5\",\"quantity\":\"3\"}]");

            try (Client operator = Client.connect(SessionOptions.to(node.address.toString())
                    .key(node.operatorKey)
                    .connectTimeout(Duration.ofMinutes(1)))) {
                operator.send("{\"op\":\"deposit\",\"subaccount\":\"alice/0\",\"denom\":\"usdt\",\"amount\":100}")
                        .join();
                operator.send("""
{"op":"create_spot_limit_order","subaccount":"alice/0","market":"ETH/USDT","side":"buy","price":9,"quantity":1}
""").join();
            }
            assertThat(nextWith(lines, "\"event\":\"fill\""))
                    .contains("\"subaccount\":\"bob/0\"", "\"role\":\"maker\"", "\"fill_id\":");
            assertThat(nextWith(watch, "\"event\":\"trade\""))
                    .contains("\"market\":\"ETH/USDT\",\"kind\":\"auction\",\"price\":\"9\",\"quantity\":\"1\"");
            send.toHandle().destroy();
            assertThat(send.waitFor()).isZero();
        }
    }

    @Test
    void eachWayOfFailingNamesItsCause() throws Exception {
        Path stranger = folder.resolve("stranger.key");
        SigningKey.generate().write(stranger);
        String key = stranger.toString();
        String address;
        try (ServedNode node = new ServedNode(folder.resolve("data"), "127.0.0.1:0")) {
            address = node.address.toString();
            String other = folder.resolve("other").toString();

            assertFails(1, "unknown key", "send", "--key", key, "--connect", address, "--timeout", "60s", "-");
            assertFails(2, "no market has the ticker 'X'", "watch", "X", "--connect", address, "--timeout", "60s");
            assertFails(1, "cannot listen on " + address, "serve", "--data", other, "--listen", address, "--warm-up=0");
            assertFails(2, "--block-interval must be", "serve", "--data", other, "--block-interval", "5");
        }
        assertFails(1, "no node answered", "send", "--key", key, "--connect", address, "--timeout", "300ms", "-");
    }

    private static String nextWith(BufferedReader lines, String text) {
        return lines.lines().filter(line -> line.contains(text)).findFirst().orElseThrow();
    }

    private void assertFails(int status, String cause, String... arguments) throws Exception {
        Result result = run("", arguments);
        // A node that has made its directory logs the snapshot that it takes as it stops.
        String message = result.err.replaceFirst("\\A\\S+Z INFO stored the snapshot .*\n", "");
        assertThat(message).contains(cause).hasLineCount(1);
        assertThat(result.status).isEqualTo(status);
        assertThat(result.out).isEmpty();
    }

    private Result run(String input, String... arguments) throws Exception {
        Process process = start(arguments);
        try (Writer in = process.outputWriter(UTF_8)) {
            in.write(input);
        }
        String out = text(process.getInputStream());
        return new Result(process.waitFor(), out, text(process.getErrorStream()));
    }

    private Process start(String... arguments) throws IOException {
        Process process = new ProcessBuilder(Cli.command(List.of("-XX:TieredStopAtLevel=1"), arguments)).start();
        started.add(process);
        return process;
    }

    private static String text(InputStream stream) throws IOException {
        try (stream) {
            return new String(stream.readAllBytes(), UTF_8);
        }
    }
}
