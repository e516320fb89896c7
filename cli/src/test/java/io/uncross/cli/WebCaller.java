package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.uncross.web.json.JsonValues;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** A program that uses the gateway with the JDK alone. It writes JSON with ' for ". */
final class WebCaller {
    private static final HttpClient PLAIN =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final String url;
    private final HttpClient http;
    String token = "";

    record Response(int status, JsonNode json, HttpHeaders headers) {
        /** Such as {@code 401 token_required}. */
        String failure() {
            return status + " " + json.path("error").asText();
        }

        JsonNode ok() {
            assertThat(status).as(json.toString()).isEqualTo(200);
            return json;
        }
    }

    WebCaller(String url) {
        this(url, PLAIN);
    }

    WebCaller(String url, HttpClient http) {
        this.url = url;
        this.http = http;
    }

    static KeyPair newKey() throws GeneralSecurityException {
        return KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    }

    static String publicKey(KeyPair key) {
        byte[] encoded = key.getPublic().getEncoded();
        return HexFormat.of().formatHex(encoded, encoded.length - 32, encoded.length);
    }

    static String sign(KeyPair key, JsonNode challenge) throws GeneralSecurityException {
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(key.getPrivate());
        signer.update(HexFormat.of().parseHex(challenge.path("sign").asText()));
        return HexFormat.of().formatHex(signer.sign());
    }

    /** The same field of each row. */
    static List<String> column(JsonNode rows, String field) {
        return rows.valueStream().map(row -> row.path(field).asText()).toList();
    }

    Response beginLogon(KeyPair key) {
        return post("/v1/logon", "{'public_key':'" + publicKey(key) + "'}");
    }

    Response finishLogon(JsonNode challenge, String signature) {
        return post("/v1/logon/" + challenge.path("id").asText(), "{'signature':'" + signature + "'}");
    }

    /** Tries again if the gateway has no node, or a busy machine made the signature late. */
    WebCaller logOn(KeyPair key) throws GeneralSecurityException {
        Response response;
        do {
            response = beginLogon(key);
            if (response.status == 200) {
                response = finishLogon(response.json, sign(key, response.json));
            }
        } while (response.status == 503 || response.failure().matches("401 (unknown_logon|logon_expired)"));
        token = response.ok().path("token").asText();
        return this;
    }

    Response get(String path, String... headers) {
        return send(request(path, headers)).join();
    }

    Response post(String path, String json, String... headers) {
        return postLater(path, json, headers).join();
    }

    CompletableFuture<Response> postLater(String path, String json, String... headers) {
        return send(request(path, headers).POST(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"'))));
    }

    CompletableFuture<Response> command(String json, String idempotencyKey) {
        return postLater("/v1/commands", json, "Idempotency-Key", idempotencyKey);
    }

    SocketPeer socket() {
        return new SocketPeer(http, URI.create(url.replace("http", "ws") + "/v1/ws"));
    }

    private HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + path)).timeout(Duration.ofMinutes(1));
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        return headers.length == 0 ? request : request.headers(headers);
    }

    private CompletableFuture<Response> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Response(
                        response.statusCode(),
                        response.body().startsWith("{")
                                ? JsonValues.readRequest(response.body())
                                : TextNode.valueOf(response.body()),
                        response.headers()));
    }

    /** A WebSocket that keeps what it gets. */
    static final class SocketPeer implements WebSocket.Listener, AutoCloseable {
        final CompletableFuture<Integer> closed = new CompletableFuture<>();
        private final BlockingQueue<JsonNode> received = new LinkedBlockingQueue<>();
        private final List<JsonNode> skipped = new ArrayList<>();
        private final StringBuilder partial = new StringBuilder();
        private final WebSocket socket;

        private SocketPeer(HttpClient http, URI uri) {
            socket = http.newWebSocketBuilder().buildAsync(uri, this).join();
        }

        void send(String json) {
            socket.sendText(json.replace('\'', '"'), true).join();
        }

        /** The oldest message of this type that has not been taken. */
        JsonNode next(String type) throws InterruptedException {
            for (int i = 0; ; i++) {
                if (i == skipped.size()) {
                    skipped.add(received.take());
                }
                if (skipped.get(i).path("type").asText().equals(type)) {
                    return skipped.remove(i);
                }
            }
        }

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            partial.append(text);
            if (last) {
                received.add(JsonValues.readRequest(partial.toString()));
                partial.setLength(0);
            }
            from.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            closed.complete(status);
            return null;
        }

        @Override
        public void close() {
            socket.abort();
        }
    }
}
