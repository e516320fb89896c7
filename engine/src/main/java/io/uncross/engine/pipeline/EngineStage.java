package io.uncross.engine.pipeline;

import com.lmax.disruptor.Sequence;
import java.io.IOException;
import org.agrona.concurrent.Agent;

/** Feeds the engine from the input ring, and has it write into the output ring. */
final class EngineStage implements Agent {
    private static final int BATCHES_PER_CYCLE = 4;

    private final Sequence slot = new Sequence();
    private final BatchRing<InputBatch> input;
    private final BatchRing<EventBatch> output;
    private final Replica replica;
    private final Journal journal;
    private final PipelineCounters counters;
    private final Runnable whileOutputIsFull;
    private final SnapshotSlicer snapshots;

    EngineStage(
            BatchRing<InputBatch> input,
            BatchRing<EventBatch> output,
            Replica replica,
            Journal journal,
            PipelineCounters counters,
            Runnable whileOutputIsFull) {
        this.input = input;
        this.output = output;
        this.replica = replica;
        this.journal = journal;
        this.counters = counters;
        this.whileOutputIsFull = whileOutputIsFull;
        snapshots = new SnapshotSlicer(replica, journal, counters.snapshots());
        input.addReader(slot);
        counters.onStateChanged(replica);
    }

    /** The last slot of the input ring that has been applied. */
    Sequence slot() {
        return slot;
    }

    @Override
    public void onStart() {
        replica.events().connect(this::exchange, nextOutput());
    }

    @Override
    public int doWork() throws IOException {
        long done = slot.get();
        long last = Math.min(input.cursor(), done + BATCHES_PER_CYCLE);
        int slices = snapshots.doWork();
        boolean snapshotDue = journal.snapshotDue() && !snapshots.tryBegin();
        if (last == done) {
            return slices;
        }
        for (long next = done + 1; next <= last; next++) {
            InputBatch batch = input.get(next);
            batch.prefetch();
            if (batch.count > 1) {
                replica.lookAhead(batch.buffer, 0, batch.length);
            }
            int frame = 0;
            while (frame < batch.length) {
                if (batch.kind == InputBatch.Kind.REFUSED) {
                    BlockClock.refuse(replica.startClockRefusal());
                } else {
                    replica.apply(batch.buffer, frame + InputBatch.PREFIX);
                }
                snapshotDue = snapshotDue && !snapshots.tryBegin();
                frame += InputBatch.PREFIX + batch.lengthAt(frame);
            }
            counters.onStateChanged(replica);
            counters.onApplied(replica.sequence());
        }
        replica.flush();
        slot.set(last);
        return (int) (last - done);
    }

    private EventBatch exchange(EventBatch filled) {
        output.publish(filled);
        return nextOutput();
    }

    /** A command cannot be paused, so when its events fill the ring the other stages are run from within it. */
    private EventBatch nextOutput() {
        EventBatch empty = output.acquire();
        while (empty == null) {
            whileOutputIsFull.run();
            empty = output.acquire();
        }
        return empty;
    }

    @Override
    public void onClose() {
        replica.events().disconnect();
    }

    @Override
    public String roleName() {
        return "engine";
    }
}
