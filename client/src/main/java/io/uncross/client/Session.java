package io.uncross.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.WelcomeV1Decoder;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import io.uncross.transport.Transport;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A stream of requests and reports that outlives its connections. Each command that it takes is applied exactly once,
 * and each report comes exactly once. It allocates only when it connects, subscribes or refuses a request.
 */
public final class Session implements AutoCloseable {
    /** What {@link #offer} returns while too many requests wait for their answers. */
    public static final long FULL = -1;

    /** The account of a session that has no key, or has not logged on yet. */
    public static final int NO_ACCOUNT = -1;

    private static final long CLOSING_NANOS = MILLISECONDS.toNanos(500);

    private final MarketSubscriptions subscriptions = new MarketSubscriptions();
    private final Transport transport;
    private final SessionListener listener;
    private final Credentials credentials;
    private final ConnectionSupervisor supervisor;
    private final PendingRequests requests = new PendingRequests();
    private final PastReportRequests pastReports = new PastReportRequests();
    private final ReportDelivery delivery;
    private @Nullable SessionException failure;
    private int account = NO_ACCOUNT;
    private long position;
    private long lastAnsweredCommand;
    private long finishByNanos;
    private boolean numbered;
    private boolean closed;
    private boolean finished;

    Session(Transport transport, LogonSlots slots, SessionOptions options, SessionListener listener) {
        this.transport = transport;
        this.listener = listener;
        delivery = new ReportDelivery(listener);
        credentials = Credentials.of(options);
        supervisor = new ConnectionSupervisor(this, transport, slots, credentials, options);
        position = options.position;
        numbered = position < 0;
    }

    /**
     * Takes a copy of a command or query: one SBE message, whose sender is {@link #account()} unless that is the
     * operator. It leaves at the next poll.
     *
     * <p>A request that needs a later schema than the node has is taken too, but never sent. The session refuses it in
     * its turn, with an {@code Explanation} that says what the node lacks, and {@link ErrorCode#INVALID_COMMAND}.
     *
     * @return the number of the request, counting from 1, or {@link #FULL}
     * @throws SessionException if the session has failed
     */
    public long offer(DirectBuffer buffer, int offset, int length) {
        requireAbleToSend();
        if (length > Templates.MAX_COMMAND_LENGTH) {
            throw new IllegalArgumentException(
                    "a request has at most " + Templates.MAX_COMMAND_LENGTH + " bytes, not " + length);
        }
        int template = length < MessageHeaderDecoder.ENCODED_LENGTH ? 0 : Templates.templateId(buffer, offset);
        if (!Templates.isCommand(template) && !Templates.isQuery(template)) {
            throw new IllegalArgumentException("template " + template + " is neither a command nor a query");
        }
        return numbered ? requests.add(buffer, offset, length) : FULL;
    }

    /**
     * Asks for the account's reports from a position or a time until now, whichever session caused them. Requests and live
     * reports go on meanwhile. If the session fails, only its own listener is told.
     */
    public void reportsSince(Since since, PastReportListener pastListener) {
        requireAbleToSend();
        pastReports.add(since, pastListener);
    }

    /** Follows a market. The view fills when its snapshot comes, and recovers by itself after any gap. */
    public MarketView subscribe(String ticker, MarketListener marketListener) {
        return subscriptions.add(ticker, marketListener);
    }

    public void unsubscribe(MarketView view) {
        subscriptions.remove(view);
    }

    /** Whether requests are leaving now, rather than waiting for a connection. */
    public boolean isConnected() {
        return !closed && supervisor.isLive();
    }

    /** The id of the key's account, or {@link #NO_ACCOUNT}. */
    public int account() {
        return account;
    }

    /** The key that the node has proved. It is empty while the session is not connected, or not encrypted. */
    public Optional<VerifyingKey> nodeKey() {
        return supervisor.nodeKey();
    }

    /** How many requests have no answer yet. */
    public long unanswered() {
        return requests.offered() - requests.answered();
    }

    /** The id by which the node knows this session, for {@link SessionOptions#resume}. */
    public long stream() {
        return credentials.stream();
    }

    /** The sequence in the node's journal up to which all reports have come; -1 before the first logon. */
    public long position() {
        return position;
    }

    /** Why the session has given up, if it has. */
    public @Nullable SessionException failure() {
        return failure;
    }

    /** Logs out. It does not wait for answers: a request that has none may or may not be applied. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            boolean loggingOut = supervisor.logOut();
            finishByNanos = transport.nowNanos() + (loggingOut ? CLOSING_NANOS : 0);
        }
    }

    /** Whether it resumes the stream of another program, and has yet to take it on. */
    boolean isTakingOver() {
        return !numbered;
    }

    ConnectionSupervisor supervisor() {
        return supervisor;
    }

    MarketSubscriptions subscriptions() {
        return subscriptions;
    }

    PastReportRequests pastReports() {
        return pastReports;
    }

    /** Whether the reports that the listener is being given are those of a command, and not the rows of a query. */
    boolean isDeliveringCommand() {
        return delivery.isOfCommand();
    }

    boolean isFinished() {
        return finished;
    }

    int send() {
        return supervisor.send();
    }

    int receive() {
        int work = supervisor.receive();
        if (!closed) {
            supervisor.supervise();
        } else if (transport.nowNanos() >= finishByNanos || supervisor.isOver()) {
            supervisor.disconnect(null);
            finished = true;
        }
        return work;
    }

    void onWelcome(WelcomeV1Decoder welcome) {
        if (welcome.lastNumber() < lastAnsweredCommand) {
            fail(
                    "the node has lost commands that it had answered, as a loss of power can do without sync",
                    GoodbyeReason.HISTORY_UNAVAILABLE);
            return;
        }
        if (numbered && welcome.lastNumber() > requests.offered()) {
            failAsReplaced();
            return;
        }
        supervisor.onLoggedOn();
        account = welcome.account();
        if (credentials.signer() != null) {
            credentials.signer().onWelcome(welcome.scope());
        }
        position = welcome.position();
        if (!numbered) {
            requests.startAfter(welcome.lastNumber());
        }
    }

    PendingRequests.Sender restartOn(FramedConnection framed, SessionWriter writer, int nodeVersion) {
        if (credentials.hasKey()) {
            writer.nextRequest(requests.answered() + 1);
        }
        subscriptions.onConnected(writer);
        pastReports.onConnected();
        numbered = true;
        return requests.restartOn(framed, nodeVersion);
    }

    void onCaughtUp() {
        listener.onConnected();
    }

    void advanceTo(long sequence) {
        position = Math.max(position, sequence);
    }

    void onReports(long sequence, long number, MessageBuffer reports) {
        if (number != 0 && numbered) {
            if (number != requests.answered() + 1 || unanswered() == 0) {
                failAsReplaced();
                return;
            }
            requests.onAnswer();
            lastAnsweredCommand = sequence == 0 ? lastAnsweredCommand : number;
            supervisor.onNodeKeepingUp();
        }
        advanceTo(sequence);
        deliverOrFail(sequence, number, reports, null);
    }

    /** Answers the request that has just been skipped, and tells the node the number of the one after it. */
    void onUnsupported(String why, SessionWriter node) {
        node.nextRequest(requests.answered() + 1);
        deliverOrFail(0, requests.answered(), RequestTranslator.refusal(why), why);
    }

    private void deliverOrFail(long sequence, long number, MessageBuffer reports, @Nullable String whyNotSent) {
        try {
            delivery.deliver(sequence, number, reports, whyNotSent);
        } catch (RuntimeException | Error e) {
            // The rest of the group cannot be delivered once and only once.
            failure = new SessionException("the session's listener threw " + e, null);
            close();
            throw e;
        }
    }

    void onMarketData(MarketDataEndDecoder end, MessageBuffer events) {
        if (unanswered() == 0) {
            supervisor.onNodeKeepingUp();
        }
        subscriptions.onMarketData(end, events);
    }

    private void requireAbleToSend() {
        if (failure != null) {
            throw failure;
        }
        if (closed || !credentials.hasKey()) {
            throw new IllegalStateException(closed ? "the session is closed" : "a session with no key cannot send");
        }
    }

    /** For a node that cannot tell. It sends no logout, which would end the stream for the other program too. */
    private void failAsReplaced() {
        supervisor.abandon();
        fail("another program is using this session's stream", GoodbyeReason.REPLACED);
    }

    void fail(String why, @Nullable GoodbyeReason reason) {
        SessionException exception = new SessionException(why, reason);
        failure = exception;
        closed = true;
        supervisor.logOut();
        listener.onFailed(exception);
    }

    /** @param why null if the listener need not be told */
    void onDisconnected(@Nullable String why, boolean wasLive) {
        subscriptions.onDisconnected();
        if (credentials.signer() != null) {
            credentials.signer().onDisconnected(why);
        }
        if (wasLive && !closed && why != null) {
            listener.onDisconnected(why);
        }
    }
}
