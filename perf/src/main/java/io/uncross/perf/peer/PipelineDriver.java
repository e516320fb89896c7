package io.uncross.perf.peer;

import io.uncross.engine.pipeline.EventPublisher;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.perf.flow.EncodedCommands;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;

/** Stands in for the gateway, with no network: it offers encoded commands, and reads every event that is released. */
final class PipelineDriver implements Agent, EventPublisher {
    private static final int OFFERS_PER_CYCLE = 1024;

    final EventCounts counts = new EventCounts();

    private final Pipeline pipeline;
    private final EncodedCommands encoded;
    private int next;
    private long offered;
    private long startNanos;
    private long endNanos;

    PipelineDriver(Pipeline pipeline, EncodedCommands encoded) {
        this.pipeline = pipeline;
        this.encoded = encoded;
        next = encoded.first();
    }

    /** From the first offer until the last answer. To be read once the pipeline has drained. */
    long nanos() {
        return endNanos - startNanos;
    }

    @Override
    public void onStart() {
        startNanos = System.nanoTime();
    }

    @Override
    public int doWork() {
        int count = 0;
        while (count < OFFERS_PER_CYCLE
                && encoded.has(next)
                && pipeline.offer(0, encoded.buffer(), next, encoded.length(next))) {
            next = encoded.next(next);
            count++;
        }
        offered += count;
        if (!encoded.has(next) && counts.answers() == offered && pipeline.isRunning()) {
            endNanos = System.nanoTime();
            pipeline.stop();
        }
        return count;
    }

    @Override
    public boolean onInput(long sequence, long tag, DirectBuffer buffer, int offset, int length) {
        return true;
    }

    @Override
    public boolean onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        counts.onEvent(audience, buffer, offset, length);
        return true;
    }

    @Override
    public String roleName() {
        return "feeder";
    }
}
