package io.uncross.web.routes;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.replay.history.FillRecord;
import io.uncross.replay.history.LedgerEntry;
import io.uncross.replay.history.LiquidationRecord;
import io.uncross.replay.history.OrderRecord;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.session.KeySession;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a token may read of its own account: the present from the node, and the past from the history. */
public final class AccountRoutes {
    private static final String MARKET = "market";
    private static final String SUBACCOUNT = "subaccount";
    private static final String OPEN = "open";
    private static final List<String> STATUSES = List.of("all", OPEN, "filled", "cancelled", "replaced", "triggered");

    private final HistoryPages history;

    public AccountRoutes(HistoryPages history) {
        this.history = history;
    }

    public List<HttpRoute> routes() {
        ObjectNode order = MessageShapes.fieldsOf(OrderRowDecoder.TEMPLATE_ID);
        order.withObjectProperty("properties")
                .setAll(HistoryRows.shape(OrderRecord.class).withObjectProperty("properties"));
        return List.of(
                Pages.paged(
                                HttpRoute.get("/v1/balances", HttpRoute.RouteAccess.TOKEN, AccountRoutes::balances),
                                "balances",
                                Shapes.object("place", SUBACCOUNT, "denom", "available:decimal", "total:decimal"))
                        .summary("The account's wallet, stake and subaccounts."),
                Pages.paged(
                                byMarket("/v1/positions", AccountRoutes::positions),
                                "positions",
                                Shapes.with(
                                        MessageShapes.fieldsOf(PositionUpdateDecoder.TEMPLATE_ID),
                                        "side",
                                        Shapes.of("string").put("description", "long or short")))
                        .summary("The account's positions, with their profits and liquidation prices."),
                Pages.timed(
                                byMarket("/v1/orders", this::orders),
                                "orders",
                                Shapes.with(order, "order_hash", Shapes.of("string")))
                        .parameter(
                                "query",
                                "status",
                                "string",
                                "One of " + String.join(", ", STATUSES)
                                        + ". It is all unless given, or open if the gateway keeps no history.")
                        .summary(
                                "The account's orders, newest first. Open ones come from the node, and any other list from the history."),
                Pages.timed(byMarket("/v1/fills", this::fills), "fills", HistoryRows.shape(FillRecord.class))
                        .summary("The account's fills, newest first."),
                Pages.timed(
                                byMarket("/v1/statement", this::statement),
                                "statement",
                                HistoryRows.shape(LedgerEntry.class))
                        .summary("Every change of the account's money, newest first."),
                Pages.timed(
                                HttpRoute.get("/v1/liquidations", HttpRoute.RouteAccess.TOKEN, this::liquidations),
                                "liquidations",
                                HistoryRows.shape(LiquidationRecord.class))
                        .summary("The account's positions that were closed by force, newest first."));
    }

    private static HttpRoute byMarket(String path, HttpRoute.RouteHandler handler) {
        return HttpRoute.get(path, HttpRoute.RouteAccess.TOKEN, handler)
                .parameter("query", MARKET, "string", "Only the rows of this ticker.");
    }

    private static CompletableFuture<HttpReply> balances(HttpCall call) {
        String account = reader(call).account();
        return rows(call, "list_balances", "balance_update")
                .thenApply(rows -> Pages.byKey(
                        call,
                        "balances",
                        rows.filter(row -> row.path("owner").asText().equals(account))
                                .map(row -> balance(row, account)),
                        row -> row.path(SUBACCOUNT).asText() + " "
                                + row.path("place").asText() + " "
                                + row.path("denom").asText()));
    }

    private static ObjectNode balance(ObjectNode row, String account) {
        if (row.path("place").asText().equals(SUBACCOUNT)) {
            row.put(SUBACCOUNT, account + "/" + row.path("number").asText());
        }
        return row.remove(List.of("owner", "number"));
    }

    private static CompletableFuture<HttpReply> positions(HttpCall call) {
        return rows(call, "list_positions", "position_update")
                .thenApply(rows -> Pages.byKey(
                        call,
                        "positions",
                        rows.filter(ownInMarket(call))
                                .map(row -> row.put(
                                        "side", row.path("side").asText().equals("buy") ? "long" : "short")),
                        row -> row.path(SUBACCOUNT).asText() + " "
                                + row.path(MARKET).asText()));
    }

    private CompletableFuture<HttpReply> orders(HttpCall call) {
        String status = call.parameter("status").orElse(history.exist() ? "all" : OPEN);
        if (!STATUSES.contains(status)) {
            throw ApiException.invalid(
                    "status " + InputException.quote(status) + " must be one of " + String.join(", ", STATUSES));
        }
        if (status.equals(OPEN)) {
            if (call.parameter("from").isPresent() || call.parameter("to").isPresent()) {
                throw ApiException.invalid("from and to narrow only the history, and open orders come from the node");
            }
            return rows(call, "list_orders", "order_row")
                    .thenApply(rows -> Pages.byKey(
                            call,
                            "orders",
                            rows.filter(ownInMarket(call))
                                    .map(row -> row.put("status", OPEN)
                                            .put("cid", row.path("cid").asText())),
                            row -> Long.toString(
                                    Long.MAX_VALUE - row.path("order_id").asLong())));
        }
        Predicate<String> market = marketFilter(call);
        return past(
                call,
                "orders",
                account -> (reader, query) -> reader.orders(
                        account,
                        row -> market.test(row.market()) && (status.equals("all") || status.equals(row.status())),
                        query));
    }

    private CompletableFuture<HttpReply> fills(HttpCall call) {
        Predicate<String> market = marketFilter(call);
        return past(
                call,
                "fills",
                account -> (reader, query) -> reader.fills(account, row -> market.test(row.market()), query));
    }

    private CompletableFuture<HttpReply> statement(HttpCall call) {
        Predicate<String> market = marketFilter(call);
        return past(
                call,
                "statement",
                account -> (reader, query) -> reader.statement(account, row -> market.test(row.market()), query));
    }

    private CompletableFuture<HttpReply> liquidations(HttpCall call) {
        return past(call, "liquidations", account -> (reader, query) -> reader.liquidations(account, query));
    }

    private CompletableFuture<HttpReply> past(
            HttpCall call, String name, Function<String, HistoryPages.PageRead> read) {
        KeySession session = reader(call);
        return history.reply(call, name, session.position(), read.apply(session.account()));
    }

    /** The rows of one kind in the node's answer to a query. */
    private static CompletableFuture<Stream<ObjectNode>> rows(HttpCall call, String op, String event) {
        return reader(call).send("{\"op\":\"" + op + "\"}").thenApply(json -> {
            ObjectNode answer = JsonValues.read(json);
            if (!answer.path("ok").asBoolean()) {
                throw ApiException.tooMany(
                        answer.path("error").asText(), answer.path("message").asText());
            }
            return answer.path("rows")
                    .valueStream()
                    .filter(row -> row.path("event").asText().equals(event))
                    .map(row -> ((ObjectNode) row).without("event"));
        });
    }

    /** The node shows the operator every account, but these routes show nobody more than their own. */
    private static Predicate<ObjectNode> ownInMarket(HttpCall call) {
        String account = call.token().describe().path("account").asText();
        Predicate<String> market = marketFilter(call);
        return row -> {
            String subaccount = row.path(SUBACCOUNT).asText();
            return subaccount.substring(0, subaccount.lastIndexOf('/')).equals(account)
                    && market.test(row.path(MARKET).asText());
        };
    }

    private static Predicate<String> marketFilter(HttpCall call) {
        String wanted = call.parameter(MARKET).orElse(null);
        return ticker -> wanted == null || wanted.equals(ticker);
    }

    private static KeySession reader(HttpCall call) {
        KeySession session = call.token().session();
        if (!session.mayRead()) {
            throw new ApiException(HTTP_FORBIDDEN, "unauthorized", "a key that only feeds prices may read nothing");
        }
        return session;
    }
}
