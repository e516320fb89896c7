package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.web.WebGateway;
import io.uncross.web.WebOptions;
import io.uncross.web.http.HttpConnection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What one visitor can take, and what a loss of the node or of the gateway does. Each test has a gateway of its own. */
@Timeout(120)
class WebLimitsTest {
    static final String UPGRADE =
            "\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==";
    private static final String HOST = " HTTP/1.1\r\nHost: localhost";
    /** Aeron's frame of data, and a length that a command reaches and no keep-alive does. */
    private static final int DATA_FRAME = 1;

    private static final int COMMAND_FRAME_BYTES = 80;

    private static WebVenue venue;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        venue = new WebVenue(folder.resolve("data"));
    }

    @AfterAll
    static void stop() {
        venue.close();
    }

    private static Socket connect(WebGateway gateway, String from) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.bind(new InetSocketAddress(from, 0));
        socket.connect(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), URI.create(gateway.url()).getPort()));
        return socket;
    }

    static int statusOf(WebGateway gateway, String from, String head, String body) throws IOException {
        try (Socket socket = connect(gateway, from)) {
            return exchange(socket, head, body);
        }
    }

    /** Sends a request, and reads no further than its status. */
    private static int exchange(Socket socket, String head, String body) throws IOException {
        socket.getOutputStream()
                .write((head + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body).getBytes(UTF_8));
        return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }

    @Test
    void anAddressThatAsksTooMuchTakesNothingFromAnother() throws Exception {
        try (WebGateway gateway =
                        WebGateway.start(WebVenue.gateway(venue.address()).limits(2, 1, 100));
                Socket first = connect(gateway, "127.0.0.1")) {
            assertThat(exchange(first, "GET /v1/ws" + HOST + UPGRADE, "")).isEqualTo(101);
            assertThat(statusOf(gateway, "127.0.0.1", "GET /v1/ws" + HOST + UPGRADE, ""))
                    .isEqualTo(429);
            WebCaller greedy = new WebCaller(gateway.url());
            assertThat(Stream.generate(() -> greedy.get("/v1/health").failure())
                            .limit(1000)
                            .anyMatch("429 rate_limited"::equals))
                    .isTrue();
            assertThat(statusOf(gateway, "127.0.0.2", "GET /v1/ws" + HOST + UPGRADE, ""))
                    .isEqualTo(101);
        }
    }

    @Test
    void withNoHistoryItServesTheRestAndLimitsLogonsAndTokens() throws Exception {
        KeyPair key = venue.trader("alice");
        try (WebGateway gateway =
                WebGateway.start(WebVenue.gateway(venue.address()).tokenLifetime(Duration.ofSeconds(1)))) {
            WebCaller alice = new WebCaller(gateway.url()).logOn(key);
            assertThat(alice.get("/v1/markets/ETH%2FUSDT/trades")
                            .ok()
                            .path("trades")
                            .isArray())
                    .isTrue();
            assertThat(alice.get("/v1/markets/ETH%2FUSDT/candles").failure()).isEqualTo("404 no_history");
            String logon = "{\"public_key\":\"" + WebCaller.publicKey(key) + "\"}";
            List<CompletableFuture<WebCaller.Response>> flood = Stream.generate(
                            () -> alice.postLater("/v1/logon", logon))
                    .limit(40)
                    .toList();
            assertThat(flood).extracting(response -> response.join().failure()).contains("429 too_many_logons");
            assertThat(statusOf(gateway, "127.0.0.2", "POST /v1/logon" + HOST, logon))
                    .isEqualTo(200);
            while (alice.get("/v1/account").status() == 200) {
                Thread.sleep(50);
            }
            assertThat(alice.get("/v1/balances").status()).isEqualTo(401);
        }
    }

    @Test
    void aSocketThatIsNotReadIsDroppedAndHoldsUpNobody() throws Exception {
        try (WebGateway gateway =
                        WebGateway.start(WebVenue.gateway(venue.address()).echo(true));
                Socket slow = connect(gateway, "127.0.0.1")) {
            assertThat(exchange(slow, "GET /echo" + HOST + UPGRADE, "")).isEqualTo(101);
            // A text frame of 65,535 zeros, masked with zeros.
            byte[] frame = ByteBuffer.allocate(8 + 0xFFFF)
                    .put((byte) 0x81)
                    .put((byte) 0xFE)
                    .putShort((short) 0xFFFF)
                    .array();
            for (int i = 0; i < 32; i++) {
                slow.getOutputStream().write(frame);
            }
            new WebCaller(gateway.url()).get("/v1/markets").ok();
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 1000; i++) {
                            slow.getOutputStream().write(frame);
                        }
                    })
                    .isInstanceOf(IOException.class);
        }
    }

    @Test
    void commandsThatLoseTheirNodeAreAppliedOnceAfterTheNextLogonAndNotAgainByTheNextGateway(@TempDir Path store)
            throws Exception {
        KeyPair key = venue.trader("bob");
        String deposit = "{'op':'deposit','subaccount':'bob/%d','denom':'usdt','amount':'7'}";
        AtomicBoolean cutAfterCommand = new AtomicBoolean();
        AtomicBoolean cut = new AtomicBoolean();
        JsonNode firstAnswer;
        try (DatagramRelay relay = new DatagramRelay(venue.address(), datagram -> {
                    boolean passes = !cut.get();
                    if (datagram.getShort(6) == DATA_FRAME
                            && datagram.getInt(0) > COMMAND_FRAME_BYTES
                            && cutAfterCommand.getAndSet(false)) {
                        cut.set(true);
                    }
                    return passes;
                });
                WebGateway gateway =
                        WebGateway.start(WebVenue.gateway(relay.address()).store(store))) {
            WebCaller bob = new WebCaller(gateway.url()).logOn(key);
            cutAfterCommand.set(true);
            CompletableFuture<WebCaller.Response> arrives = bob.command(deposit.formatted(1), "arrives");
            while (!cut.get()) {
                Thread.sleep(1);
            }
            CompletableFuture<WebCaller.Response> isLost = bob.command(deposit.formatted(2), "is lost");
            assertThat(arrives.join().failure()).isEqualTo("503 outcome_unknown");
            assertThat(isLost.join().status()).isIn(401, 503);
            assertThat(bob.get("/v1/account").status()).isEqualTo(401);
            assertThat(bob.get("/v1/health").status()).isEqualTo(503);
            assertThat(venue.ok("{'op':'state'}")
                            .at("/balances/bob~11/usdt/total")
                            .asText())
                    .isEqualTo("7");
            venue.restart();
            cut.set(false);

            JsonNode stranger = bob.beginLogon(key).json();
            assertThat(bob.finishLogon(stranger, "0".repeat(128)).status()).isNotEqualTo(200);
            bob.logOn(key);
            firstAnswer = bob.command(deposit.formatted(1), "arrives").join().ok();
            assertThat(firstAnswer.path("ok").asBoolean()).isTrue();
            assertThat(bob.command(deposit.formatted(2), "is lost").join().ok()).isEqualTo(firstAnswer);
            bob.get("/v1/markets/ETH%2FUSDT/book").ok();
        }
        try (WebGateway next =
                WebGateway.start(WebVenue.gateway(venue.address()).store(store))) {
            assertThat(new WebCaller(next.url())
                            .logOn(key)
                            .command(deposit.formatted(1), "arrives")
                            .join()
                            .ok())
                    .isEqualTo(firstAnswer);
        }
        assertThat(venue.ok("{'op':'state'}").at("/wallets/bob/usdt").asText()).isEqualTo("986");
    }

    @Test
    void aPemCertificateGivesHttpsAndAWrongKeyIsNamed(@TempDir Path folder) throws Exception {
        char[] password = "secret".toCharArray();
        Path file = folder.resolve("keys.p12");
        Cli.output(new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-alias",
                "web",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                file.toString(),
                "-storepass",
                new String(password)));
        KeyStore keys = KeyStore.getInstance(file.toFile(), password);
        Path certificate = pem(
                folder.resolve("certificate"),
                "CERTIFICATE",
                keys.getCertificate("web").getEncoded());
        Path key = pem(
                folder.resolve("key"),
                "PRIVATE KEY",
                keys.getKey("web", password).getEncoded());
        Path other = pem(
                folder.resolve("other"),
                "PRIVATE KEY",
                KeyPairGenerator.getInstance("EC")
                        .generateKeyPair()
                        .getPrivate()
                        .getEncoded());
        WebOptions options = WebVenue.gateway(venue.address());
        assertThatThrownBy(() -> options.tls(certificate, other)).hasMessageContaining("is not the key of");
        assertThatThrownBy(() -> options.tls(key, key)).hasMessageContaining("must hold a PEM certificate");

        // As Windows saves them, and as they are copied from a configuration file.
        Files.writeString(certificate, "\uFEFF" + Files.readString(certificate));
        Files.writeString(key, Files.readString(key).indent(4), StandardCharsets.UTF_16);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        try (WebGateway gateway = WebGateway.start(options.tls(certificate, key))) {
            WebCaller caller = new WebCaller(
                    gateway.url(), HttpClient.newBuilder().sslContext(tls).build());
            assertThat(gateway.url()).startsWith("https://");
            caller.get("/v1/markets").ok();
            try (WebCaller.SocketPeer socket = caller.socket()) {
                socket.send("{'type':'subscribe','channel':'markets'}");
                socket.next("market");
                socket.send(" ".repeat(HttpConnection.MAX_BODY_BYTES + 1));
                assertThat(socket.closed.join()).as("too big").isEqualTo(1009);
            }
        }
    }

    private static Path pem(Path file, String label, byte[] content) throws IOException {
        return Files.writeString(
                file,
                "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(content) + "\n-----END "
                        + label + "-----\n");
    }
}
