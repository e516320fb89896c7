package io.uncross.client;

import io.uncross.protocol.Templates;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ListNamesEncoder;
import io.uncross.protocol.sbe.ListOrdersEncoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.text.AnswerWriter;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import io.uncross.protocol.text.UnknownNames;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A session that takes commands in their text form, and writes the same JSON answers as {@code uncross run}. Many may
 * be under way at once. It waits only where a command has a name that an earlier one may create, or that it must look
 * up. Like its connector, it belongs to one thread.
 */
public final class CommandSession implements AutoCloseable {
    private static final int MAX_UNANSWERED = 8192;

    /** The operator is not told when the orders that it placed for others end, so it forgets them now and then. */
    private static final int ANSWERS_PER_FORGETTING = 250_000;

    private static final TypedRequest LIST_NAMES = new TypedRequest.NoArguments(ListNamesEncoder.TEMPLATE_ID);
    private static final TypedRequest LIST_ORDERS = new TypedRequest.NoArguments(ListOrdersEncoder.TEMPLATE_ID);

    /** A request under way: one that gets a line of JSON, a bare message, or a lookup of this class's own. */
    private record PendingRequest(AnswerWriter.@Nullable Request json, boolean lookup) {
        static final PendingRequest MESSAGE = new PendingRequest(null, false);
        static final PendingRequest LOOKUP = new PendingRequest(null, true);
    }

    private final Directory directory = new Directory();
    private final ArrayDeque<PendingRequest> pending = new ArrayDeque<>();
    private final AnswerWriter answers;
    private final ReportLines reportLines;
    private final SessionListener listener;
    private final Session session;
    private @Nullable TypedRequestEncoder typedEncoder;
    private @Nullable CommandEncoder textEncoder;
    private boolean writesReports;
    private boolean draining;
    private boolean lookedUp;
    private boolean inAnswer;
    private long offered;
    private long answered;

    /** The listener's requests are numbered from 1, in the order in which they were taken here. */
    public CommandSession(Connector connector, SessionOptions options, OutputStream out, SessionListener listener) {
        this.listener = listener;
        answers = new AnswerWriter(directory, out);
        reportLines = new ReportLines(directory, answers, out);
        session = connector.open(options, new ReportHandler());
    }

    /**
     * Sends a command, or returns false if the same one must be offered again after a poll. With no sender and no
     * subaccount of its own, it is from the key's account.
     *
     * @throws InputException if it has a field that is unknown, missing or unreadable
     */
    public boolean offer(TextCommand command) {
        if (textEncoder == null || !isReady()) {
            return false;
        }
        int length = textEncoder.encode(command);
        if (length == CommandEncoder.TOO_LARGE) {
            return refuseAsTooLarge(command);
        }
        if (!sendOnceResolved(
                AnswerWriter.Request.of(command), textEncoder.buffer(), length, textEncoder.unknownNames())) {
            return false;
        }
        // A ticker that is known may yet come to mean a new market.
        draining = command.op().contains("launch") || command.op().equals("approve_proposal");
        return true;
    }

    /** Sends an SBE message in its turn. It gets reports and an answer, but no line of JSON. */
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return isReady() && send(PendingRequest.MESSAGE, buffer, offset, length);
    }

    /** From now on it also writes the account's reports, each as a line with a {@code position} and an {@code event}. It must be ready. */
    public void writeReports() {
        requireNames();
        writesReports = true;
    }

    /**
     * Writes the account's past reports in the same form, before any later ones. It must be ready.
     *
     * @return completes in a poll, as {@link PastReportListener} would be told
     */
    public CompletableFuture<Long> writeReportsSince(Since since) {
        requireNames();
        CompletableFuture<Long> done = new CompletableFuture<>();
        session.reportsSince(since, reportLines.past(done));
        return done;
    }

    /** Whether it has logged on and learned the names, and is not waiting for answers before it takes more. */
    public boolean isReady() {
        return textEncoder != null && !draining && pending.size() < MAX_UNANSWERED && session.failure() == null;
    }

    public long unanswered() {
        return offered - answered;
    }

    /** Passes on the answers that have been written. */
    public void flush() {
        answers.flush();
    }

    public @Nullable SessionException failure() {
        return session.failure();
    }

    @Override
    public void close() {
        session.close();
    }

    /** As {@link #offer(TextCommand)}, for a typed call. */
    boolean offerTyped(TypedRequest request) {
        if (typedEncoder == null || !isReady()) {
            return false;
        }
        String account = directory.accountName(session.account());
        if (!request.fits(directory)) {
            // The text form knows whether such an argument is an error here, or is for the engine to refuse.
            return offer(RequestText.of(request, typedEncoder.typeOf(request), account));
        }
        TypedRequestEncoder.Encoded message = typedEncoder.encode(request);
        MessageType type = message.type();
        return sendOnceResolved(
                new AnswerWriter.Request(type, 1, () -> RequestText.of(request, type, account)),
                message.buffer(),
                message.length(),
                message.unknownNames());
    }

    Session session() {
        return session;
    }

    Directory directory() {
        return directory;
    }

    private void requireNames() {
        if (textEncoder == null) {
            throw new IllegalStateException("the session is not ready yet");
        }
    }

    private boolean send(PendingRequest request, DirectBuffer buffer, int offset, int length) {
        if (session.offer(buffer, offset, length) == Session.FULL) {
            return false;
        }
        pending.add(request);
        offered += request.lookup ? 0 : 1;
        return true;
    }

    /** Answers here, but only in its turn. Returns false until then. */
    private boolean refuseAsTooLarge(TextCommand command) {
        if (!pending.isEmpty()) {
            draining = true;
            return false;
        }
        offered++;
        answers.tooLarge(command);
        listener.onAnswer(++answered, ErrorCode.LIMIT_EXCEEDED);
        return true;
    }

    /** Returns false while a name may yet become known, by an earlier answer or by a lookup. */
    private boolean sendOnceResolved(
            AnswerWriter.Request request, DirectBuffer message, int length, UnknownNames unknown) {
        if (unknown.any() && !lookedUp) {
            if (pending.isEmpty()) {
                lookUp(unknown);
            }
            if (!pending.isEmpty()) {
                draining = true;
                return false;
            }
        }
        if (!send(new PendingRequest(request, false), message, 0, length)) {
            return false;
        }
        lookedUp = false;
        return true;
    }

    /** Denoms and markets are announced to every session. Accounts and orders have to be asked for. */
    private void lookUp(UnknownNames unknown) {
        lookedUp = true;
        for (String account : unknown.accounts()) {
            // No account has a control character, or a name that a query could not carry.
            TypedRequest query = new TypedRequest.FindAccount(account);
            if (query.fits(directory) && account.chars().noneMatch(Character::isISOControl)) {
                ask(query);
            }
        }
        if (unknown.orderHash()) {
            ask(LIST_ORDERS);
        }
    }

    /** With an encoder of its own, since the request that needs the lookup may lie in the other's buffer. */
    private void ask(TypedRequest query) {
        TypedRequestEncoder.Encoded message = new TypedRequestEncoder(directory, session.account()).encode(query);
        draining |= send(PendingRequest.LOOKUP, message.buffer(), 0, message.length());
    }

    private final class ReportHandler implements UnsentRequestListener {
        @Override
        public void onConnected() {
            if (typedEncoder == null && session.account() != Session.NO_ACCOUNT) {
                typedEncoder = new TypedRequestEncoder(directory, session.account());
            }
            if (textEncoder == null && pending.isEmpty() && session.account() != Session.NO_ACCOUNT) {
                ask(LIST_NAMES);
            }
            listener.onConnected();
        }

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            directory.onEvent(buffer, offset);
            PendingRequest cause = request == 0 ? null : pending.peek();
            if (cause != null && cause.json != null) {
                if (!inAnswer) {
                    answers.begin(cause.json);
                }
                inAnswer = !answers.onEvent(buffer, offset);
            }
            if (writesReports && session.isDeliveringCommand()) {
                reportLines.onReport(session.position(), buffer, offset);
            }
            if (cause == null || !cause.lookup) {
                listener.onReport(cause == null ? 0 : answered + 1, buffer, offset, length);
            }
        }

        @Override
        public void onReportsEnd(long position) {
            if (writesReports) {
                reportLines.onReportsEnd(position);
            }
            listener.onReportsEnd(position);
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            finish(error, null);
        }

        @Override
        public void onNotSent(long request, ErrorCode error, String why) {
            finish(error, why);
        }

        private void finish(ErrorCode error, @Nullable String whyNotSent) {
            PendingRequest done = pending.poll();
            if (done == null) {
                return; // An answer to the program whose stream this session has resumed.
            }
            draining &= !pending.isEmpty();
            if (!done.lookup) {
                if (whyNotSent == null) {
                    listener.onAnswer(++answered, error);
                } else {
                    UnsentRequestListener.tell(listener, ++answered, error, whyNotSent);
                }
                if (answered % ANSWERS_PER_FORGETTING == 0 && session.account() == Templates.OPERATOR) {
                    directory.forgetOrders();
                }
            } else if (error == ErrorCode.LIMIT_EXCEEDED) {
                // Past the rate limit a name must not pass for unknown, so the lookup is made again.
                lookedUp = false;
                if (textEncoder == null) {
                    ask(LIST_NAMES);
                }
            } else if (textEncoder == null) {
                textEncoder = new CommandEncoder(directory, directory.accountName(session.account()));
            }
        }

        @Override
        public void onDisconnected(String why) {
            listener.onDisconnected(why);
        }

        @Override
        public void onFailed(SessionException failure) {
            listener.onFailed(failure);
        }
    }
}
