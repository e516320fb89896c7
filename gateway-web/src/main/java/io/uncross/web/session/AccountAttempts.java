package io.uncross.web.session;

import io.uncross.web.json.ApiException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/** The idempotency keys of one account, in bounded memory: the latest with their answers, and many more by their hashes alone. */
final class AccountAttempts {
    static final int MAX_ANSWER_BYTES = 1 << 20;
    private static final int BYTES_PER_ATTEMPT = 150;
    private static final int HASHES_PER_GENERATION = 100_000;

    private final Map<Long, FirstAttempt> underWay = new HashMap<>();
    private final Map<Long, FirstAttempt> finished = new LinkedHashMap<>();
    private LongHashSet forgotten = new LongHashSet();
    private LongHashSet forgottenEarlier = new LongHashSet();
    private long answerBytes;
    private long usedNanos = System.nanoTime();

    /** The first request with a key. */
    record FirstAttempt(long commandHash, CompletableFuture<byte[]> answer) {
        int size() {
            return BYTES_PER_ATTEMPT + (answer.isCompletedExceptionally() ? 0 : answer.join().length);
        }
    }

    long usedNanos() {
        return usedNanos;
    }

    @Nullable
    FirstAttempt find(long keyHash) {
        return underWay.getOrDefault(keyHash, finished.get(keyHash));
    }

    boolean wasUsed(long keyHash) {
        return forgotten.contains(keyHash) || forgottenEarlier.contains(keyHash);
    }

    void begin(long keyHash, long commandHash) {
        usedNanos = System.nanoTime();
        underWay.put(keyHash, new FirstAttempt(commandHash, new CompletableFuture<>()));
    }

    void onAnswered(long keyHash, byte[] answer) {
        finish(keyHash, result -> result.complete(answer));
    }

    void onUnknown(long keyHash) {
        finish(keyHash, result -> result.completeExceptionally(RelayedCommand.unknownForGood()));
    }

    /** The key is free again. */
    void onNotSent(long keyHash, ApiException why) {
        FirstAttempt attempt = underWay.remove(keyHash);
        if (attempt != null) {
            attempt.answer.completeExceptionally(why);
        }
    }

    /** For those that an earlier run left under way. */
    void giveUpUnanswered() {
        List.copyOf(underWay.keySet()).forEach(this::onUnknown);
    }

    private void finish(long keyHash, Consumer<CompletableFuture<byte[]>> completion) {
        FirstAttempt attempt = underWay.remove(keyHash);
        if (attempt == null) {
            return;
        }
        completion.accept(attempt.answer);
        finished.put(keyHash, attempt);
        answerBytes += attempt.size();
        while (answerBytes > MAX_ANSWER_BYTES && finished.size() > 1) {
            forget(finished.keySet().iterator().next());
        }
    }

    private void forget(long keyHash) {
        answerBytes -= Objects.requireNonNull(finished.remove(keyHash)).size();
        if (forgotten.size() == HASHES_PER_GENERATION) {
            forgottenEarlier = forgotten;
            forgotten = new LongHashSet();
        }
        forgotten.add(keyHash);
    }
}
