package io.uncross.engine.pipeline;

import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import java.io.IOException;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes commands to the journal beside the engine, and after them the digests that the engine has come to. */
final class AppendStage implements Agent {

    private final Sequence slot = new Sequence();
    private final RingBuffer<InputBatch> ring;
    private final Journal journal;
    private final Replica replica;
    private final PipelineCounters counters;
    private final Runnable wakeForcer;
    private final UnsafeBuffer gathered = new UnsafeBuffer(new byte[Journal.MAX_BATCH_LENGTH]);
    private int gatheredBytes;
    private int gatheredCommands;
    private long nextDigest;

    AppendStage(
            RingBuffer<InputBatch> ring,
            Journal journal,
            Replica replica,
            PipelineCounters counters,
            Runnable wakeForcer) {
        this.ring = ring;
        this.journal = journal;
        this.replica = replica;
        this.counters = counters;
        this.wakeForcer = wakeForcer;
        nextDigest = (replica.sequence() / Replica.DIGEST_INTERVAL + 1) * Replica.DIGEST_INTERVAL;
        ring.addGatingSequences(slot);
    }

    @Override
    public int doWork() throws IOException {
        long done = slot.get();
        long last = ring.getCursor();
        if (last == done) {
            return 0;
        }
        appendDigests();
        for (long next = done + 1; next <= last; next++) {
            InputBatch batch = ring.get(next);
            if (batch.kind == InputBatch.Kind.COMMANDS) {
                gather(batch);
            }
        }
        appendGathered();
        slot.set(last);
        wakeForcer.run();
        return (int) (last - done);
    }

    /** Batches that wait together become one record, since each record has a cost of its own. */
    private void gather(InputBatch batch) throws IOException {
        if (gatheredBytes + batch.length > gathered.capacity()) {
            appendGathered();
        }
        gathered.putBytes(gatheredBytes, batch.buffer, 0, batch.length);
        gatheredBytes += batch.length;
        gatheredCommands += batch.count;
    }

    private void appendGathered() throws IOException {
        if (gatheredCommands > 0) {
            long start = System.nanoTime();
            journal.append(counters.appended() + 1, gatheredCommands, gathered, gatheredBytes);
            counters.appends().recordSince(start);
            counters.appended.set(counters.appended() + gatheredCommands);
            gatheredCommands = 0;
            gatheredBytes = 0;
        }
    }

    void appendDigests() throws IOException {
        long known = Math.min(counters.appended(), counters.applied());
        for (; nextDigest <= known; nextDigest += Replica.DIGEST_INTERVAL) {
            journal.appendDigest(nextDigest, replica.notedDigest(nextDigest));
        }
    }

    @Override
    public String roleName() {
        return "journal";
    }
}
