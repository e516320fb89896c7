package io.uncross.engine.pipeline;

import io.uncross.protocol.idle.BlockingIdleStrategy;
import io.uncross.protocol.idle.Waiter;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.BitUtil;
import org.agrona.concurrent.EpochClock;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SystemEpochClock;
import org.jspecify.annotations.Nullable;

/** How a pipeline runs. No setting changes what a given sequence of commands does. */
public final class PipelineSettings {
    /** More would let the engine lead the journal by more digests than a {@link Replica} remembers. */
    private static final int MAX_RING_SLOTS = 4096;

    @Nullable
    Duration blockInterval = Duration.ofMillis(1);

    Durability durability = Durability.SYNC;
    ThreadLayout threads = ThreadLayout.fitting(Runtime.getRuntime().availableProcessors());
    Function<Waiter, IdleStrategy> idle = BlockingIdleStrategy::new;
    EpochClock wallClock = SystemEpochClock.INSTANCE;
    int ringSlots = slotsFitting(Runtime.getRuntime().maxMemory());

    /** How long a block stays open; 1 ms by default. Zero ends it whenever the ring is empty. */
    public PipelineSettings blockInterval(Duration interval) {
        if (interval.isNegative()) {
            throw new IllegalArgumentException("the block interval must not be negative, but is " + interval);
        }
        blockInterval = interval;
        return this;
    }

    /** Leaves begin_block and end_block to the operator. */
    public PipelineSettings manualBlocks() {
        blockInterval = null;
        return this;
    }

    public boolean hasBlockClock() {
        return blockInterval != null;
    }

    public PipelineSettings durability(Durability durability) {
        this.durability = durability;
        return this;
    }

    /** By default the layout fits the cores. */
    public PipelineSettings threads(ThreadLayout threads) {
        this.threads = threads;
        return this;
    }

    /** Makes what each thread does when it has no work. By default it is a {@link BlockingIdleStrategy}. */
    public PipelineSettings idle(Supplier<IdleStrategy> idle) {
        this.idle = waiter -> idle.get();
        return this;
    }

    /** Where block times come from. It may jump either way. */
    public PipelineSettings wallClock(EpochClock wallClock) {
        this.wallClock = wallClock;
        return this;
    }

    /** The slots of each ring: by default 1,024, or fewer in a heap under 512 MB. A slot holds 16 KiB of inputs, or 32 KiB of events. */
    public PipelineSettings ringSlots(int slots) {
        if (slots < 2 || slots > MAX_RING_SLOTS || !BitUtil.isPowerOfTwo(slots)) {
            throw new IllegalArgumentException(
                    "a ring's slots must be a power of two from 2 to " + MAX_RING_SLOTS + ", not " + slots);
        }
        ringSlots = slots;
        return this;
    }

    /** The two rings take at most a tenth of the heap. */
    private static int slotsFitting(long heapBytes) {
        return (int) Math.max(16, Math.min(1024, Long.highestOneBit(heapBytes >> 19)));
    }
}
