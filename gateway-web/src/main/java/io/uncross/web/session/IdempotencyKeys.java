package io.uncross.web.session;

import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.io.InputException;
import io.uncross.web.json.ApiException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Sends a command that has an idempotency key at most once for its account, and gives each repeat the first answer. */
public final class IdempotencyKeys {
    private static final int MAX_KEY_LENGTH = 255;
    private static final long KEPT_NANOS = TimeUnit.DAYS.toNanos(1);
    private static final int UNPROCESSABLE = 422;

    private final Map<String, AccountAttempts> accounts = new HashMap<>();
    private final @Nullable AttemptLog log;

    /** An answer, and whether it is that of an earlier request. */
    public record KeyedAnswer(CompletableFuture<byte[]> json, boolean replayed) {}

    /** With a log, it starts with the keys that an earlier run wrote there. */
    public IdempotencyKeys(@Nullable AttemptLog log) {
        this.log = log;
        if (log != null) {
            log.replay(this::attemptsOf);
        }
    }

    /** Throws an {@link ApiException} if the key is of no use, and an {@link InputException} if the command cannot be read. */
    public KeyedAnswer send(KeySession session, String json, @Nullable String key) {
        if (key == null) {
            return new KeyedAnswer(session.send(json), false);
        }
        if (key.isEmpty() || key.length() > MAX_KEY_LENGTH) {
            throw ApiException.invalid("an idempotency key must have from 1 to " + MAX_KEY_LENGTH + " characters");
        }
        long keyHash = hash(key);
        AttemptRecorder recorder = new AttemptRecorder(session.account(), keyHash);
        RelayedCommand command = new RelayedCommand(json, recorder);
        // Spaces, and the order of the fields, do not make it another command.
        long commandHash = hash(command.text.canonical());
        AccountAttempts attempts = attemptsOf(session.account());
        AccountAttempts.FirstAttempt first = attempts.find(keyHash);
        if (first != null) {
            if (first.commandHash() != commandHash) {
                throw new ApiException(
                        UNPROCESSABLE,
                        "idempotency_key_reused",
                        "the idempotency key was first used with another command");
            }
            return new KeyedAnswer(first.answer(), true);
        }
        if (attempts.wasUsed(keyHash)) {
            throw new ApiException(
                    HTTP_CONFLICT,
                    "answer_forgotten",
                    "the idempotency key has been used, too long ago for its answer to be kept");
        }
        if (log != null) {
            log.begin(session.account(), keyHash, commandHash);
        }
        attempts.begin(keyHash, commandHash);
        return new KeyedAnswer(session.send(command), false);
    }

    public void onTick(long nowNanos) {
        accounts.values().removeIf(attempts -> nowNanos - attempts.usedNanos() > KEPT_NANOS);
    }

    private AccountAttempts attemptsOf(String account) {
        return accounts.computeIfAbsent(account, first -> new AccountAttempts());
    }

    /** Only an account's own keys can collide, and a collision refuses a command, so 64 bits are enough. */
    private static long hash(String text) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    private final class AttemptRecorder implements RelayedCommand.OutcomeListener {
        private final String account;
        private final long keyHash;

        AttemptRecorder(String account, long keyHash) {
            this.account = account;
            this.keyHash = keyHash;
        }

        @Override
        public void onAnswered(byte[] answer) {
            if (log != null) {
                log.answered(account, keyHash, answer);
            }
            attemptsOf(account).onAnswered(keyHash, answer);
        }

        @Override
        public void onNotSent(ApiException why) {
            if (log != null) {
                log.released(account, keyHash);
            }
            attemptsOf(account).onNotSent(keyHash, why);
        }

        @Override
        public void onUnknown() {
            attemptsOf(account).onUnknown(keyHash);
        }
    }
}
