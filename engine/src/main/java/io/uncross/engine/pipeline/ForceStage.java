package io.uncross.engine.pipeline;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;

/** Waits for the disk, so that no other stage has to. Commands that arrive during one force share the next. */
final class ForceStage implements Agent {
    /** How long the stage sleeps unless woken, and so how far the disk may lag behind an asynchronous answer. */
    static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Journal journal;
    private final PipelineCounters counters;
    private final Runnable wakeGateway;

    ForceStage(Journal journal, PipelineCounters counters, Runnable wakeGateway) {
        this.journal = journal;
        this.counters = counters;
        this.wakeGateway = wakeGateway;
    }

    /** Always reports no work: an input during the force has left a wake-up call, if anyone waits for it. */
    @Override
    public int doWork() throws IOException {
        long appended = counters.appended();
        long start = System.nanoTime();
        journal.force(appended);
        if (appended > counters.forced()) {
            counters.onForced(appended);
            counters.forces().recordSince(start);
            wakeGateway.run();
        }
        return 0;
    }

    @Override
    public String roleName() {
        return "disk";
    }
}
