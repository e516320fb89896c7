package io.uncross.web.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.transport.TokenBucket;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.json.Topic;
import io.uncross.web.markets.MarketCatalog;
import io.uncross.web.markets.PublicMarket;
import io.uncross.web.session.AccessToken;
import io.uncross.web.session.IdempotencyKeys;
import io.uncross.web.session.KeySession;
import io.uncross.web.session.KeySessions;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the messages of one WebSocket do. docs/web.md describes them. */
public final class SocketProtocol implements SocketConnection.SocketListener, AccessToken.TokenListener {
    private static final int MAX_UNANSWERED = 1024;
    private static final int MAX_UNANSWERED_CHARACTERS = 1 << 20;
    /** A snapshot counts as one more message for each so many levels, and the list of markets for each market. */
    private static final int LEVELS_PER_MESSAGE = 20;

    /** A long message counts as several too. */
    private static final int CHARACTERS_PER_MESSAGE = 1024;

    private static final SocketRequest UNREADABLE = new SocketRequest(null, Map.of(), null);
    private static final String REPORTS = "reports";

    /** The parts of the gateway that every socket uses. */
    public record SocketServices(
            MarketCatalog markets, KeySessions sessions, IdempotencyKeys commands, Topic heartbeats) {}

    private final SocketConnection socket;
    private final SocketServices services;

    private final Set<Topic> topics = new HashSet<>();
    private TokenBucket allowance;
    private @Nullable AccessToken token;
    private @Nullable Topic reports;
    private int unanswered;
    private int unansweredCharacters;
    private boolean closed;

    public SocketProtocol(SocketConnection socket, SocketServices services, @Nullable AccessToken token) {
        this.socket = socket;
        this.services = services;
        allowance = socket.visitor().messages();
        join(services.heartbeats);
        useToken(token);
    }

    public static ObjectNode heartbeat(boolean connected) {
        return JsonValues.object()
                .put("type", "heartbeat")
                .put("connected", connected)
                .put("time", Instant.now().getEpochSecond());
    }

    @Override
    public void onText(String message) {
        SocketRequest request = UNREADABLE;
        try {
            request = SocketRequest.parse(message);
            allowance.take((message.length()
                            - (request.command() == null ? 0 : request.command().length()))
                    / CHARACTERS_PER_MESSAGE);
            switch (request.required("type")) {
                case "command" -> onCommand(request);
                case "auth" -> onAuth(request);
                case "subscribe", "unsubscribe" -> onSubscription(request);
                default -> throw ApiException.invalid("the type must be subscribe, unsubscribe, auth or command");
            }
        } catch (RuntimeException e) {
            allowance.take(message.length() / CHARACTERS_PER_MESSAGE);
            fail(request, e);
        }
    }

    @Override
    public boolean isBusy() {
        allowance.refill(System.nanoTime());
        return allowance.isEmpty() || unanswered >= MAX_UNANSWERED || unansweredCharacters >= MAX_UNANSWERED_CHARACTERS;
    }

    @Override
    public void onControlFrame() {
        allowance.take();
    }

    @Override
    public void onClosed() {
        closed = true;
        useToken(null);
        topics.forEach(topic -> topic.remove(socket));
    }

    @Override
    public void onTokenEnded(ApiException why) {
        useToken(null);
        send(JsonValues.object().put("type", "token_ended").setAll(why.toJson()));
    }

    private void onCommand(SocketRequest request) {
        KeySession session = session();
        String command = request.command();
        if (command == null) {
            throw ApiException.invalid("the message needs the field command");
        }
        IdempotencyKeys.KeyedAnswer answer =
                services.commands.send(session, command, request.texts().get("idempotency_key"));
        if (answer.replayed()) {
            allowance.take(1 + command.length() / CHARACTERS_PER_MESSAGE);
        }
        unanswered++;
        unansweredCharacters += command.length();
        var unused = answer.json().whenComplete((json, failure) -> {
            unanswered--;
            unansweredCharacters -= command.length();
            if (failure != null) {
                allowance.take(command.length() / CHARACTERS_PER_MESSAGE);
                fail(request, failure);
            } else {
                String head = "{\"type\":\"answer\"," + (request.id() == null ? "" : "\"id\":" + request.id() + ",")
                        + "\"answer\":";
                socket.send(JsonValues.enclose(head.getBytes(UTF_8), json));
            }
        });
    }

    private void onAuth(SocketRequest request) {
        requireAllowance();
        AccessToken next = services.sessions.token(request.required("token"));
        // A new token of the same key keeps the reports coming, with none missed.
        boolean keepsReports = next.session().reports() == reports;
        useToken(next);
        if (keepsReports) {
            joinReports();
        }
        send(request.reply("authenticated").setAll(next.describe()));
    }

    private void onSubscription(SocketRequest request) {
        requireAllowance();
        if (request.required("channel").equals(REPORTS)) {
            changeSubscription(request, session().reports(), this::joinReports);
            return;
        }
        unanswered++;
        // A socket may subscribe while the gateway has no node. Its snapshots then come when the node does.
        var unused = services.markets.whenCurrent().handle((current, noNode) -> {
            unanswered--;
            try {
                if (!closed) {
                    onPublicSubscription(request);
                }
            } catch (RuntimeException e) {
                fail(request, e);
            }
            return null;
        });
    }

    private void onPublicSubscription(SocketRequest request) {
        MarketCatalog markets = services.markets;
        switch (request.required("channel")) {
            case "markets" ->
                changeSubscription(
                        request,
                        markets.updates(),
                        () -> markets.markets().forEach(market -> {
                            allowance.take();
                            send(MarketCatalog.updateMessage(market));
                        }));
            case "book" -> {
                PublicMarket market = markets.find(request.required("market"));
                changeSubscription(request, market.books(), () -> sendSnapshot(market));
            }
            case "trades" ->
                changeSubscription(
                        request, markets.find(request.required("market")).trades(), () -> {});
            case "mark" -> {
                PublicMarket market = markets.find(request.required("market"));
                changeSubscription(
                        request,
                        market.marks(),
                        () -> market.markMessage()
                                .filter(mark -> market.isLive())
                                .ifPresent(this::send));
            }
            default -> throw ApiException.invalid("the channel must be book, trades, mark, markets or reports");
        }
    }

    /** The opening sends what a new subscriber must know before the topic's next message. */
    private void changeSubscription(SocketRequest request, Topic topic, Runnable opening) {
        boolean subscribes = request.required("type").equals("subscribe");
        ObjectNode reply =
                request.reply(subscribes ? "subscribed" : "unsubscribed").put("channel", request.required("channel"));
        send(request.texts().containsKey("market") ? reply.put("market", request.required("market")) : reply);
        if (subscribes) {
            join(topic);
            opening.run();
        } else {
            leave(topic);
        }
    }

    private void sendSnapshot(PublicMarket market) {
        if (market.isLive()) {
            allowance.take(market.levels() / LEVELS_PER_MESSAGE);
            send(market.snapshotMessage());
        }
    }

    private void joinReports() {
        reports = session().reports();
        join(reports);
    }

    private void join(Topic topic) {
        topics.add(topic);
        topic.add(socket);
    }

    private void leave(Topic topic) {
        topics.remove(topic);
        topic.remove(socket);
        reports = topic == reports ? null : reports;
    }

    private void useToken(@Nullable AccessToken next) {
        if (reports != null) {
            leave(reports);
        }
        if (token != null) {
            token.removeListener(this);
        }
        token = next;
        allowance = socket.visitor().messages();
        if (next != null) {
            next.addListener(this);
            allowance = next.session().messages();
        }
    }

    private KeySession session() {
        if (token == null) {
            throw ApiException.unauthorized(
                    "token_required", "log on at /v1/logon, and send the token in an auth message");
        }
        return token.session();
    }

    private void requireAllowance() {
        if (!allowance.tryTake(System.nanoTime())) {
            throw ApiException.tooMany("rate_limited", "too many messages; slow down");
        }
    }

    private void fail(SocketRequest request, Throwable failure) {
        allowance.take();
        send(request.reply("error").setAll(ApiException.of(failure).toJson()));
    }

    private void send(ObjectNode message) {
        socket.send(JsonValues.bytes(message));
    }
}
