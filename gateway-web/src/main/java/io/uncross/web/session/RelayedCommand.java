package io.uncross.web.session;

import static java.net.HttpURLConnection.HTTP_CONFLICT;

import io.uncross.protocol.Templates;
import io.uncross.protocol.text.TextCommand;
import io.uncross.web.json.ApiException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A command or query on its way to the node. */
final class RelayedCommand {
    /** Told what becomes of a command in the end, which may be long after its caller was told that nobody knows. */
    interface OutcomeListener {
        void onAnswered(byte[] answer);

        /** It never reached the node. */
        void onNotSent(ApiException why);

        /** It may or may not have been applied, and the gateway will never learn which. */
        void onUnknown();
    }

    final TextCommand text;
    final int length;
    final long startNanos = System.nanoTime();
    /** What its caller waits for. */
    final CompletableFuture<byte[]> reply = new CompletableFuture<>();

    private final @Nullable OutcomeListener outcome;

    RelayedCommand(String json, @Nullable OutcomeListener outcome) {
        text = TextCommand.parse(json);
        length = json.length();
        this.outcome = outcome;
    }

    static ApiException unknownForGood() {
        return new ApiException(
                HTTP_CONFLICT,
                "outcome_unknown",
                "the command may or may not have been applied, and will not be sent again; look at the account to find out");
    }

    boolean isQuery() {
        return Templates.isQuery(text.type().templateId());
    }

    void onAnswered(byte[] answer) {
        if (outcome != null) {
            outcome.onAnswered(answer);
        }
        reply.complete(answer);
    }

    void onNotSent(ApiException why) {
        if (outcome != null) {
            outcome.onNotSent(why);
        }
        reply.completeExceptionally(why);
    }

    /** The session may yet be resumed. */
    void onConnectionLost(ApiException why) {
        reply.completeExceptionally(
                isQuery()
                        ? why
                        : ApiException.unavailable(
                                "outcome_unknown",
                                "the connection to the node was lost before the answer came; log on again, and repeat the request with the same Idempotency-Key"));
    }

    void onSessionEnded(ApiException why) {
        if (isQuery()) {
            onNotSent(why);
            return;
        }

        if (outcome != null) {
            outcome.onUnknown();
        }
        reply.completeExceptionally(unknownForGood());
    }
}
