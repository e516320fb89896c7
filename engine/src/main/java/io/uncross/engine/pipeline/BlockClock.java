package io.uncross.engine.pipeline;

import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationEncoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RefusedEncoder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochClock;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Opens a block before a command and ends it on time, by commands of the operator, so that a replay needs no clock.
 * Lengths of time come from the monotonic clock. The wall clock only dates a block, and never back.
 */
public final class BlockClock {
    /** Where the clock's commands go, among the others. */
    public interface CommandTarget {
        /** False if there is no room now. */
        boolean add(DirectBuffer command);

        /** Whether no command waits, which is when a block with no interval ends. */
        boolean isDrained();
    }

    /** Funding, expiries and redemptions fall due in whole seconds, with or without trading. */
    private static final long IDLE_BLOCK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** With no interval, a ring that is never empty still gets its auctions. */
    private static final long LONGEST_BUSY_BLOCK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final byte[] REFUSAL = encodeRefusal();

    private final CommandTarget target;
    private final long intervalNanos;
    private final EpochClock wallClock;
    private final UnsafeBuffer begin = new UnsafeBuffer(new byte[HEADER + BeginBlockEncoder.BLOCK_LENGTH]);
    private final UnsafeBuffer end = new UnsafeBuffer(new byte[HEADER + EndBlockEncoder.BLOCK_LENGTH]);
    private final BeginBlockEncoder beginBlock = new BeginBlockEncoder();
    private boolean open;
    private long time;
    private long openedNanos = System.nanoTime();

    /** Carries on with the block and the time of a replica that is at rest. */
    public BlockClock(CommandTarget target, Duration interval, EpochClock wallClock, Replica replica) {
        this.target = target;
        this.intervalNanos = interval.toNanos();
        this.wallClock = wallClock;
        open = replica.blockOpen();
        time = replica.time();
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        beginBlock.wrapAndApplyHeader(begin, 0, header).sender(Templates.OPERATOR);
        new EndBlockEncoder().wrapAndApplyHeader(end, 0, header).sender(Templates.OPERATOR);
    }

    /** Whether the command is one that only the clock may send. */
    static boolean isBoundary(DirectBuffer buffer, int offset) {
        int template = Templates.templateId(buffer, offset);
        return template == BeginBlockEncoder.TEMPLATE_ID || template == EndBlockEncoder.TEMPLATE_ID;
    }

    /** Answers someone else's begin_block or end_block. */
    static void refuse(EventSink sink) {
        int explanation = sink.claim(EventSink.REQUESTER, REFUSAL.length);
        System.arraycopy(REFUSAL, 0, sink.bytes(), explanation, REFUSAL.length);
        int refused = sink.claim(EventSink.REQUESTER, HEADER + RefusedEncoder.BLOCK_LENGTH);
        new RefusedEncoder()
                .wrapAndApplyHeader(new UnsafeBuffer(sink.bytes()), refused, new MessageHeaderEncoder())
                .error(ErrorCode.INVALID_COMMAND);
    }

    /** False if the ring is full. */
    public boolean ensureOpen() {
        if (!open) {
            long now = Math.min(TimeUnit.MILLISECONDS.toSeconds(wallClock.time()), Templates.MAX_TIME);
            time = Math.max(time, now);
            beginBlock.time(time);
            open = target.add(begin);
            openedNanos = System.nanoTime();
        }
        return open;
    }

    /** False if the ring is full. */
    public boolean ensureEnded() {
        if (open) {
            open = !target.add(end);
        }
        return !open;
    }

    public void poll() {
        long age = System.nanoTime() - openedNanos;
        if (open ? isDue(age) : age >= IDLE_BLOCK_NANOS && ensureOpen()) {
            ensureEnded();
        }
    }

    /** How long {@link #poll} can be put off, unless a command comes or is applied. */
    long nanosUntilDue() {
        long age = System.nanoTime() - openedNanos;
        return (open ? intervalNanos : IDLE_BLOCK_NANOS) - age;
    }

    private boolean isDue(long age) {
        if (intervalNanos > 0) {
            return age >= intervalNanos;
        }
        return target.isDrained() || age >= LONGEST_BUSY_BLOCK_NANOS;
    }

    private static byte[] encodeRefusal() {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[EventSink.MAX_EVENT_LENGTH]);
        ExplanationEncoder explanation = new ExplanationEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .list(ItemList.NONE)
                .index(0);
        Decimals.putAbsent(explanation.bound());
        explanation.field("op").rule("is left to the node's clock, unless the block interval is manual");
        byte[] bytes = new byte[HEADER + explanation.encodedLength()];
        buffer.getBytes(0, bytes);
        return bytes;
    }
}
