package io.uncross.client;

import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ReportsStatus;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import java.util.ArrayDeque;

/** A session's requests for past reports, which run one after another. Each goes on from its last report after a reconnection. */
final class PastReportRequests {
    private static final int FIRST_SCHEMA = 1;

    private record PastRequest(Since since, PastReportListener listener) {}

    private final ArrayDeque<PastRequest> requests = new ArrayDeque<>();

    /** The last position that the first request has been given. */
    private long reached;

    private boolean awaitsPage;

    void add(Since since, PastReportListener listener) {
        requests.add(new PastRequest(since, listener));
    }

    void onConnected() {
        awaitsPage = false;
    }

    /** Asks for the next page if one is due. */
    void send(SessionWriter node, int nodeVersion) {
        PastRequest first = requests.peek();
        if (first == null || awaitsPage || !first.listener.hasRoom()) {
            return;
        }
        if (nodeVersion < FIRST_SCHEMA) {
            finish().onFailed(new RefusalException(
                    ErrorCode.INVALID_COMMAND,
                    "the node lacks past reports: it has schema version " + nodeVersion + ", and they need "
                            + FIRST_SCHEMA));
            return;
        }
        node.reportsSince(Math.max(reached, first.since.position()), first.since.time());
        awaitsPage = true;
    }

    void onReports(long position, MessageBuffer events) {
        PastReportListener listener = requests.element().listener;
        reached = position;
        for (int at = events.first(); events.has(at); at = events.next(at)) {
            listener.onReport(events.buffer(), at, events.length(at));
        }
        listener.onReportsEnd(position);
    }

    void onPageEnd(ReportsStatus status, long position) {
        awaitsPage = false;
        switch (status) {
            case MORE -> reached = position;
            case COMPLETE -> finish().onComplete(position);
            default -> finish().onFailed(new ReportsUnavailableException(status, position));
        }
    }

    private PastReportListener finish() {
        reached = 0;
        return requests.remove().listener;
    }
}
