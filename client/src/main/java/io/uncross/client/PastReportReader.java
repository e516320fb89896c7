package io.uncross.client;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes past reports for a client's listener. The future completes when that listener has had the last of them.
 * Once it has failed, the listener gets no more. */
final class PastReportReader implements PastReportListener {
    private final ReportDecoder decoder;
    private final AccountListeners listeners;
    private final Consumer<Report> queue;
    private final CompletableFuture<Long> done;
    private @Nullable ReportJoin<Report> join;
    private @Nullable Consumer<Report> liveHandler;

    PastReportReader(
            Directory directory, AccountListeners listeners, Consumer<Report> listener, CompletableFuture<Long> done) {
        decoder = new ReportDecoder(directory);
        this.listeners = listeners;
        queue = listeners.queueFor(report -> {
            if (done.isCompletedExceptionally()) {
                return;
            }
            try {
                listener.accept(report);
            } catch (RuntimeException e) {
                // The program must not take its past for complete.
                done.completeExceptionally(e);
                throw e;
            }
        });
        this.done = done;
    }

    /** Makes its listener that of the live reports too, which it gets after the past ones. */
    void thenLive() {
        ReportJoin<Report> live = new ReportJoin<>(queue);
        liveHandler = report -> live.onLive(report.position(), report);
        listeners.setReportHandler(liveHandler);
        join = live;
    }

    @Override
    public void onReport(DirectBuffer buffer, int offset, int length) {
        decoder.add(buffer, offset);
    }

    @Override
    public void onReportsEnd(long position) {
        decoder.finish(position).ifPresent(queue);
    }

    @Override
    public boolean hasRoom() {
        return listeners.hasRoom();
    }

    @Override
    public void onComplete(long position) {
        if (join != null) {
            join.onPastComplete(position);
        }
        listeners.execute(() -> done.complete(position));
    }

    @Override
    public void onFailed(UncrossException failure) {
        if (liveHandler != null) {
            listeners.removeReportHandler(liveHandler);
        }
        done.completeExceptionally(failure);
    }
}
