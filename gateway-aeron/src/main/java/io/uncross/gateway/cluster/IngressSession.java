package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Publication;
import io.aeron.cluster.client.AeronCluster;
import io.uncross.engine.pipeline.BlockClock;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/**
 * A leader's session with its own consensus module, which gathers inputs into entries of the log. It never reads the
 * session's events, so Aeron drops whatever it sends after its term, and what does reach the log has no gaps.
 */
final class IngressSession implements BlockClock.CommandTarget, AutoCloseable {
    private static final int BATCH_BYTES = 32 * 1024;

    /** Keeps the session open, and lets each member tell an idle cluster from a lost one. */
    private static final long HEARTBEAT_NANOS = MILLISECONDS.toNanos(250);

    private final AeronCluster session;
    private final ExpandableArrayBuffer batch = new ExpandableArrayBuffer(BATCH_BYTES);
    private int length;
    private long heartbeatNanos = System.nanoTime();
    private boolean broken;

    IngressSession(AeronCluster session) {
        this.session = session;
    }

    long sessionId() {
        return session.clusterSessionId();
    }

    boolean isValidFor(long term) {
        return !broken && session.leadershipTermId() == term;
    }

    /** False if there is no room now. An input that is longer than a batch gets one to itself. */
    boolean add(DirectBuffer input, int offset, int inputLength) {
        if (length > 0 && length + LogEntry.PREFIX + inputLength > BATCH_BYTES && !send()) {
            return false;
        }
        length = LogEntry.put(batch, length, input, offset, inputLength);
        return true;
    }

    @Override
    public boolean add(DirectBuffer command) {
        return add(command, 0, command.capacity());
    }

    /** The clock is asked once the gateway has offered all that it has. */
    @Override
    public boolean isDrained() {
        return true;
    }

    /** Sends what it has gathered, or else a heartbeat if that is due. */
    int flush(long nowNanos) {
        if ((length == 0 && nowNanos - heartbeatNanos < 0) || !send()) {
            return 0;
        }
        heartbeatNanos = nowNanos + HEARTBEAT_NANOS;
        return 1;
    }

    @Override
    public void close() {
        session.close();
    }

    private boolean send() {
        long result = session.offer(batch, 0, length);
        if (result > 0) {
            length = 0;
        } else if (result != Publication.BACK_PRESSURED && result != Publication.ADMIN_ACTION) {
            broken = true;
        }
        return result > 0;
    }
}
