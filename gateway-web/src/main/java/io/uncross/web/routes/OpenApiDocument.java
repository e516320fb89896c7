package io.uncross.web.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.http.RequestRouter;
import io.uncross.web.json.JsonValues;
import io.uncross.web.session.PrivateReports;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** The OpenAPI document. Its paths come from the routes that are served, and its commands and reports from the SBE schema. */
public final class OpenApiDocument {
    private OpenApiDocument() {}

    /** The route that serves the document of these routes. It is written when it is first asked for. */
    public static HttpRoute route(List<HttpRoute> routes, String release) {
        AtomicReference<byte[]> written = new AtomicReference<>();
        return HttpRoute.get(
                "/openapi.json",
                HttpRoute.RouteAccess.PUBLIC,
                call -> CompletableFuture.completedFuture(HttpReply.json(
                        written.updateAndGet(json -> json != null ? json : JsonValues.bytes(of(routes, release))))));
    }

    private static ObjectNode of(List<HttpRoute> routes, String release) {
        ObjectNode document = JsonValues.object().put("openapi", "3.1.0");
        document.putObject("info")
                .put("title", "Uncross")
                .put("version", release)
                .put(
                        "description",
                        "Trade on an Uncross exchange. Amounts are decimal strings, and times are Unix seconds.");
        ObjectNode paths = document.putObject("paths");
        routes.stream()
                .filter(route -> route.operation().has("summary"))
                .forEach(route -> paths.withObjectProperty(route.path())
                        .set(route.method().toLowerCase(Locale.ROOT), operation(route)));
        paths.putObject(RequestRouter.SOCKET_PATH).set("get", socket());
        ObjectNode components = document.putObject("components");
        components
                .putObject("securitySchemes")
                .putObject("token")
                .put("type", "http")
                .put("scheme", "bearer");
        components.set("schemas", schemas());
        return document;
    }

    private static ObjectNode operation(HttpRoute route) {
        ObjectNode operation = route.operation();
        operation
                .withObjectProperty("responses")
                .putObject("default")
                .put("description", "The request failed.")
                .putObject("content")
                .putObject("application/json")
                .set("schema", Shapes.reference("Error"));
        if (route.access() != HttpRoute.RouteAccess.PUBLIC) {
            operation.putArray("security").addObject().putArray("token");
        }
        return operation;
    }

    private static ObjectNode socket() {
        ObjectNode operation = JsonValues.object()
                .put("summary", "The WebSocket: books, trades, mark prices, private reports and commands.")
                .put("description", """
                        Each message is a JSON object with a type. A reply repeats the id of its request.

                        {"type":"subscribe","channel":"book","market":"ETH/USDT"}   also trades and mark
                        {"type":"subscribe","channel":"markets"}
                        {"type":"auth","token":"..."}
                        {"type":"subscribe","channel":"reports"}
                        {"type":"command","id":1,"idempotency_key":"...","command":{"op":...}}
                        {"type":"unsubscribe","channel":"book","market":"ETH/USDT"}

                        The gateway sends subscribed, unsubscribed, authenticated, answer, error, book, trade, mark, market,
                        report, heartbeat and token_ended. A book comes as a snapshot, and each update has the next sequence.""");
        operation
                .putObject("responses")
                .putObject("101")
                .put("description", "The connection is a WebSocket from here on.");
        return operation;
    }

    private static ObjectNode schemas() {
        ObjectNode schemas = JsonValues.object();
        schemas.set("Error", Shapes.object("error", "message"));
        schemas.set(
                "Answer",
                Shapes.object("line:integer", "op", "ok:boolean", "error", "message", "order_hash", "order_id:integer")
                        .put(
                                "description",
                                "What uncross send prints. A refusal has error and message, and some commands add further keys."));
        ArrayNode commands = schemas.putObject("Command")
                .put("description", "A command or query, as in a command file.")
                .putArray("oneOf");
        ArrayNode reports = schemas.putObject("Report")
                .put("description", "An event of the account, on the WebSocket.")
                .putArray("oneOf");
        for (MessageType op : Schema.get().ops()) {
            schemas.set(op.name(), MessageShapes.request(op));
            commands.add(Shapes.reference(op.name()));
        }
        for (MessageType event : Schema.get().messages()) {
            if (PrivateReports.includes(event.templateId())) {
                schemas.set("event." + event.name(), MessageShapes.event(event));
                reports.add(Shapes.reference("event." + event.name()));
            }
        }
        return schemas;
    }
}
