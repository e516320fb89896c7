package io.uncross.web.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A logon that the node has admitted. It acts through its key's session, and ends with that at the latest. */
public final class AccessToken {
    /** Told of a token's end. */
    public interface TokenListener {
        void onTokenEnded(ApiException why);
    }

    private final String secret;
    private final KeySession session;
    private final long expiresAt;
    private final long deadlineNanos;
    private final Set<TokenListener> listeners = new LinkedHashSet<>();
    private @Nullable ApiException whyEnded;

    AccessToken(String secret, KeySession session, Duration lifetime) {
        this.secret = secret;
        this.session = session;
        expiresAt = Instant.now().plus(lifetime).getEpochSecond();
        deadlineNanos = System.nanoTime() + lifetime.toNanos();
    }

    public String secret() {
        return secret;
    }

    /** Throws an {@link ApiException} if the token has ended. */
    public KeySession session() {
        endIfExpired(System.nanoTime());
        if (whyEnded != null) {
            throw whyEnded;
        }
        return session;
    }

    public ObjectNode describe() {
        return JsonValues.object()
                .put("account", session.account())
                .put("scope", session.scope())
                .put("expires_at", expiresAt);
    }

    public void addListener(TokenListener listener) {
        listeners.add(listener);
    }

    public void removeListener(TokenListener listener) {
        listeners.remove(listener);
    }

    /** Only the first reason counts. */
    public void end(ApiException why) {
        if (whyEnded == null) {
            whyEnded = why;
            List.copyOf(listeners).forEach(listener -> listener.onTokenEnded(why));
        }
    }

    boolean hasEnded() {
        return whyEnded != null;
    }

    void endIfExpired(long nowNanos) {
        if (nowNanos - deadlineNanos > 0) {
            end(ApiException.unauthorized("token_expired", "the token has expired; log on again"));
        }
    }
}
