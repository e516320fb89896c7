package io.uncross.web.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Map.entry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.UncrossException;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.slf4j.LoggerFactory;

/**
 * Keeps idempotency keys over a restart of the gateway. A key is written before its command is sent, and the answer after it
 * has come, each as a line of JSON. A full file becomes the older of two, so the log stays bounded.
 */
public final class AttemptLog implements AutoCloseable {
    private static final long MAX_FILE_BYTES = 32 << 20;
    private static final String ACCOUNT = "account";
    private static final String KEY = "key";
    private static final String COMMAND = "command";
    private static final String ANSWER = "answer";

    private final Path file;
    private final Path older;
    private OutputStream out;
    private long size;
    /** A kill or a full disk may have left half a line. */
    private boolean needsNewLine = true;

    public AttemptLog(Path file) throws IOException {
        this.file = file;
        older = file.resolveSibling(file.getFileName() + ".old");
        out = new FileOutputStream(file.toFile(), true);
        size = Files.size(file);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    void replay(Function<String, AccountAttempts> accounts) {
        Set<AccountAttempts> seen = new HashSet<>();
        for (Path part : Files.exists(older) ? List.of(older, file) : List.of(file)) {
            try (BufferedReader lines = new BufferedReader(new InputStreamReader(Files.newInputStream(part), UTF_8))) {
                lines.lines().flatMap(line -> wholeEntry(line).stream()).forEach(entry -> {
                    AccountAttempts attempts =
                            accounts.apply(entry.path(ACCOUNT).asText());
                    seen.add(attempts);
                    apply(entry, attempts);
                });
            } catch (IOException e) {
                throw UncrossException.ofFile("cannot read " + part, e);
            }
        }
        seen.forEach(AccountAttempts::giveUpUnanswered);
    }

    /** Throws an {@link ApiException} if it cannot write, since the command must then not be sent. */
    void begin(String account, long keyHash, long commandHash) {
        if (!append(entry(account, keyHash).put(COMMAND, commandHash))) {
            throw ApiException.unavailable(
                    "disk_failed", "the gateway cannot store the idempotency key, so the command was not sent");
        }
    }

    /** An answer that is not stored is unknown after a restart. */
    void answered(String account, long keyHash, byte[] answer) {
        if (answer.length <= AccountAttempts.MAX_ANSWER_BYTES) {
            append(entry(account, keyHash).put(ANSWER, new String(answer, UTF_8)));
        }
    }

    void released(String account, long keyHash) {
        append(entry(account, keyHash));
    }

    private static ObjectNode entry(String account, long keyHash) {
        return JsonValues.object().put(ACCOUNT, account).put(KEY, keyHash);
    }

    private static Optional<ObjectNode> wholeEntry(String line) {
        try {
            return Optional.of(JsonValues.readRequest(line));
        } catch (ApiException cutShort) {
            return Optional.empty();
        }
    }

    private static void apply(ObjectNode entry, AccountAttempts attempts) {
        long keyHash = entry.path(KEY).asLong();
        if (entry.has(COMMAND)) {
            attempts.begin(keyHash, entry.path(COMMAND).asLong());
        } else if (entry.has(ANSWER)) {
            attempts.onAnswered(keyHash, entry.path(ANSWER).asText().getBytes(UTF_8));
        } else {
            attempts.onNotSent(keyHash, ApiException.noNode());
        }
    }

    /** Returns whether it was written. */
    private boolean append(ObjectNode entry) {
        byte[] line = ((needsNewLine ? "\n" : "") + entry + "\n").getBytes(UTF_8);
        try {
            if (size > MAX_FILE_BYTES) {
                beginNewFile();
            }
            out.write(line);
            size += line.length;
            needsNewLine = false;
        } catch (IOException e) {
            if (!needsNewLine) {
                LoggerFactory.getLogger(AttemptLog.class).error("cannot write {}: {}", file, e.getMessage());
            }
            needsNewLine = true;
        }
        return !needsNewLine;
    }

    private void beginNewFile() throws IOException {
        if (Files.exists(file)) {
            Files.move(file, older, REPLACE_EXISTING);
        }
        out.close();
        out = new FileOutputStream(file.toFile(), true);
        size = 0;
    }
}
