package io.uncross.client;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A client's listeners to its account and its connection. The client's thread tells it, and it calls them on a thread of their own. */
final class AccountListeners implements Executor {
    private static final int MAX_QUEUED_CALLBACKS = 1 << 20;

    /** Past reports are fetched only while fewer callbacks than this wait. */
    private static final int FEW_CALLBACKS = 1024;

    private final ThreadPoolExecutor thread =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_QUEUED_CALLBACKS));
    private final Map<Class<? extends AccountEvent>, Consumer<AccountEvent>> byKind = new ConcurrentHashMap<>();

    /** It runs on the client's thread. */
    private final AtomicReference<@Nullable Consumer<Report>> reportHandler = new AtomicReference<>();

    private ConnectionState connection =
            new ConnectionState(ConnectionState.ConnectionStatus.RECONNECTING, "not yet connected");
    private @Nullable Consumer<ConnectionState> connectionListener;

    @Override
    public void execute(Runnable callback) {
        thread.execute(callback);
    }

    <T extends AccountEvent> void set(Class<T> kind, Consumer<T> listener) {
        requireNonNull(listener);
        byKind.put(kind, event -> listener.accept(kind.cast(event)));
    }

    void setReportHandler(Consumer<Report> handler) {
        reportHandler.set(handler);
    }

    /** Does nothing if another has taken its place. */
    void removeReportHandler(Consumer<Report> handler) {
        reportHandler.compareAndSet(handler, null);
    }

    synchronized void setConnectionListener(Consumer<ConnectionState> listener) {
        connectionListener = requireNonNull(listener);
        onConnection(connection);
    }

    /** Gives a consumer that passes what it gets to the listener, on the listeners' thread. */
    <T> Consumer<T> queueFor(Consumer<T> listener) {
        requireNonNull(listener);
        return value -> execute(() -> listener.accept(value));
    }

    /** Whether anybody listens to the account, so that its events are worth decoding. */
    boolean wantsReports() {
        return reportHandler.get() != null || !byKind.isEmpty();
    }

    boolean hasRoom() {
        return thread.getQueue().size() < FEW_CALLBACKS;
    }

    void onReport(Report report) {
        for (AccountEvent event : report.events()) {
            Consumer<AccountEvent> listener = byKind.get(event.getClass());
            if (listener != null) {
                execute(() -> listener.accept(event));
            }
        }
        Consumer<Report> handler = reportHandler.get();
        if (handler != null) {
            handler.accept(report);
        }
    }

    synchronized void onConnection(ConnectionState state) {
        connection = state;
        if (connectionListener != null) {
            queueFor(connectionListener).accept(state);
        }
    }
}
