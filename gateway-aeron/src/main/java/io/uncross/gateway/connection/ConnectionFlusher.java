package io.uncross.gateway.connection;

import java.util.List;

/**
 * Hands what waits on all connections to Aeron. Long answers share one allowance and take turns at it, so that a duty cycle
 * stays short however many clients read, and a trader's answer is not held up by them.
 */
public final class ConnectionFlusher {
    private static final int LONG_ANSWER_BYTES_PER_CALL = 128 * 1024;

    private int nextTurn;

    /** Returns the amount of work done. */
    public int flush(List<ClientConnection> connections) {
        int count = connections.size();
        long fed = 0;
        for (int asked = 0; asked < count && fed < LONG_ANSWER_BYTES_PER_CALL; asked++) {
            nextTurn = nextTurn < count ? nextTurn : 0;
            fed += connections.get(nextTurn++).feedLink();
        }
        int work = fed > 0 ? 1 : 0;
        for (int i = 0; i < count; i++) {
            work += connections.get(i).link().flush();
        }
        return work;
    }
}
