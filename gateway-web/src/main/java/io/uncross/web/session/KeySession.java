package io.uncross.web.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.client.Connector;
import io.uncross.client.RelayedSession;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.TokenBucket;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.Topic;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The session at the node that the tokens of one key share.
 *
 * <p>When its connection is lost the tokens end, since only the key's holder can sign for a new one. If requests have no
 * answer by then, it is kept for a while. The key's next logon resumes its stream, and so applies each of them exactly once.
 */
public final class KeySession implements SessionListener {
    private static final int MAX_TOKENS = 64;
    private static final int MAX_WAITING = 8192;
    private static final int MAX_WAITING_CHARACTERS = 4 << 20;
    private static final int OFFERS_PER_POLL = 256;
    private static final int MESSAGES_PER_SECOND = 1000;
    /** A long command counts as one more for each so many characters. */
    private static final int CHARACTERS_PER_COMMAND = 512;
    /** Long answers are turned into text on the thread that serves everybody. */
    private static final int READ_BYTES_PER_SECOND = 4 << 20;

    private static final int KEPT_ANSWER_BYTES = 1 << 20;
    /** The node sends something every 250 ms. After this it is in doubt, and gets no more commands. */
    private static final long DOUBT_NANOS = SECONDS.toNanos(1);

    private static final long MAX_SILENCE_NANOS = SECONDS.toNanos(5);
    /** An order that was sent long ago should not be placed after all. */
    private static final long RESUMABLE_NANOS = SECONDS.toNanos(60);

    private final VerifyingKey key;
    private final RelayedSession node;
    private final AnswerBuffer answer = new AnswerBuffer();
    private final ArrayDeque<RelayedCommand> waiting = new ArrayDeque<>();
    private final ArrayDeque<RelayedCommand> sent = new ArrayDeque<>();
    private final ArrayDeque<AccessToken> tokens = new ArrayDeque<>();
    private final PrivateReports reports;
    private final LogonChallenge challenge;
    private final TokenBucket commandRate;
    private final TokenBucket messages =
            new TokenBucket(MESSAGES_PER_SECOND, 3 * MESSAGES_PER_SECOND, System.nanoTime());
    private final TokenBucket readRate = new TokenBucket(READ_BYTES_PER_SECOND, System.nanoTime());
    private final LatencyWindow latency;
    private final Consumer<String> onMarket;
    private @Nullable ApiException whyEnded;
    private String account = "";
    private int unansweredCharacters;
    private long lostNanos;

    /** It does not hold on to the room that one large answer took. */
    private static final class AnswerBuffer extends ByteArrayOutputStream {
        byte[] take() {
            byte[] bytes = toByteArray();
            reset();
            if (buf.length > KEPT_ANSWER_BYTES) {
                buf = new byte[0];
            }
            return bytes;
        }
    }

    KeySession(
            Connector connector,
            SessionOptions options,
            VerifyingKey key,
            int commandsPerSecond,
            LatencyWindow latency,
            Consumer<String> onMarket) {
        this.onMarket = onMarket;
        this.key = key;
        this.latency = latency;
        commandRate = new TokenBucket(commandsPerSecond, System.nanoTime());
        node = new RelayedSession(connector, options, key, answer, this);
        reports = new PrivateReports(node.directory());
        challenge = new LogonChallenge(node);
    }

    /** The name of the key's account. */
    public String account() {
        return account;
    }

    public boolean isOperator() {
        return node.account() == Templates.OPERATOR;
    }

    /** A key that only feeds prices may read nothing of its account. */
    public boolean mayRead() {
        return node.scope() != KeyScope.FEEDER;
    }

    /** The sequence in the journal up to which the account has had its reports. */
    public long position() {
        return node.position();
    }

    /** The allowance of the key's sockets, for all but the commands that reach the node. */
    public TokenBucket messages() {
        return messages;
    }

    public Topic reports() {
        return reports.topic();
    }

    /** Gives the answer as {@code uncross send} prints it. */
    public CompletableFuture<byte[]> send(String json) {
        return send(new RelayedCommand(json, null));
    }

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        if (Templates.templateId(buffer, offset) == MarketUpdateDecoder.TEMPLATE_ID) {
            onMarket.accept(new MarketUpdateDecoder()
                    .wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder())
                    .ticker());
        }
        if (request == 0 || !sent.element().isQuery()) {
            reports.onEvent(buffer, offset);
        }
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        node.commands().flush();
        RelayedCommand command = sent.remove();
        unansweredCharacters -= command.length;
        latency.record(System.nanoTime() - command.startNanos);
        readRate.take(command.isQuery() ? answer.size() : 0);
        command.onAnswered(answer.take());
    }

    @Override
    public void onDisconnected(String why) {
        lostNanos = System.nanoTime();
        ApiException lost =
                ApiException.unauthorized("session_lost", "the gateway lost its connection to the node; log on again");
        endTokens(lost);
        sent.forEach(command -> command.onConnectionLost(lost));
    }

    @Override
    public void onFailed(SessionException failure) {
        GoodbyeReason reason = failure.reason().orElse(GoodbyeReason.NULL_VAL);
        String error = reason == GoodbyeReason.NULL_VAL
                ? "session_lost"
                : reason.name().toLowerCase(Locale.ROOT);
        // A visitor has no use for the node's address.
        String why = String.valueOf(failure.getMessage()).replaceFirst(" at \\S+", "");
        end(
                switch (reason) {
                    case TOO_MANY_SESSIONS, UNKNOWN_STREAM, HISTORY_UNAVAILABLE ->
                        tokens.isEmpty()
                                ? ApiException.unavailable(error, why + "; log on again")
                                : ApiException.unauthorized(error, why);
                    default -> ApiException.unauthorized(error, why);
                });
    }

    CompletableFuture<byte[]> send(RelayedCommand command) {
        if (waiting.size() >= MAX_WAITING || unansweredCharacters > MAX_WAITING_CHARACTERS) {
            command.onNotSent(
                    ApiException.tooMany("too_many_commands", "too many commands of this key wait for their answers"));
        } else {
            waiting.add(command);
            unansweredCharacters += command.length;
        }
        return command.reply;
    }

    VerifyingKey key() {
        return key;
    }

    LogonChallenge challenge() {
        return challenge;
    }

    RelayedSession node() {
        return node;
    }

    String scope() {
        return node.scope().name().toLowerCase(Locale.ROOT);
    }

    @Nullable
    ApiException whyEnded() {
        return whyEnded;
    }

    /** Whether the node has admitted the key, and has said whose it is. */
    boolean isLoggedOn() {
        return node.isConnected() && !account.isEmpty();
    }

    boolean hasUnanswered() {
        return !sent.isEmpty();
    }

    void addToken(AccessToken token) {
        tokens.add(token);
        if (tokens.size() > MAX_TOKENS) {
            tokens.remove()
                    .end(ApiException.unauthorized(
                            "token_replaced", "the key has logged on " + MAX_TOKENS + " times since"));
        }
    }

    /** For when another connection has just reached the node, so that the silence of this one is no mere pause. */
    void disconnectIfSilent() {
        disconnectAfter(DOUBT_NANOS);
    }

    /** Passes waiting commands to the node. */
    int poll(long nowNanos) {
        if (account.isEmpty() && node.commands().isReady()) {
            account = node.directory().accountName(node.account());
        }
        if (waiting.isEmpty() || node.silentNanos() > DOUBT_NANOS) {
            return 0;
        }
        commandRate.refill(nowNanos);
        readRate.refill(nowNanos);
        int count = 0;
        while (count < OFFERS_PER_POLL && !waiting.isEmpty() && !commandRate.isEmpty() && offerNext()) {
            count++;
        }
        return count;
    }

    /** Ends what has had its time: tokens, a silent connection, and the session once nobody needs it. */
    void onTick(long nowNanos) {
        disconnectAfter(MAX_SILENCE_NANOS);
        tokens.forEach(token -> token.endIfExpired(nowNanos));
        tokens.removeIf(AccessToken::hasEnded);
        boolean needed = node.isConnected()
                ? !tokens.isEmpty() || !waiting.isEmpty() || hasUnanswered()
                : (hasUnanswered() || !node.isIdle()) && nowNanos - lostNanos < RESUMABLE_NANOS;
        if (!needed) {
            close();
        }
    }

    void close() {
        end(ApiException.unauthorized("session_lost", "the session at the node has ended; log on again"));
    }

    /** Returns false if the same command must be offered again. */
    private boolean offerNext() {
        if (waiting.element().isQuery() && readRate.isEmpty()) {
            return false;
        }
        RelayedCommand command = waiting.remove();
        sent.add(command); // Before it is offered: one that is too large is answered at once.
        try {
            if (node.commands().offer(command.text)) {
                commandRate.take(1 + command.length / CHARACTERS_PER_COMMAND);
                return true;
            }
            waiting.addFirst(sent.removeLast());
            return false;
        } catch (RuntimeException unreadable) {
            drop(sent.removeLast(), ApiException.of(unreadable));
            return true;
        }
    }

    private void disconnectAfter(long silenceNanos) {
        if (node.isConnected() && node.silentNanos() > silenceNanos) {
            node.disconnect("the node fell silent");
        }
    }

    private void end(ApiException why) {
        if (whyEnded == null) {
            whyEnded = why;
            node.commands().close();
            endTokens(why);
            while (!sent.isEmpty()) {
                sent.remove().onSessionEnded(why);
            }
        }
    }

    private void endTokens(ApiException why) {
        while (!tokens.isEmpty()) {
            tokens.remove().end(why);
        }
        while (!waiting.isEmpty()) {
            drop(waiting.remove(), why);
        }
    }

    private void drop(RelayedCommand command, ApiException why) {
        unansweredCharacters -= command.length;
        command.onNotSent(why);
    }
}
