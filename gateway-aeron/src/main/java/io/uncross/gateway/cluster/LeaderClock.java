package io.uncross.gateway.cluster;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The block clock of one lead. It writes begin_block and end_block into the log among the other commands, so no other
 * member's clock has a say. It carries on with the block and the time that the last leader left.
 */
final class LeaderClock {
    private static final long IDLE_BLOCK_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private final Ingress ingress;
    private final long intervalNanos;
    private final UnsafeBuffer begin = new UnsafeBuffer(new byte[HEADER + BeginBlockEncoder.BLOCK_LENGTH]);
    private final UnsafeBuffer end = new UnsafeBuffer(new byte[HEADER + EndBlockEncoder.BLOCK_LENGTH]);
    private final BeginBlockEncoder beginBlock =
            new BeginBlockEncoder().wrapAndApplyHeader(begin, 0, new MessageHeaderEncoder());
    private boolean open;
    private long time;
    private long openedNanos = System.nanoTime();

    /** The replica has applied the whole log, and is at rest. */
    LeaderClock(Ingress ingress, Duration interval, Replica replica) {
        this.ingress = ingress;
        intervalNanos = interval.toNanos();
        open = replica.blockOpen();
        time = replica.time();
        beginBlock.sender(Templates.OPERATOR);
        new EndBlockEncoder()
                .wrapAndApplyHeader(end, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR);
    }

    /** False if there is no room now. */
    boolean ensureOpen() {
        if (!open) {
            time = Math.max(
                    time, Math.min(TimeUnit.MILLISECONDS.toSeconds(System.currentTimeMillis()), Templates.MAX_TIME));
            beginBlock.time(time);
            open = ingress.add(begin, 0, begin.capacity());
            openedNanos = System.nanoTime();
        }
        return open;
    }

    /** False if there is no room now. */
    boolean ensureEnded() {
        open = open && !ingress.add(end, 0, end.capacity());
        return !open;
    }

    /** Runs once the gateway has offered all that it has, which is when a block with no interval ends. */
    void poll() {
        long age = System.nanoTime() - openedNanos;
        if (open ? age >= intervalNanos : age >= IDLE_BLOCK_NANOS && ensureOpen()) {
            ensureEnded();
        }
    }
}
