package io.uncross.web.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.json.ApiException;
import io.uncross.web.markets.MarketCatalog;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One logon, from the request for something to sign until the node has admitted or refused the key. */
final class PendingLogon {
    /** The node gives a connection this long to log on. */
    static final long SIGNING_NANOS = SECONDS.toNanos(5);

    private static final long NODE_NANOS = SECONDS.toNanos(10);

    final String id = KeySessions.newSecret();
    final String visitor;
    final long startNanos = System.nanoTime();
    final CompletableFuture<byte[]> challenge = new CompletableFuture<>();
    final CompletableFuture<AccessToken> token = new CompletableFuture<>();

    private final VerifyingKey key;
    private final KeySessions sessions;
    private @Nullable KeySession session;
    private long deadlineNanos = startNanos + NODE_NANOS;
    private boolean signed;

    PendingLogon(VerifyingKey key, String visitor, KeySessions sessions) {
        this.key = key;
        this.visitor = visitor;
        this.sessions = sessions;
    }

    boolean awaitsSignature() {
        return challenge.isDone() && !signed && !token.isDone();
    }

    void sign(byte[] signature) {
        signed = true;
        deadlineNanos = System.nanoTime() + NODE_NANOS;
        try {
            Objects.requireNonNull(session).challenge().sign(challenge.join(), signature);
        } catch (ApiException refusal) {
            fail(refusal);
        }
    }

    void poll(MarketCatalog markets, long nowNanos) {
        if (token.isDone()) {
            return;
        }
        if (nowNanos - deadlineNanos > 0) {
            fail(ApiException.noNode());
        } else if (!challenge.isDone()) {
            seekChallenge(markets, nowNanos);
        } else if (signed) {
            awaitVerdict(Objects.requireNonNull(session), nowNanos);
        }
    }

    void fail(ApiException why) {
        if (session != null) {
            sessions.release(session);
        }
        challenge.completeExceptionally(why);
        token.completeExceptionally(why);
    }

    private void seekChallenge(MarketCatalog markets, long nowNanos) {
        if (!markets.isConnected()) {
            return;
        }
        // A session that is to be resumed may meanwhile have ended, or have been resumed by another logon.
        if (session == null || session.whyEnded() != null || session.isLoggedOn()) {
            sessions.disconnectSilent();
            session = sessions.sessionForLogon(key);
        }
        if (session.node().isIdle()) {
            session.node().connect(markets.feed());
        }
        byte[] bytes = session.challenge().fresh(nowNanos);
        if (bytes != null) {
            deadlineNanos = nowNanos + SIGNING_NANOS;
            challenge.complete(bytes);
        }
    }

    private void awaitVerdict(KeySession attempt, long nowNanos) {
        attempt.poll(nowNanos);
        ApiException refusal = attempt.whyEnded();
        if (refusal != null) {
            fail(refusal);
        } else if (attempt.node().isIdle()) {
            fail(ApiException.unavailable("node_busy", "the node could not take the logon now; log on again"));
        } else if (attempt.isLoggedOn()) {
            try {
                sessions.disconnectSilent();
                AccessToken admitted = sessions.admit(attempt);
                sessions.release(attempt);
                token.complete(admitted);
            } catch (ApiException changed) {
                fail(changed);
            }
        }
    }
}
