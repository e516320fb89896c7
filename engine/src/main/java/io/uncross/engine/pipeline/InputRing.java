package io.uncross.engine.pipeline;

import com.lmax.disruptor.RingBuffer;
import io.uncross.engine.pipeline.InputBatch.Kind;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The writing end of the input ring. It gathers inputs in a slot until that is full or the duty cycle ends. */
final class InputRing {
    private final RingBuffer<InputBatch> ring;
    private @Nullable InputBatch open;
    private long slot = -1;
    private long sequence;

    InputRing(RingBuffer<InputBatch> ring, long sequence) {
        this.ring = ring;
        this.sequence = sequence;
    }

    /** False if the ring is full. */
    boolean add(Kind kind, long tag, DirectBuffer buffer, int offset, int length) {
        InputBatch batch = open;
        if (batch == null || !batch.hasRoomFor(kind, length)) {
            publish();
            if (!ring.hasAvailableCapacity(1)) {
                return false;
            }
            slot = ring.next();
            batch = ring.get(slot);
            batch.reset(kind, sequence);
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
        open = null;
        ring.publish(slot);
        return 1;
    }

    long publishedSlot() {
        return ring.getCursor();
    }

    /** Of the last command added. */
    long sequence() {
        return sequence;
    }
}
