package io.uncross.web.session;

import io.uncross.client.Connector;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.json.ApiException;
import io.uncross.web.markets.MarketCatalog;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Supplier;

/** The sessions at the node, one for each key that has logged on, and the tokens that lead to them. */
public final class KeySessions {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int SECRET_BYTES = 32;

    private final Connector connector;
    private final Supplier<SessionOptions> options;
    private final MarketCatalog markets;
    private final Duration tokenLifetime;
    private final int commandsPerSecond;
    private final Map<VerifyingKey, KeySession> byKey = new HashMap<>();
    private final Map<String, AccessToken> tokens = new HashMap<>();
    private final LatencyWindow latency = new LatencyWindow();

    /** The options are asked for anew for each session. */
    public KeySessions(
            Connector connector,
            Supplier<SessionOptions> options,
            Duration tokenLifetime,
            int commandsPerSecond,
            MarketCatalog markets) {
        this.markets = markets;
        this.connector = connector;
        this.options = options;
        this.tokenLifetime = tokenLifetime;
        this.commandsPerSecond = commandsPerSecond;
    }

    /** Throws an {@link ApiException} unless the token is live. */
    public AccessToken token(String secret) {
        AccessToken token = tokens.get(secret);
        if (token == null) {
            throw ApiException.unauthorized("invalid_token", "the token is unknown, or has ended; log on again");
        }
        var unused = token.session();
        return token;
    }

    public int sessionCount() {
        return byKey.size();
    }

    public int tokenCount() {
        return tokens.size();
    }

    public LatencyWindow latency() {
        return latency;
    }

    public boolean hasUnanswered() {
        return byKey.values().stream().anyMatch(session -> session.hasUnanswered() && session.isLoggedOn());
    }

    public int poll(long nowNanos) {
        int work = 0;
        for (KeySession session : byKey.values()) {
            work += session.poll(nowNanos);
        }
        return work;
    }

    public void onTick(long nowNanos) {
        latency.onTick(nowNanos);
        byKey.values().forEach(session -> session.onTick(nowNanos));
        byKey.values().removeIf(session -> session.whyEnded() != null);
        tokens.values().removeIf(AccessToken::hasEnded);
    }

    public void closeAll() {
        byKey.values().forEach(KeySession::close);
    }

    /** A text that nobody can guess. */
    static String newSecret() {
        byte[] secret = new byte[SECRET_BYTES];
        RANDOM.nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }

    /** The key's session if it waits to be resumed, and else a new one. */
    KeySession sessionForLogon(VerifyingKey key) {
        KeySession earlier = byKey.get(key);
        return earlier != null && needsResuming(earlier)
                ? earlier
                : new KeySession(connector, options.get(), key, commandsPerSecond, latency, markets::expect);
    }

    /** Closes the session of a logon that came to nothing, unless it is the key's own. */
    void release(KeySession session) {
        if (byKey.get(session.key()) != session) {
            session.close();
        }
    }

    /** Gives a token for a session that the node has admitted. If the key has a session already, the token joins that. */
    AccessToken admit(KeySession admitted) {
        KeySession session = byKey.getOrDefault(admitted.key(), admitted);
        if (needsResuming(session)) {
            throw ApiException.unavailable("session_lost", "the node changed during the logon; log on again");
        }
        if (!session.isLoggedOn()) {
            session.close();
            session = admitted;
        }
        byKey.put(session.key(), session);
        AccessToken token = new AccessToken(newSecret(), session, tokenLifetime);
        session.addToken(token);
        tokens.put(token.secret(), token);
        return token;
    }

    private static boolean needsResuming(KeySession session) {
        return !session.isLoggedOn() && session.hasUnanswered();
    }

    /** For when another connection has just reached a node: a session that is still silent then has lost its own. */
    public void disconnectSilent() {
        byKey.values().forEach(KeySession::disconnectIfSilent);
    }
}
