package io.uncross.web.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.session.IdempotencyKeys;
import io.uncross.web.session.PendingLogons;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Logging on and off, and commands. */
public final class TradingRoutes {
    private static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private final PendingLogons logons;
    private final IdempotencyKeys commands;

    public TradingRoutes(PendingLogons logons, IdempotencyKeys commands) {
        this.logons = logons;
        this.commands = commands;
    }

    public List<HttpRoute> routes() {
        return List.of(
                HttpRoute.post("/v1/logon", HttpRoute.RouteAccess.PUBLIC, this::beginLogon)
                        .summary("Gives bytes in hex, to be signed with Ed25519 within 5 seconds.")
                        .takes(Shapes.object("public_key"))
                        .gives(Shapes.object("id", "sign")),
                HttpRoute.post("/v1/logon/{id}", HttpRoute.RouteAccess.PUBLIC, this::finishLogon)
                        .summary("Passes the signature, in hex, to the node. Gives a token for Authorization: Bearer.")
                        .parameter("path", "id", "string", "From /v1/logon.")
                        .takes(Shapes.object("signature"))
                        .gives(Shapes.object("token", "account", "scope", "expires_at:time")),
                HttpRoute.post("/v1/logout", HttpRoute.RouteAccess.TOKEN, TradingRoutes::logOut)
                        .summary("Ends the token.")
                        .gives(Shapes.object()),
                HttpRoute.post("/v1/commands", HttpRoute.RouteAccess.TOKEN, this::send)
                        .summary("Sends one command or query, and gives its answer. A refusal is an answer too.")
                        .parameter(
                                "header",
                                IDEMPOTENCY_KEY,
                                "string",
                                "A repeat with the same key gives the first answer, and is never applied twice.")
                        .takes(Shapes.reference("Command"))
                        .gives(Shapes.reference("Answer")),
                HttpRoute.get(
                                "/v1/account",
                                HttpRoute.RouteAccess.TOKEN,
                                call -> CompletableFuture.completedFuture(
                                        HttpReply.json(call.token().describe())))
                        .summary("Whose the token is.")
                        .gives(Shapes.object("account", "scope", "expires_at:time")));
    }

    private CompletableFuture<HttpReply> beginLogon(HttpCall call) {
        return logons.begin(VerifyingKey.of(call.hexField("public_key", VerifyingKey.LENGTH)), call.address())
                .thenApply(HttpReply::json);
    }

    private CompletableFuture<HttpReply> finishLogon(HttpCall call) {
        return logons.finish(call.pathParameter(), call.hexField("signature", LogonEncoder.signatureLength()))
                .thenApply(token -> HttpReply.json(
                        JsonValues.object().put("token", token.secret()).<ObjectNode>setAll(token.describe())));
    }

    private static CompletableFuture<HttpReply> logOut(HttpCall call) {
        call.token().end(ApiException.unauthorized("logged_out", "the token has been logged out"));
        return CompletableFuture.completedFuture(HttpReply.json(JsonValues.object()));
    }

    private CompletableFuture<HttpReply> send(HttpCall call) {
        IdempotencyKeys.KeyedAnswer answer =
                commands.send(call.token().session(), call.text(), call.header(IDEMPOTENCY_KEY));
        return answer.json()
                .thenApply(json -> answer.replayed()
                        ? HttpReply.json(json).header("Idempotent-Replayed", "true")
                        : HttpReply.json(json));
    }
}
