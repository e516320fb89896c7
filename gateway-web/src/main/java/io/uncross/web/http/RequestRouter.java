package io.uncross.web.http;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.uncross.protocol.io.InputException;
import io.uncross.transport.TokenBucket;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.session.AccessToken;
import io.uncross.web.session.KeySessions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks a request's origin, rate and token, and gives it to the first route whose path it has. */
public final class RequestRouter {
    public static final String SOCKET_PATH = "/v1/ws";
    private static final String BEARER = "Bearer ";
    /** A long body counts as one more request for each so many bytes. */
    private static final int BODY_BYTES_PER_REQUEST = 8192;

    /** Takes a connection over once it has become a WebSocket. */
    public interface SocketAcceptor {
        void accept(Channel channel, Visitor visitor, @Nullable AccessToken token);
    }

    private final List<HttpRoute> routes;
    private final Map<String, SocketAcceptor> sockets;
    private final OriginPolicy origins;
    private final Visitors visitors;
    private final KeySessions sessions;

    public RequestRouter(
            List<HttpRoute> routes,
            Map<String, SocketAcceptor> socketsByPath,
            OriginPolicy origins,
            Visitors visitors,
            KeySessions sessions) {
        this.routes = routes;
        sockets = socketsByPath;
        this.origins = origins;
        this.visitors = visitors;
        this.sessions = sessions;
    }

    OriginPolicy origins() {
        return origins;
    }

    boolean isUpgrade(HttpRequest request) {
        return request.headers().containsValue(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true)
                && sockets.containsKey(rawPath(request));
    }

    /** Checks an upgrade, and gives what is to follow its handshake. */
    Consumer<Channel> admitSocket(HttpRequest request, Visitor visitor) {
        origins.check(request.headers());
        requireAllowance(visitors.allowanceOf(visitor, null));
        visitors.requireRoomForSocket(visitor);
        AccessToken token = request.headers().contains(HttpHeaderNames.AUTHORIZATION) ? token(request) : null;
        SocketAcceptor acceptor = Objects.requireNonNull(sockets.get(rawPath(request)));
        return channel -> acceptor.accept(channel, visitor, token);
    }

    CompletableFuture<HttpReply> serve(HttpRequest request, byte[] body, Visitor visitor) {
        origins.check(request.headers());
        String path = rawPath(request);
        HttpRoute route = routes.stream()
                .filter(other -> other.match(path) != null)
                .findFirst()
                .orElse(null);
        AccessToken token = route == null
                        || route.access() == HttpRoute.RouteAccess.PUBLIC
                        || request.method().equals(HttpMethod.OPTIONS)
                ? null
                : tokenOrCharge(request, visitor);
        TokenBucket allowance = visitors.allowanceOf(
                visitor, token == null ? null : token.session().account());
        requireAllowance(allowance);
        allowance.take(body.length / BODY_BYTES_PER_REQUEST);
        if (route == null) {
            throw sockets.containsKey(path)
                    ? ApiException.invalid(path + " is a WebSocket, and needs an upgrade")
                    : new ApiException(
                            HTTP_NOT_FOUND,
                            "not_found",
                            "there is no " + InputException.quote(path) + "; /docs lists the routes");
        }
        String method = request.method().equals(HttpMethod.HEAD)
                ? "GET"
                : request.method().name();
        if (!method.equals(route.method())) {
            HttpReply reply = method.equals("OPTIONS")
                    ? HttpReply.json(JsonValues.object())
                    : HttpReply.failure(new ApiException(
                            HTTP_BAD_METHOD, "method_not_allowed", route.path() + " takes only " + route.method()));
            return CompletableFuture.completedFuture(reply.header("Allow", route.method()));
        }
        if (token != null
                && route.access() == HttpRoute.RouteAccess.OPERATOR
                && !(token.session().isOperator() && token.session().mayRead())) {
            throw new ApiException(HTTP_FORBIDDEN, "unauthorized", route.path() + " is for the operator");
        }
        return route.serve(decode(request, Objects.requireNonNull(route.match(path)), body, visitor, allowance, token));
    }

    private static HttpCall decode(
            HttpRequest request,
            String parameter,
            byte[] body,
            Visitor visitor,
            TokenBucket allowance,
            @Nullable AccessToken token) {
        try {
            return new HttpCall(
                    request.headers(),
                    new QueryStringDecoder(request.uri()).parameters(),
                    new QueryStringDecoder(parameter).path(),
                    body,
                    visitor,
                    allowance,
                    token);
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("the address has a % that two hex digits do not follow");
        }
    }

    /** Guessing at tokens uses up the address's allowance. */
    private AccessToken tokenOrCharge(HttpRequest request, Visitor visitor) {
        try {
            return token(request);
        } catch (ApiException refusal) {
            requireAllowance(visitors.allowanceOf(visitor, null));
            throw refusal;
        }
    }

    private AccessToken token(HttpRequest request) {
        String authorization = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
        if (!authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            throw ApiException.unauthorized(
                    "token_required", "log on at /v1/logon, and send the header Authorization: Bearer TOKEN");
        }
        return sessions.token(authorization.substring(BEARER.length()).strip());
    }

    private static void requireAllowance(TokenBucket allowance) {
        if (!allowance.tryTake(System.nanoTime())) {
            throw ApiException.tooMany("rate_limited", "too many requests; slow down");
        }
    }

    private static String rawPath(HttpRequest request) {
        return new QueryStringDecoder(request.uri()).rawPath();
    }
}
