package io.uncross.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.client.ConnectionState.ConnectionStatus;
import io.uncross.protocol.sbe.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The half of a {@link Client} that lives on the polling thread: it sends queued calls, and completes their futures. */
final class AsyncSession implements UnsentRequestListener {
    private static final int MAX_QUEUED_CALLS = 1 << 20;
    private static final int CALLS_PER_POLL = 256;
    private static final long CLOSING_NANOS = TimeUnit.SECONDS.toNanos(5);

    /**
     * One use of the client.
     *
     * @param send returns false to be tried again
     * @param read makes the result of the answer; null for a call that sends no request, and completes its own future
     */
    record Call<T>(
            Predicate<CommandSession> send,
            @Nullable BiFunction<ResultDecoder, Answer, T> read,
            CompletableFuture<T> result) {
        void complete(ResultDecoder results, Answer answer) {
            try {
                result.complete(Objects.requireNonNull(read).apply(results, answer));
            } catch (RuntimeException e) {
                result.completeExceptionally(e);
            }
        }
    }

    private final CompletableFuture<String> connected = new InterruptibleFuture<>();
    private final CompletableFuture<Throwable> ended = new CompletableFuture<>();
    private final SessionOptions options;
    private final AccountListeners listeners;
    private final BlockingQueue<Call<?>> queued = new LinkedBlockingQueue<>(MAX_QUEUED_CALLS);
    private final ArrayDeque<Call<?>> sent = new ArrayDeque<>();
    private final List<CompletableFuture<?>> selfCompleting = new ArrayList<>();
    private final ByteArrayOutputStream json = new ByteArrayOutputStream();
    private final List<DirectBuffer> events = new ArrayList<>();
    private @Nullable CommandSession session;
    private @Nullable ReportDecoder reports;

    private volatile boolean closing;
    private volatile long closeByNanos;

    AsyncSession(SessionOptions options, AccountListeners listeners) {
        this.listeners = listeners;
        this.options = options;
    }

    /** The name of the key's account, once the session is ready; empty for a session with no key. */
    CompletableFuture<String> connected() {
        return connected;
    }

    /** Completes when nothing more will happen, with the reason. */
    CompletableFuture<Throwable> ended() {
        return ended;
    }

    /** From any thread. */
    <T> CompletableFuture<T> submit(Call<T> call) {
        if (closing || !queued.offer(call)) {
            call.result.completeExceptionally(new IllegalStateException(
                    closing ? "the client is closed" : "more than " + MAX_QUEUED_CALLS + " calls wait to be sent"));
        } else if (ended.isDone()) {
            failQueued(ended.join());
        }
        return call.result;
    }

    /** From any thread. Calls that are under way get a few seconds to be answered. */
    void close() {
        closeByNanos = System.nanoTime() + CLOSING_NANOS;
        closing = true;
    }

    void open(Connector connector) {
        session = new CommandSession(connector, options, json, this);
        reports = new ReportDecoder(session.directory());
    }

    int poll() {
        CommandSession open = session();
        if (open.isReady() && !connected.isDone()) {
            connected.complete(open.directory().accountName(open.session().account()));
        }
        int count = 0;
        while (count < CALLS_PER_POLL && !ended.isDone() && sendNext(open)) {
            count++;
        }
        return count;
    }

    boolean isDone() {
        boolean idle = queued.isEmpty() && sent.isEmpty();
        return ended.isDone() || (closing && (idle || System.nanoTime() - closeByNanos > 0));
    }

    /** Ends the session, and fails every call that has no answer. Only the first reason counts. */
    void abandon(Throwable why) {
        if (session != null) {
            session.close();
        }
        boolean first = ended.complete(why);
        connected.completeExceptionally(why);
        sent.forEach(call -> call.result.completeExceptionally(why));
        sent.clear();
        selfCompleting.forEach(result -> result.completeExceptionally(why));
        failQueued(ended.join());
        if (first) {
            listeners.onConnection(new ConnectionState(
                    closing ? ConnectionStatus.CLOSED : ConnectionStatus.FAILED, String.valueOf(why.getMessage())));
        }
    }

    @Override
    public void onConnected() {
        listeners.onConnection(new ConnectionState(ConnectionStatus.CONNECTED, ""));
        if (session().session().account() == Session.NO_ACCOUNT) {
            connected.complete("");
        }
    }

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        if (request != 0) {
            byte[] copy = new byte[length];
            buffer.getBytes(offset, copy);
            events.add(new UnsafeBuffer(copy));
        }
        // The rows of a query look like events, but nothing has happened.
        if (listeners.wantsReports() && session().session().isDeliveringCommand()) {
            reports().add(buffer, offset);
        }
    }

    @Override
    public void onReportsEnd(long position) {
        reports().finish(position).ifPresent(listeners::onReport);
    }

    @Override
    public void onDisconnected(String why) {
        listeners.onConnection(new ConnectionState(ConnectionStatus.RECONNECTING, why));
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        Answer answer = takeAnswer(error);
        sent.remove().complete(new ResultDecoder(session().directory()), answer);
    }

    @Override
    public void onNotSent(long request, ErrorCode error, String why) {
        takeAnswer(error);
        sent.remove().result.completeExceptionally(new RefusalException(error, why));
    }

    @Override
    public void onFailed(SessionException failure) {
        abandon(failure);
    }

    /** Gives the answer that has been gathered, and starts the next. */
    private Answer takeAnswer(ErrorCode error) {
        session().flush();
        Answer answer = new Answer(error, json.toString(UTF_8).strip(), List.copyOf(events));
        json.reset();
        events.clear();
        return answer;
    }

    private boolean sendNext(CommandSession open) {
        Call<?> call = queued.peek();
        if (call == null || (call.read != null && !open.isReady())) {
            return false;
        }
        if (call.read != null) {
            sent.add(call); // Before it is sent: one that is too large is answered at once.
        } else {
            selfCompleting.removeIf(CompletableFuture::isDone);
            selfCompleting.add(call.result);
        }
        try {
            if (!call.send.test(open)) {
                sent.removeLastOccurrence(call);
                return false;
            }
        } catch (RuntimeException e) {
            sent.removeLastOccurrence(call);
            call.result.completeExceptionally(e);
        }
        queued.remove();
        return true;
    }

    private void failQueued(Throwable why) {
        for (Call<?> call = queued.poll(); call != null; call = queued.poll()) {
            call.result.completeExceptionally(why);
        }
    }

    private ReportDecoder reports() {
        return Objects.requireNonNull(reports);
    }

    private CommandSession session() {
        return Objects.requireNonNull(session);
    }
}
