package io.uncross.engine.pipeline;

import io.uncross.engine.pipeline.InputBatch.Kind;
import io.uncross.protocol.Templates;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The writing end of the input ring. It gathers inputs in a slot until that is full or the duty cycle ends. */
final class InputRing {
    private static final int LONG_BUFFERS = 32;

    /** An input and its envelope. */
    private static final int LONG_BUFFER_LENGTH = Templates.MAX_COMMAND_LENGTH + 1024;

    private final BatchRing<InputBatch> ring;

    /** An input that is longer than a slot gets one to itself, which borrows the next of these. */
    private final byte[][] longBuffers = new byte[LONG_BUFFERS][0];

    private final long[] borrowingSlots = new long[LONG_BUFFERS];
    private int nextLongBuffer;
    private @Nullable InputBatch open;

    private long sequence;

    InputRing(BatchRing<InputBatch> ring, long sequence) {
        this.ring = ring;
        Arrays.fill(borrowingSlots, -1);
        this.sequence = sequence;
    }

    /** False if the ring is full. */
    boolean add(Kind kind, long tag, DirectBuffer buffer, int offset, int length) {
        InputBatch batch = open;
        if (batch == null || !batch.hasRoomFor(kind, length)) {
            publish();
            boolean isLong = InputBatch.PREFIX + length > InputBatch.CAPACITY;
            boolean lacksLongBuffer = isLong && borrowingSlots[nextLongBuffer] > ring.slowestReader();
            batch = lacksLongBuffer ? null : ring.acquire();
            if (batch == null) {
                return false;
            }
            batch.reset(kind, sequence);
            if (isLong) {
                batch.buffer.wrap(borrowLongBuffer(InputBatch.PREFIX + length));
            }
            open = batch;
        }
        batch.add(tag, buffer, offset, length);
        sequence = batch.lastSequence;
        return true;
    }

    int publish() {
        if (open == null) {
            return 0;
        }
        ring.publish(open);
        open = null;
        return 1;
    }

    long publishedSlot() {
        return ring.cursor();
    }

    /** Of the last command added. */
    long sequence() {
        return sequence;
    }

    private byte[] borrowLongBuffer(int length) {
        int index = nextLongBuffer;
        nextLongBuffer = (index + 1) % LONG_BUFFERS;
        borrowingSlots[index] = ring.cursor() + 1;
        if (longBuffers[index].length < length) {
            longBuffers[index] = new byte[Math.max(length, LONG_BUFFER_LENGTH)];
        }
        return longBuffers[index];
    }
}
