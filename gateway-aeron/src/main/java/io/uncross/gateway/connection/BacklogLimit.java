package io.uncross.gateway.connection;

import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.metrics.MetricSource;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.protocol.Templates;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.agrona.collections.Long2LongHashMap;

/**
 * Bounds the memory that all connections hold together: what waits to be sent, and long messages that are half read. The
 * connection with the most does not count, so that an answer of any size can arrive. Past the limit, the account with the
 * most loses its largest connection, whose client resumes with nothing lost. The watchers count as one account, and
 * the operator's sessions, which must be able to act when it matters, not at all.
 */
public final class BacklogLimit implements MetricSource {
    /** An answer or a snapshot that is longer waits for room. */
    public static final int LARGE_ANSWER_BYTES = 64 * 1024;

    private static final int BYTES_BETWEEN_COUNTS = 256 * 1024;

    private final List<ClientConnection> connections;
    private final long limit;
    private final long patienceNanos;
    private final LimitCounter reached;
    private final Long2LongHashMap byAccount = new Long2LongHashMap(-1);
    private long bytesSinceCount;
    private long largest;
    private volatile long total;

    /** When a large answer first found no room, or -1 if one has found it since. */
    private long blockedSinceNanos = -1;

    public BacklogLimit(List<ClientConnection> connections, GatewayLimits limits, GatewayCounters counters) {
        this.connections = connections;
        limit = limits.totalBacklog();
        patienceNanos = limits.silenceNanos();
        reached = counters.limit("total_backlog");
    }

    /** Counts what the connections hold, and cuts off as many as it takes. */
    public void enforce() {
        for (count(); total - largest > limit; count()) {
            cutOff(heaviestConnection());
        }
    }

    /** Whether the account has left little unread, as of the last count. */
    public boolean isWithinShare(int account) {
        return account == ClientConnection.NO_ACCOUNT || byAccount.get(account) < limit / 8;
    }

    /**
     * Whether a large answer may be made for the account now. A slow reader cannot keep others waiting for ever: when they
     * have waited for as long as a client may be silent, it is cut off.
     */
    public boolean admitLargeAnswer(int account, long nowNanos) {
        if (total < limit / (account == ClientConnection.NO_ACCOUNT ? 4 : 2)) {
            blockedSinceNanos = -1;
            return true;
        }
        if (blockedSinceNanos < 0) {
            blockedSinceNanos = nowNanos;
        } else if (nowNanos - blockedSinceNanos > patienceNanos) {
            blockedSinceNanos = -1;
            cutOff(heaviestConnection());
            count();
        }
        return false;
    }

    @Override
    public void addTo(NodeMetrics metrics) {
        metrics.gauge(
                "answer_bytes",
                "The memory that answers, reports and market data take while they wait to be sent.",
                total);
    }

    void onQueued(long length) {
        bytesSinceCount += length;
        if (bytesSinceCount >= BYTES_BETWEEN_COUNTS) {
            enforce();
        }
    }

    private void count() {
        long sum = 0;
        bytesSinceCount = 0;
        largest = 0;
        byAccount.clear();
        for (int i = 0; i < connections.size(); i++) {
            ClientConnection connection = connections.get(i);
            long bytes = connection.account() == Templates.OPERATOR ? 0 : connection.bufferedBytes();
            if (bytes > 0) {
                sum += bytes;
                largest = Math.max(largest, bytes);
                byAccount.put(connection.account(), Math.max(0, byAccount.get(connection.account())) + bytes);
            }
        }
        total = sum;
        if (sum < limit / 4) {
            blockedSinceNanos = -1;
        }
    }

    private ClientConnection heaviestConnection() {
        return Collections.max(
                connections,
                Comparator.<ClientConnection>comparingLong(connection -> byAccount.get(connection.account()))
                        .thenComparingLong(ClientConnection::bufferedBytes));
    }

    private void cutOff(ClientConnection connection) {
        reached.onReachedBy(connection);
        connection.abort();
    }
}
