package io.uncross.cli;

import static io.uncross.cli.WebCaller.column;
import static io.uncross.cli.WebVenue.order;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.uncross.journal.History;
import io.uncross.protocol.schema.Schema;
import io.uncross.web.WebGateway;
import io.uncross.web.http.HttpConnection;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes and the WebSocket, on one node and one gateway with a history. */
@Timeout(120)
class WebGatewayTest {
    private static final String SPOT = "/v1/markets/ETH%2FUSDT";

    private static WebVenue venue;
    private static WebGateway gateway;
    private final WebCaller anybody = new WebCaller(gateway.url());

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        venue = new WebVenue(folder.resolve("data"));
        gateway = WebGateway.start(WebVenue.gateway(venue.address())
                .history(History.open(venue.data))
                .store(folder.resolve("web"))
                .allow(List.of("venue.test"), List.of("https://friend.test")));
    }

    @AfterAll
    static void stop() {
        CloseHelper.closeAll(gateway, venue);
    }

    private static WebCaller logOn(KeyPair key) throws GeneralSecurityException {
        return new WebCaller(gateway.url()).logOn(key);
    }

    @Test
    void aTraderTradesOnceThoughSheRetriesAndReadsOnlyHerOwnPast() throws Exception {
        KeyPair key = venue.trader("alice");
        WebCaller alice = logOn(key);
        WebCaller bob = logOn(venue.trader("bob"));
        String bid = order("alice", "buy", "10", "<b>");
        List<WebCaller.Response> answers = Stream.generate(() -> alice.command(bid, "one")).limit(4).toList().stream()
                .map(CompletableFuture::join)
                .toList();
        assertThat(answers)
                .extracting(WebCaller.Response::ok)
                .containsOnly(answers.get(0).json());
        assertThat(answers)
                .filteredOn(answer ->
                        answer.headers().firstValue("Idempotent-Replayed").isEmpty())
                .hasSize(1);
        assertThat(column(alice.get("/v1/orders?status=open").ok().path("orders"), "cid"))
                .containsExactly("<b>");
        assertThat(alice.get("/v1/orders?status=open&to=5").status()).isEqualTo(400);
        assertThat(bob.command(order("bob", "sell", "10", "ask"), "one")
                        .join()
                        .ok()
                        .path("ok")
                        .asBoolean())
                .as("keys belong to an account")
                .isTrue();
        venue.nextBlock();

        assertThat(logOn(key).command(bid.replace(",", " , "), "one").join().ok())
                .isEqualTo(answers.get(0).json());
        assertThat(alice.command(order("alice", "buy", "11", "other"), "one")
                        .join()
                        .failure())
                .isEqualTo("422 idempotency_key_reused");
        JsonNode fills = awaitRows(alice, "/v1/fills", "fills");
        assertThat(column(fills, "cid")).containsExactly("<b>");
        assertThat(fills.get(0).path("quantity").textValue()).isEqualTo("2");
        assertThat(column(alice.get("/v1/orders").ok().path("orders"), "status"))
                .containsExactly("filled");
        assertThat(column(alice.get("/v1/statement").ok().path("statement"), "account"))
                .containsOnly("alice");
        assertThat(alice.get("/v1/fills?market=other").ok().path("fills")).isEmpty();
        assertThat(column(anybody.get(SPOT + "/trades").ok().path("trades"), "price"))
                .contains("10");
        assertThat(anybody.get(SPOT + "/candles?interval=1d").ok().path("candles"))
                .hasSize(1);
        assertThat(anybody.get(SPOT + "/candles?interval=2m").failure()).isEqualTo("400 invalid_request");
    }

    @Test
    void pagesGiveEachRowOnce() throws Exception {
        WebCaller carol = logOn(venue.trader("carol"));
        List<String> cids = List.of("e", "d", "c", "b", "a");
        cids.stream()
                .sorted()
                .forEach(cid -> carol.post("/v1/commands", order("carol", "buy", "1", cid))
                        .ok());
        assertThat(column(allPages(carol, "/v1/orders?status=open&limit=2", "orders"), "cid"))
                .isEqualTo(cids);
        while (carol.get("/v1/orders").json().path("orders").size() < cids.size()) {
            Thread.sleep(20);
        }
        assertThat(column(allPages(carol, "/v1/orders?limit=2", "orders"), "cid"))
                .isEqualTo(cids);
        assertThat(column(allPages(carol, "/v1/balances?limit=1", "balances"), "total"))
                .containsExactly("1000", "1000", "100000", "100000");
        assertThat(carol.get("/v1/fills?limit=x").failure()).isEqualTo("400 invalid_request");
    }

    @Test
    void positionsHaveTheirFiguresAndTheOperatorHasRoutesOfHerOwn() throws Exception {
        WebCaller dave = logOn(venue.trader("dave"));
        venue.trader("erin");
        for (String terms : List.of("'dave/0','side':'buy'", "'erin/0','side':'sell'")) {
            venue.ok(
                    "{'op':'create_derivative_limit_order','subaccount':%s,'market':'%s','price':'100','quantity':'1','margin':'50'}",
                    terms, WebVenue.PERPETUAL);
        }
        venue.nextBlock();
        JsonNode positions = dave.get("/v1/positions").ok().path("positions");
        assertThat(column(positions, "side")).containsExactly("long");
        assertThat(positions.get(0).path("liquidation_price").textValue()).startsWith("51.5");

        WebCaller operator = logOn(venue.key("operator", "full"));
        assertThat(operator.get("/v1/positions").ok().path("positions")).isEmpty();
        assertThat(operator.get("/v1/operator/health")
                        .ok()
                        .at("/latency_micros/count")
                        .asLong())
                .isPositive();
        assertThat(dave.get("/v1/operator/health").failure()).isEqualTo("403 unauthorized");
        assertThat(logOn(venue.key("dave", "feeder")).get("/v1/fills").failure())
                .isEqualTo("403 unauthorized");
    }

    @Test
    void onlyTheKeysHolderLogsOnAndHasOnlyTheKeysPowers() throws Exception {
        KeyPair key = venue.trader("frank");
        assertThat(anybody.post("/v1/commands", "{'op':'state'}").failure()).isEqualTo("401 token_required");
        assertThat(anybody.get("/v1/fills", "Authorization", "Bearer guess").failure())
                .isEqualTo("401 invalid_token");
        JsonNode first = anybody.beginLogon(key).ok();
        String signature = WebCaller.sign(key, first);
        anybody.finishLogon(first, signature).ok();
        assertThat(anybody.finishLogon(first, signature).failure()).isEqualTo("401 unknown_logon");
        assertThat(anybody.finishLogon(anybody.beginLogon(key).ok(), signature).failure())
                .isEqualTo("401 bad_signature");
        KeyPair stranger = WebCaller.newKey();
        JsonNode unknown = anybody.beginLogon(stranger).ok();
        assertThat(anybody.finishLogon(unknown, WebCaller.sign(stranger, unknown))
                        .failure())
                .isEqualTo("401 unknown_key");
        JsonNode keyless = anybody.post("/v1/logon", "{'public_key':'" + "0".repeat(64) + "'}")
                .ok();
        assertThat(anybody.finishLogon(keyless, "0".repeat(128)).failure()).isEqualTo("401 bad_signature");

        WebCaller frank = logOn(key);
        assertThat(frank.post("/v1/commands", order("insurer", "buy", "1", "x"))
                        .ok()
                        .path("error")
                        .asText())
                .isEqualTo("unauthorized");
        assertThat(frank.command("{'op':'deposit','amuont':1}", "typo")
                        .join()
                        .json()
                        .path("message")
                        .asText())
                .contains("did you mean \"amount\"");
        assertThat(frank.command("{'op':'cancel_all_orders'}", "typo")
                        .join()
                        .ok()
                        .path("ok")
                        .asBoolean())
                .as("what was not sent leaves its key free")
                .isTrue();
    }

    @Test
    void aTokenEndsAtItsLogoutAndWithItsKey() throws Exception {
        KeyPair key = venue.trader("grace");
        WebCaller leaving = logOn(key);
        WebCaller staying = logOn(key);
        leaving.post("/v1/logout", "").ok();
        assertThat(leaving.get("/v1/account").status()).isEqualTo(401);
        try (WebCaller.SocketPeer socket = anybody.socket()) {
            socket.send("{'type':'auth','token':'" + staying.token + "'}");
            assertThat(socket.next("authenticated").path("account").asText()).isEqualTo("grace");
            venue.ok("{'op':'revoke_key','account':'grace','public_key':'%s'}", WebCaller.publicKey(key));
            assertThat(socket.next("token_ended").path("error").asText()).isEqualTo("revoked_key");
        }
        assertThat(staying.get("/v1/fills").status()).isEqualTo(401);
    }

    @Test
    void theSocketCarriesANewMarketsBookTradesReportsAndCommands() throws Exception {
        WebCaller heidi = logOn(venue.trader("heidi"));
        try (WebCaller.SocketPeer socket = anybody.socket()) {
            socket.send("{'type':'subscribe','channel':'markets'}");
            socket.next("subscribed");
            venue.ok("{'op':'register_denom','denom':'new','decimals':8}");
            venue.ok("{'op':'fund','account':'heidi','denom':'new','amount':'9'}");
            venue.ok("{'op':'deposit','subaccount':'heidi/0','denom':'new','amount':'9'}");
            venue.launch("NEW", "new");
            while (!socket.next("market").at("/market/ticker").asText().equals("NEW")) {
                Thread.onSpinWait();
            }
            socket.send("{'type':'subscribe','channel':'book','market':'NEW'}");
            socket.send("{'type':'subscribe','channel':'trades','market':'NEW'}");
            JsonNode snapshot = socket.next("book");
            assertThat(snapshot.path("snapshot").asBoolean()).isTrue();

            String bid = "{'type':'command','id':7,'idempotency_key':'k','command':"
                    + order("heidi", "buy", "5", "bid").replace(WebVenue.SPOT, "NEW") + "}";
            socket.send(bid);
            assertThat(socket.next("error").path("error").asText()).isEqualTo("token_required");
            socket.send("{'type':'auth','token':'" + heidi.token + "'}");
            socket.send("{'type':'subscribe','channel':'reports'}");
            socket.send(bid);
            socket.send(bid);
            JsonNode answer = socket.next("answer");
            assertThat(answer.path("id").asInt()).isEqualTo(7);
            assertThat(socket.next("answer")).isEqualTo(answer);
            assertThat(socket.next("report").at("/report/order_hash")).isEqualTo(answer.at("/answer/order_hash"));
            venue.nextBlock();
            JsonNode update = socket.next("book");
            assertThat(update.path("sequence").asLong())
                    .isEqualTo(snapshot.path("sequence").asLong() + 1);
            assertThat(update.path("bids").toString()).isEqualTo("[[\"5\",\"2\"]]");
            assertThat(anybody.get("/v1/markets/NEW/book").ok().path("bids")).isEqualTo(update.path("bids"));

            heidi.post("/v1/commands", order("heidi", "sell", "5", "ask").replace(WebVenue.SPOT, "NEW"))
                    .ok();
            venue.nextBlock();
            assertThat(socket.next("trade").path("quantity").textValue()).isEqualTo("2");
            assertThat(socket.next("book").path("bids").toString()).isEqualTo("[[\"5\",\"0\"]]");

            socket.send("{'type':'subscribe','channel':'mark','market':'" + WebVenue.PERPETUAL + "'}");
            assertThat(socket.next("mark").path("price").textValue()).isEqualTo("100");
            socket.send("not json");
            assertThat(socket.next("error").path("error").asText()).isEqualTo("invalid_request");
            assertThat(socket.next("heartbeat").has("connected")).isTrue();
        }
    }

    @Test
    void marketsArePublicByTickerOrId() {
        JsonNode perpetual = anybody.get("/v1/markets/ETH%20%3CPERP%3E").ok();
        assertThat(perpetual.path("mark_price").textValue()).isEqualTo("100");
        assertThat(anybody.get("/v1/markets").ok().path("markets")).contains(perpetual);
        assertThat(anybody.get("/v1/markets/" + perpetual.path("id").asText() + "/funding")
                        .ok()
                        .path("funding")
                        .isArray())
                .isTrue();
        assertThat(anybody.get("/v1/markets/ETH/USDT/book").ok().path("market").asText())
                .isEqualTo(WebVenue.SPOT);
        assertThat(anybody.get("/v1/markets/none/book").failure()).isEqualTo("404 unknown_market");
    }

    @Test
    void theOpenApiDocumentHasEveryCommandAndNoLooseReference() {
        JsonNode document = anybody.get("/openapi.json").ok();
        assertThat(document.at("/components/schemas/Command/oneOf"))
                .hasSameSizeAs(Schema.get().ops());
        assertThat(document.findValuesAsText("$ref"))
                .allMatch(reference -> document.at(reference.substring(1)).isObject());
        assertThat(document.at("/components/schemas/deposit/required").toString())
                .isEqualTo("[\"op\",\"denom\",\"amount\"]");
        assertThat(document.path("paths").fieldNames())
                .toIterable()
                .contains("/v1/logon", "/v1/logon/{id}", "/v1/commands", "/v1/fills", "/v1/ws");
        WebCaller.Response page = anybody.get("/docs");
        assertThat(page.ok().asText()).contains("/docs/docs.js").doesNotContain("//");
        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'none'");
        assertThat(anybody.get("/docs/%2e%2e/docs/index.html").status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:1,,200",
        "venue.test,https://venue.test,200",
        "127.0.0.1,https://friend.test,200",
        "other.test,,403",
        "127.0.0.1.other.test,,403",
        "127.0.0.1:1,http://127.0.0.1:2,403",
        "127.0.0.1,null,403",
        "127.0.0.1,https://other.test,403"
    })
    void hostAndOriginAreChecked(String host, String origin, int status) throws IOException {
        String headers = " HTTP/1.1\r\nHost: " + host + (origin == null ? "" : "\r\nOrigin: " + origin);
        assertThat(statusOf("GET /v1/markets" + headers)).isEqualTo(status);
        assertThat(statusOf("GET /v1/ws" + headers + WebLimitsTest.UPGRADE)).isEqualTo(status == 200 ? 101 : status);
    }

    @Test
    void whatIsTooLongOrUnreadableIsRefused() throws Exception {
        assertThat(anybody.post("/v1/logon", " ".repeat(2 * HttpConnection.MAX_BODY_BYTES))
                        .failure())
                .isEqualTo("413 too_large");
        assertThat(anybody.get("/v1/markets", "Filler", "x".repeat(20_000)).failure())
                .isEqualTo("431 too_large");
        assertThat(anybody.post("/v1/logon", "[").failure()).isEqualTo("400 invalid_request");
        assertThat(anybody.get("/v1/logon").failure()).isEqualTo("405 method_not_allowed");
        assertThat(statusOf("GET /v1/markets/%zz HTTP/1.1\r\nHost: localhost")).isEqualTo(400);
        assertThat(statusOf("nonsense")).isEqualTo(400);
    }

    private static int statusOf(String head) throws IOException {
        return WebLimitsTest.statusOf(gateway, "127.0.0.1", head, "");
    }

    private static JsonNode awaitRows(WebCaller caller, String path, String name) throws InterruptedException {
        while (caller.get(path).json().path(name).isEmpty()) {
            Thread.sleep(20);
        }
        return caller.get(path).ok().path(name);
    }

    private static JsonNode allPages(WebCaller caller, String path, String name) {
        JsonNode page = caller.get(path).ok();
        ArrayNode rows = page.withArrayProperty(name);
        while (!page.path("next").isNull()) {
            page = caller.get(path + "&cursor=" + page.path("next").textValue()).ok();
            rows.addAll(page.withArrayProperty(name));
        }
        return rows;
    }
}
