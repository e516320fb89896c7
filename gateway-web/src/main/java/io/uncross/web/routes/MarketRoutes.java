package io.uncross.web.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.replay.history.CandleRecord;
import io.uncross.replay.history.FundingRecord;
import io.uncross.replay.history.TradeRecord;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.markets.MarketCatalog;
import io.uncross.web.markets.PublicMarket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The public routes of markets. */
public final class MarketRoutes {
    private static final int DEFAULT_DEPTH = 100;
    private static final int LEVELS_PER_REQUEST = 200;
    private static final int MARKETS_PER_REQUEST = 20;
    private static final Map<String, Long> UNITS = Map.of("s", 1L, "m", 60L, "h", 3600L, "d", 86_400L, "", 1L);
    private static final Pattern INTERVAL = Pattern.compile("([0-9]{1,6})([smhd]?)");
    private static final String INTERVALS = "1s, 1m, 5m, 15m, 1h, 4h or 1d";

    private final MarketCatalog markets;
    private final HistoryPages history;

    public MarketRoutes(MarketCatalog markets, HistoryPages history) {
        this.markets = markets;
        this.history = history;
    }

    /** A ticker may have slashes, so the route of the market itself comes after those that go on. */
    public List<HttpRoute> routes() {
        ObjectNode market = MessageShapes.fieldsOf(MarketUpdateDecoder.TEMPLATE_ID, "hash");
        market.withObjectProperty("properties")
                .setAll(Shapes.object(
                                "id",
                                "last_price:decimal",
                                "mark_price:decimal",
                                "cumulative_funding:decimal",
                                "premium:decimal",
                                "next_funding:time",
                                "expected_funding_rate:decimal")
                        .withObjectProperty("properties"));
        ObjectNode levels = Shapes.list(Shapes.list(Shapes.of("decimal")))
                .put("description", "Each level is a price and a quantity. The best comes first.");
        return List.of(
                HttpRoute.get("/v1/markets", HttpRoute.RouteAccess.PUBLIC, this::list)
                        .summary("Every market, by ticker.")
                        .gives(Shapes.with(Shapes.object(), "markets", Shapes.list(market))),
                ofMarket("/book", this::book)
                        .summary("A market's book.")
                        .parameter("query", "depth", "integer", "The most levels of each side: 100 unless given.")
                        .gives(Shapes.with(
                                Shapes.with(Shapes.object("market", "sequence:integer", "time:time"), "bids", levels),
                                "asks",
                                levels)),
                Pages.timed(ofMarket("/trades", this::trades), "trades", HistoryRows.shape(TradeRecord.class))
                        .summary("A market's trades, newest first."),
                Pages.timed(ofMarket("/candles", this::candles), "candles", HistoryRows.shape(CandleRecord.class))
                        .parameter("query", "interval", "string", INTERVALS + ". It is 1m unless given.")
                        .summary("A market's candles, newest first. An interval with no trade has none."),
                Pages.timed(ofMarket("/funding", this::funding), "funding", HistoryRows.shape(FundingRecord.class))
                        .summary("A perpetual's funding payments, newest first."),
                ofMarket("", call -> live(call).thenApply(found -> HttpReply.json(found.describe())))
                        .summary("A market's terms and prices.")
                        .gives(market));
    }

    private static HttpRoute ofMarket(String rest, HttpRoute.RouteHandler handler) {
        return HttpRoute.get("/v1/markets/{market}" + rest, HttpRoute.RouteAccess.PUBLIC, handler)
                .parameter("path", "market", "string", "Its ticker, percent-encoded, or its id.");
    }

    private CompletableFuture<HttpReply> list(HttpCall call) {
        return markets.whenCurrent().thenApply(current -> {
            ObjectNode answer = JsonValues.object();
            ArrayNode list = answer.putArray("markets");
            current.markets().forEach(market -> list.add(market.describe()));
            call.charge(list.size() / MARKETS_PER_REQUEST);
            return HttpReply.json(answer);
        });
    }

    private CompletableFuture<HttpReply> book(HttpCall call) {
        int depth = (int) call.number("depth", DEFAULT_DEPTH, 1, Integer.MAX_VALUE);
        return live(call).thenApply(market -> {
            call.charge((int) Math.min(market.levels(), 2L * depth) / LEVELS_PER_REQUEST);
            return HttpReply.json(market.book(depth));
        });
    }

    private CompletableFuture<HttpReply> trades(HttpCall call) {
        return history.exist()
                ? past(call, "trades", ticker -> (reader, query) -> reader.trades(ticker, query))
                : live(call)
                        .thenApply(market -> HttpReply.json(Pages.page(
                                call,
                                "trades",
                                market.recentTrades().stream()
                                        .limit(Pages.limit(call))
                                        .toList(),
                                null)));
    }

    private CompletableFuture<HttpReply> candles(HttpCall call) {
        String typed = call.parameter("interval").orElse("1m");
        Matcher interval = INTERVAL.matcher(typed);
        long seconds =
                interval.matches() ? Long.parseLong(interval.group(1)) * UNITS.getOrDefault(interval.group(2), 0L) : 0;
        if (!CandleRecord.INTERVALS.contains(seconds)) {
            throw ApiException.invalid("interval " + InputException.quote(typed) + " must be " + INTERVALS);
        }
        return past(call, "candles", ticker -> (reader, query) -> reader.candles(ticker, seconds, query));
    }

    private CompletableFuture<HttpReply> funding(HttpCall call) {
        return past(call, "funding", ticker -> (reader, query) -> reader.funding(ticker, query));
    }

    /** The past of a market that is known is served also while there is no node. */
    private CompletableFuture<HttpReply> past(
            HttpCall call, String name, Function<String, HistoryPages.PageRead> read) {
        return markets.whenCurrent()
                .handle((current, noNode) -> markets.find(call.pathParameter()).ticker())
                .thenCompose(ticker ->
                        history.reply(call, name, markets.feed().session().position(), read.apply(ticker)));
    }

    private CompletableFuture<PublicMarket> live(HttpCall call) {
        return markets.whenCurrent().thenApply(current -> {
            PublicMarket market = current.find(call.pathParameter());
            if (!market.isLive()) {
                throw ApiException.unavailable(
                        "no_node", "the gateway is still fetching the market from the node; try again");
            }
            return market;
        });
    }
}
