package io.uncross.engine.pipeline;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Disruptor ring whose slots borrow their batches. The writer always gets the batch that its readers finished last,
 * which is still in the processor's cache. All batches are allocated at the start, but only those in use take room in that cache.
 *
 * <p>One thread writes at a time.
 */
final class BatchRing<B> {
    private static final class Slot<B> {
        @Nullable
        B batch;
    }

    private final RingBuffer<Slot<B>> ring;
    private final ArrayDeque<B> spare;
    private long reclaimed = -1;

    BatchRing(int slots, Supplier<B> batches) {
        // The engine may change threads, which a ring for a single producer forbids.
        // The readers poll, so nobody asks the strategy to wait, and this one signals nobody.
        ring = RingBuffer.createMultiProducer(Slot::new, slots, new BusySpinWaitStrategy());
        spare = new ArrayDeque<>(Stream.generate(batches).limit(slots).toList());
    }

    /** The reader sets its sequence to the last slot that it is done with. */
    void addReader(Sequence done) {
        ring.addGatingSequences(done);
    }

    /** A batch to fill and publish, or null if the ring is full. */
    @Nullable
    B acquire() {
        long done = slowestReader();
        while (reclaimed < done) {
            spare.push(get(++reclaimed));
        }
        return spare.poll();
    }

    /** The slot is claimed only once it is filled, so that the cursor is how far a reader may go. */
    void publish(B batch) {
        ring.get(cursor() + 1).batch = batch;
        ring.publish(ring.next());
    }

    /** The last slot that was published. */
    long cursor() {
        return ring.getCursor();
    }

    long slowestReader() {
        return ring.getMinimumGatingSequence();
    }

    B get(long slot) {
        return Objects.requireNonNull(ring.get(slot).batch);
    }

    /** The share of the slots that are in use, from 0 to 1. */
    double fill() {
        long slowest = slowestReader();
        return Math.min(1, (double) (cursor() - slowest) / ring.getBufferSize());
    }
}
