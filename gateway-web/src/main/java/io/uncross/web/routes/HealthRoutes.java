package io.uncross.web.routes;

import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.web.history.HistoryService;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.http.Visitors;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.markets.MarketCatalog;
import io.uncross.web.session.KeySessions;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How the gateway and its node are: in brief for anybody, and in full for the operator. */
public final class HealthRoutes {
    /** A query that costs the node next to nothing, so that there is always a fresh time. */
    private static final String PING = "{\"op\":\"find_account\",\"account\":\"operator\"}";

    private final MarketCatalog markets;
    private final KeySessions sessions;
    private final Visitors visitors;
    private final @Nullable HistoryService history;
    private final Supplier<Optional<String>> nodeStatus;
    private final boolean demo;
    private final Executor gatewayThread;
    private CompletableFuture<Optional<String>> latestStatus = CompletableFuture.completedFuture(Optional.empty());

    /** The node's status is the JSON of {@code uncross status}, whose supplier may block. */
    public HealthRoutes(
            MarketCatalog markets,
            KeySessions sessions,
            Visitors visitors,
            @Nullable HistoryService history,
            Supplier<Optional<String>> nodeStatus,
            boolean demo,
            Executor gatewayThread) {
        this.markets = markets;
        this.sessions = sessions;
        this.visitors = visitors;
        this.history = history;
        this.nodeStatus = nodeStatus;
        this.demo = demo;
        this.gatewayThread = gatewayThread;
    }

    public List<HttpRoute> routes() {
        ObjectNode brief = Shapes.object("connected:boolean", "history:boolean", "history_lag:integer", "demo:boolean");
        ObjectNode full = Shapes.with(
                brief.deepCopy(), "gateway", Shapes.object("sockets:integer", "tokens:integer", "sessions:integer"));
        Shapes.with(
                full, "latency_micros", Shapes.object("count:integer", "p50:integer", "p99:integer", "max:integer"));
        Shapes.with(
                full,
                "node",
                Shapes.of("object")
                        .put(
                                "description",
                                "What uncross status --json prints, if the gateway has the node's directory."));
        return List.of(
                HttpRoute.get(
                                "/v1/health",
                                HttpRoute.RouteAccess.PUBLIC,
                                call -> CompletableFuture.completedFuture(
                                        HttpReply.json(markets.isConnected() ? HTTP_OK : HTTP_UNAVAILABLE, brief())))
                        .summary(
                                "Whether the gateway has a node, and how many commands its history lacks. The status is 503 with no node.")
                        .gives(brief),
                HttpRoute.get("/v1/operator/health", HttpRoute.RouteAccess.OPERATOR, this::full)
                        .summary(
                                "For the operator: the gateway's load, the latency of the last minute, and the node's status.")
                        .gives(full));
    }

    private ObjectNode brief() {
        ObjectNode health =
                JsonValues.object().put("connected", markets.isConnected()).put("history", history != null);
        if (history != null) {
            // Against the node, since the directory may be that of a member which has stopped.
            long latest = markets.feed().session().position();
            history.position().ifPresent(reached -> health.put("history_lag", Math.max(0, latest - reached)));
        }
        return demo ? health.put("demo", true) : health;
    }

    private CompletableFuture<HttpReply> full(HttpCall call) {
        if (latestStatus.isDone()) {
            latestStatus = CompletableFuture.supplyAsync(nodeStatus);
        }
        return call.token()
                .session()
                .send(PING)
                .thenCombine(latestStatus, (answer, status) -> status)
                .handleAsync(
                        (status, failure) -> {
                            if (failure != null) {
                                throw ApiException.of(failure);
                            }
                            ObjectNode health = brief();
                            health.putObject("gateway")
                                    .put("sockets", visitors.sockets())
                                    .put("tokens", sessions.tokenCount())
                                    .put("sessions", sessions.sessionCount());
                            health.set("latency_micros", sessions.latency().describe());
                            status.ifPresent(json -> health.set("node", JsonValues.read(json.getBytes(UTF_8))));
                            return HttpReply.json(health);
                        },
                        gatewayThread);
    }
}
