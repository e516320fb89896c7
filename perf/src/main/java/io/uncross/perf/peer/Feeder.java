package io.uncross.perf.peer;

import io.uncross.engine.pipeline.EventPublisher;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.perf.flow.Script;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;

/** The edge of a pipeline with no network: it offers a script, and reads every event that is released. */
final class Feeder implements Agent, EventPublisher {
    private static final int OFFERS_PER_CYCLE = 1024;

    final Tally tally = new Tally();

    private final Pipeline pipeline;
    private final Script script;
    private int next;
    private long offered;
    private long startNanos;
    private long endNanos;

    Feeder(Pipeline pipeline, Script script) {
        this.pipeline = pipeline;
        this.script = script;
        next = script.first();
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
                && script.has(next)
                && pipeline.offer(0, script.buffer(), next, script.length(next))) {
            next = script.next(next);
            count++;
        }
        offered += count;
        if (!script.has(next) && tally.answers == offered && pipeline.isRunning()) {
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
        tally.onEvent(audience, buffer, offset, length);
        return true;
    }

    @Override
    public String roleName() {
        return "feeder";
    }
}
