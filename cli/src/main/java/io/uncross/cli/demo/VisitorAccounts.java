package io.uncross.cli.demo;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.routes.Shapes;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Gives each visitor of the web demo an account with play money, for a key that the visitor's browser has made. */
final class VisitorAccounts {
    private static final int MAX_VISITORS = 100;
    private static final BigDecimal USDT = new BigDecimal("100000");

    private final DemoOperator operator;
    private final Map<String, BigDecimal> funds = new LinkedHashMap<>();
    private final AtomicInteger visitors = new AtomicInteger();

    VisitorAccounts(DemoOperator operator, List<SimulatedAsset> assets) {
        this.operator = operator;
        funds.put("usdt", USDT);
        assets.forEach(asset -> funds.put(asset.denom(), asset.visitorFunds()));
    }

    HttpRoute route() {
        return HttpRoute.post("/v1/demo/accounts", HttpRoute.RouteAccess.PUBLIC, this::serve)
                .summary("Opens an account with play money for this key. Only the demo has this route.")
                .takes(Shapes.object("public_key"))
                .gives(Shapes.object("account"));
    }

    private CompletableFuture<HttpReply> serve(HttpCall call) {
        String key = HexFormat.of().formatHex(call.hexField("public_key", VerifyingKey.LENGTH));
        int number = visitors.updateAndGet(count -> Math.min(count, MAX_VISITORS) + 1);
        if (number > MAX_VISITORS) {
            throw new ApiException(
                    HTTP_FORBIDDEN, "demo_full", "the demo has had " + MAX_VISITORS + " visitors; start it again");
        }
        // The gateway's thread must not wait for the node.
        return CompletableFuture.supplyAsync(() -> open("visitor-" + number, key));
    }

    private HttpReply open(String account, String key) {
        operator.send("""
                {"op":"open_account","account":"%s"}""".formatted(account));
        try {
            operator.registerKey(account, key);
        } catch (UncrossException refused) {
            throw ApiException.invalid(String.valueOf(refused.getMessage()));
        }
        funds.forEach((denom, amount) -> {
            operator.send("""
                    {"op":"fund","account":"%s","denom":"%s","amount":"%s"}""".formatted(account, denom, amount));
            operator.send("""
                    {"op":"deposit","subaccount":"%s/0","denom":"%s","amount":"%s"}""".formatted(account, denom, amount));
        });
        return HttpReply.json(JsonValues.object().put("account", account));
    }
}
