package io.uncross.web;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.uncross.client.Connector;
import io.uncross.client.SessionException;
import io.uncross.web.history.HistoryService;
import io.uncross.web.http.ChannelClosing;
import io.uncross.web.http.HttpConnection;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.http.OriginPolicy;
import io.uncross.web.http.RequestRouter;
import io.uncross.web.http.Visitor;
import io.uncross.web.http.Visitors;
import io.uncross.web.json.Topic;
import io.uncross.web.markets.MarketCatalog;
import io.uncross.web.routes.AccountRoutes;
import io.uncross.web.routes.HealthRoutes;
import io.uncross.web.routes.HistoryPages;
import io.uncross.web.routes.MarketRoutes;
import io.uncross.web.routes.OpenApiDocument;
import io.uncross.web.routes.StaticFiles;
import io.uncross.web.routes.TradingRoutes;
import io.uncross.web.session.AttemptLog;
import io.uncross.web.session.IdempotencyKeys;
import io.uncross.web.session.KeySessions;
import io.uncross.web.session.PendingLogons;
import io.uncross.web.socket.SocketConnection;
import io.uncross.web.socket.SocketProtocol;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** The parts of a gateway, and their share of each turn of its thread. */
final class GatewayAgent {
    private static final long TICK_NANOS = MILLISECONDS.toNanos(100);
    private static final long HEARTBEAT_NANOS = SECONDS.toNanos(1);

    private final Connector connector;
    private final MarketCatalog markets;
    private final KeySessions sessions;
    private final PendingLogons logons;
    private final IdempotencyKeys commands;
    private final Visitors visitors;
    private final Topic heartbeats = new Topic();
    private final RequestRouter router;
    private final @Nullable SslContext tls;
    private long tickNanos = System.nanoTime();
    private long heartbeatNanos = tickNanos;
    private boolean connected;

    GatewayAgent(
            WebOptions options,
            Connector connector,
            @Nullable HistoryService history,
            @Nullable AttemptLog attempts,
            Executor gatewayThread) {
        this.connector = connector;
        tls = options.tls;
        markets = new MarketCatalog(connector, options.node.get());
        sessions = new KeySessions(connector, options.node, options.tokenLifetime, options.commandRate, markets);
        logons = new PendingLogons(sessions, markets);
        commands = new IdempotencyKeys(attempts);
        visitors = new Visitors(options.requestRate, options.sockets);
        List<String> hosts = new ArrayList<>(options.hosts);
        hosts.add(options.listen.host());
        OriginPolicy origins = new OriginPolicy(
                hosts, options.origins, options.listen.resolve().host().isLoopbackAddress());
        router = new RequestRouter(
                routes(options, history, gatewayThread), sockets(options), origins, visitors, sessions);
    }

    /** Whether it has a node, and all its markets. */
    boolean isCurrent() {
        return markets.isCurrent();
    }

    /** Why the first attempt to reach a node came to nothing, if it has. */
    @Nullable
    SessionException failure() {
        return markets.feed().session().failure();
    }

    boolean awaitsNode() {
        return sessions.hasUnanswered();
    }

    void accept(SocketChannel channel) {
        InetSocketAddress peer = channel.remoteAddress();
        Visitor visitor = peer == null ? null : visitors.admit(peer.getAddress(), tls != null);
        if (visitor == null) {
            ChannelClosing.abort(channel);
            return;
        }
        // A handshake's cryptography would hold up everybody on this thread.
        if (tls != null) {
            channel.pipeline().addLast(tls.newHandler(channel.alloc(), ForkJoinPool.commonPool()));
        }
        HttpConnection.install(channel, visitor, router);
    }

    int doWork() {
        long now = System.nanoTime();
        int work = sessions.poll(now) + connector.poll() + markets.poll(now);
        logons.poll(now);
        if (now - tickNanos > TICK_NANOS) {
            tickNanos = now;
            sessions.onTick(now);
            visitors.onTick(now);
        }
        if (now - heartbeatNanos > HEARTBEAT_NANOS || connected != markets.isConnected()) {
            heartbeatNanos = now;
            if (!connected && markets.isConnected()) {
                sessions.disconnectSilent();
            }
            connected = markets.isConnected();
            heartbeats.publish(() -> SocketProtocol.heartbeat(connected));
            markets.onSecond();
            commands.onTick(now);
        }
        return work;
    }

    void close() {
        sessions.closeAll();
    }

    private List<HttpRoute> routes(WebOptions options, @Nullable HistoryService history, Executor gatewayThread) {
        HistoryPages pages = new HistoryPages(history, gatewayThread);
        List<HttpRoute> routes = new ArrayList<>(new MarketRoutes(markets, pages).routes());
        routes.addAll(new TradingRoutes(logons, commands).routes());
        routes.addAll(new AccountRoutes(pages).routes());
        routes.addAll(new HealthRoutes(
                        markets,
                        sessions,
                        visitors,
                        history,
                        options.nodeStatus,
                        options.demoAccounts != null,
                        gatewayThread)
                .routes());
        if (options.demoAccounts != null) {
            routes.add(options.demoAccounts);
        }
        routes.addAll(new StaticFiles().routes());
        routes.add(OpenApiDocument.route(List.copyOf(routes), options.release));
        return routes;
    }

    private Map<String, RequestRouter.SocketAcceptor> sockets(WebOptions options) {
        SocketProtocol.SocketServices services =
                new SocketProtocol.SocketServices(markets, sessions, commands, heartbeats);
        Map<String, RequestRouter.SocketAcceptor> byPath = new HashMap<>();
        byPath.put(
                RequestRouter.SOCKET_PATH,
                (channel, visitor, token) -> SocketConnection.install(
                        channel, visitor, socket -> new SocketProtocol(socket, services, token)));
        if (options.echo) {
            byPath.put(
                    "/echo",
                    (channel, visitor, token) -> SocketConnection.install(channel, visitor, SocketConnection::echo));
        }
        return byPath;
    }
}
