package io.uncross.web.routes;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.replay.history.HistoryPage;
import io.uncross.replay.history.HistoryReader;
import io.uncross.replay.history.PageQuery;
import io.uncross.web.history.HistoryService;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.json.ApiException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Answers requests from the history database, if the gateway keeps one. */
public final class HistoryPages {
    /** A read of one page, which runs on another thread. */
    interface PageRead {
        HistoryPage<? extends Record> from(HistoryReader reader, PageQuery query);
    }

    private record RenderedPage(List<ObjectNode> rows, long next, boolean behind) {}

    private final @Nullable HistoryService history;
    private final Executor gatewayThread;

    public HistoryPages(@Nullable HistoryService history, Executor gatewayThread) {
        this.history = history;
        this.gatewayThread = gatewayThread;
    }

    boolean exist() {
        return history != null;
    }

    /** Waits a moment for the database to reach a sequence of the journal, so that a caller finds what it has been told of. */
    CompletableFuture<HttpReply> reply(HttpCall call, String name, long sequence, PageRead read) {
        if (history == null) {
            throw new ApiException(
                    HTTP_NOT_FOUND, "no_history", "this gateway keeps no history, since it was started without --data");
        }
        PageQuery query = Pages.query(call);
        return history.read(call.address(), sequence, reader -> {
                    boolean behind = reader.position().sequence() < sequence;
                    return render(read.from(reader, query), behind);
                })
                .handleAsync(
                        (page, failure) -> {
                            if (failure != null) {
                                throw ApiException.of(failure);
                            }
                            ObjectNode json =
                                    Pages.page(call, name, page.rows, page.next == 0 ? null : Long.toString(page.next));
                            return HttpReply.json(page.behind ? json.put("behind", true) : json);
                        },
                        gatewayThread);
    }

    private static RenderedPage render(HistoryPage<? extends Record> page, boolean behind) {
        return new RenderedPage(page.rows().stream().map(HistoryRows::json).toList(), page.next(), behind);
    }
}
