package io.uncross.engine.pipeline;

import com.lmax.disruptor.Sequence;
import java.util.function.LongSupplier;
import org.agrona.concurrent.Agent;

/**
 * Walks both rings in step, and gives the publisher each input and its events once the input is durable. It can stop
 * before any message, and goes on from there.
 */
final class ReleaseStage implements Agent {
    private static final int BATCHES_PER_CYCLE = 32;

    private final Sequence inputSlot = new Sequence();
    private final Sequence outputSlot = new Sequence();
    private final BatchRing<InputBatch> input;
    private final BatchRing<EventBatch> output;
    private final LongSupplier durable;
    private final PipelineCounters counters;
    private final EventPublisher publisher;
    private int inputIndex;
    private int inputFrame;
    private int startIndex;
    private int eventFrame;

    ReleaseStage(
            BatchRing<InputBatch> input,
            BatchRing<EventBatch> output,
            LongSupplier durable,
            PipelineCounters counters,
            EventPublisher publisher) {
        this.input = input;
        this.output = output;
        this.durable = durable;
        this.counters = counters;
        this.publisher = publisher;
        input.addReader(inputSlot);
        output.addReader(outputSlot);
    }

    @Override
    public int doWork() {
        long done = outputSlot.get();
        long last = Math.min(output.cursor(), done + BATCHES_PER_CYCLE);
        long limit = durable.getAsLong();
        int firstStart = startIndex;
        int firstFrame = eventFrame;
        for (long next = done + 1; next <= last && release(output.get(next), limit); next++) {
            startIndex = 0;
            eventFrame = 0;
            outputSlot.set(next);
        }
        if (outputSlot.get() == done && startIndex == firstStart && eventFrame == firstFrame) {
            return 0;
        }
        publisher.onBatchEnd();
        return 1;
    }

    /** Whether all events that the engine has written are out. */
    boolean isDrained() {
        return outputSlot.get() == output.cursor();
    }

    private boolean release(EventBatch batch, long limit) {
        for (; startIndex < batch.inputs; startIndex++) {
            if (!releaseEvents(batch, batch.starts[startIndex]) || !releaseInput(limit)) {
                return false;
            }
        }
        return releaseEvents(batch, batch.length);
    }

    private boolean releaseEvents(EventBatch batch, int end) {
        while (eventFrame < end) {
            int offset = eventFrame + EventBatch.PREFIX;
            int length = batch.lengthAt(eventFrame);
            if (!publisher.onEvent(batch.audienceAt(eventFrame), batch.buffer, offset, length)) {
                return false;
            }
            eventFrame = offset + length;
        }
        return true;
    }

    private boolean releaseInput(long limit) {
        long slot = inputSlot.get() + 1;
        InputBatch batch = input.get(slot);
        if (batch.lastSequence > limit) {
            return false;
        }
        int offset = inputFrame + InputBatch.PREFIX;
        int length = batch.lengthAt(inputFrame);
        if (!publisher.onInput(batch.sequenceOf(inputIndex), batch.tags[inputIndex], batch.buffer, offset, length)) {
            return false;
        }

        inputFrame = offset + length;
        if (++inputIndex == batch.count) {
            inputIndex = 0;
            inputFrame = 0;
            counters.onReleased(batch.lastSequence);
            inputSlot.set(slot);
        }
        return true;
    }

    @Override
    public String roleName() {
        return "publisher";
    }
}
