package io.uncross.engine.pipeline;

import com.lmax.disruptor.Sequence;
import java.io.IOException;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes commands to the journal beside the engine, and after them the digests that the engine has come to. */
final class AppendStage implements Agent {

    private final Sequence slot = new Sequence();
    private final BatchRing<InputBatch> ring;
    private final Journal journal;
    private final Replica replica;
    private final PipelineCounters counters;
    private final Runnable wakeDiskThread;
    private final UnsafeBuffer coalesced = new UnsafeBuffer(new byte[Journal.MAX_BATCH_LENGTH]);
    private int coalescedBytes;
    private int coalescedCommands;
    private long nextDigest;

    AppendStage(
            BatchRing<InputBatch> ring,
            Journal journal,
            Replica replica,
            PipelineCounters counters,
            Runnable wakeDiskThread) {
        this.ring = ring;
        this.journal = journal;
        this.replica = replica;
        this.counters = counters;
        this.wakeDiskThread = wakeDiskThread;
        nextDigest = (replica.sequence() / Replica.DIGEST_INTERVAL + 1) * Replica.DIGEST_INTERVAL;
        ring.addReader(slot);
    }

    @Override
    public int doWork() throws IOException {
        long done = slot.get();
        long last = ring.cursor();
        if (last == done) {
            return 0;
        }
        appendDigests();
        for (long next = done + 1; next <= last; next++) {
            InputBatch batch = ring.get(next);
            if (batch.kind == InputBatch.Kind.COMMANDS) {
                coalesce(batch);
            }
        }
        appendCoalesced();
        slot.set(last);
        wakeDiskThread.run();
        return (int) (last - done);
    }

    /** Batches that wait together become one record, since each record has a cost of its own. */
    private void coalesce(InputBatch batch) throws IOException {
        if (coalescedBytes + batch.length > coalesced.capacity()) {
            appendCoalesced();
        }
        coalesced.putBytes(coalescedBytes, batch.buffer, 0, batch.length);
        coalescedBytes += batch.length;
        coalescedCommands += batch.count;
    }

    private void appendCoalesced() throws IOException {
        if (coalescedCommands > 0) {
            long start = System.nanoTime();
            journal.append(counters.appended() + 1, coalescedCommands, coalesced, coalescedBytes);
            counters.appends().recordSince(start);
            counters.onAppended(counters.appended() + coalescedCommands);
            coalescedCommands = 0;
            coalescedBytes = 0;
        }
    }

    void appendDigests() throws IOException {
        long known = Math.min(counters.appended(), counters.applied());
        for (; nextDigest <= known; nextDigest += Replica.DIGEST_INTERVAL) {
            journal.appendDigest(nextDigest, replica.checkpointDigest(nextDigest));
        }
    }

    @Override
    public String roleName() {
        return "journal";
    }
}
