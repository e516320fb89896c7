package io.uncross.engine.pipeline;

import java.nio.ByteOrder;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A slot of the input ring: inputs of one kind, each after its length, just as the journal stores commands. */
final class InputBatch {
    enum Kind {
        COMMANDS,
        QUERIES,
        /** Block boundaries that were offered while the clock sets them. */
        REFUSED
    }

    static final int PREFIX = Integer.BYTES;

    static final int CAPACITY = 16 * 1024;
    private static final int MAX_INPUTS = 256;

    /** The last byte takes the result of {@link #prefetch()}, so that the compiler keeps its reads. */
    private final byte[] own = new byte[CAPACITY + 1];

    final UnsafeBuffer buffer = new UnsafeBuffer(own);
    final long[] tags = new long[MAX_INPUTS];
    Kind kind = Kind.COMMANDS;
    int count;
    int length;

    /** Of the last command in this batch, or else before it. */
    long lastSequence;

    void reset(Kind kind, long lastSequence) {
        buffer.wrap(own);
        this.kind = kind;
        this.lastSequence = lastSequence;
        count = 0;
        length = 0;
    }

    boolean hasRoomFor(Kind inputKind, int inputLength) {
        return inputKind == kind && count < MAX_INPUTS && length + PREFIX + inputLength <= CAPACITY;
    }

    void add(long tag, DirectBuffer input, int offset, int inputLength) {
        buffer.putInt(length, inputLength, ByteOrder.LITTLE_ENDIAN);
        buffer.putBytes(length + PREFIX, input, offset, inputLength);
        length += PREFIX + inputLength;
        tags[count++] = tag;
        if (kind == Kind.COMMANDS) {
            lastSequence++;
        }
    }

    /**
     * Reads a byte of each cache line. The processor then fetches them from the writer's core side by side, where going from
     * one input to the next would wait for each in turn.
     */
    void prefetch() {
        int sum = 0;
        for (int at = 0; at < Math.min(length, CAPACITY); at += BitUtil.CACHE_LINE_LENGTH) {
            sum += own[at];
        }
        own[CAPACITY] = (byte) sum;
    }

    int lengthAt(int frame) {
        return buffer.getInt(frame, ByteOrder.LITTLE_ENDIAN);
    }

    long sequenceOf(int index) {
        return kind == Kind.COMMANDS ? lastSequence - count + 1 + index : lastSequence;
    }
}
