package io.uncross.engine.pipeline;

import org.agrona.concurrent.status.AtomicCounter;

/** How far each stage has come. Each counter has one writer, moves once a batch, and may be read on any thread. */
public final class PipelineCounters {
    private final AtomicCounter offered;
    private final AtomicCounter appended;
    private final AtomicCounter forced;
    private final AtomicCounter applied;
    private final AtomicCounter released;
    private final AtomicCounter stateBytes = LocalCounters.startingAt(0);
    private final AtomicCounter waitingPositions = LocalCounters.startingAt(0);
    private final AtomicCounter rulesVersion = LocalCounters.startingAt(0);

    private final LatencyHistogram appends = new LatencyHistogram();
    private final LatencyHistogram forces = new LatencyHistogram();
    private final LatencyHistogram snapshots = new LatencyHistogram();
    private final BatchRing<InputBatch> input;
    private final BatchRing<EventBatch> output;

    PipelineCounters(long sequence, BatchRing<InputBatch> input, BatchRing<EventBatch> output) {
        offered = LocalCounters.startingAt(sequence);
        appended = LocalCounters.startingAt(sequence);
        forced = LocalCounters.startingAt(sequence);
        applied = LocalCounters.startingAt(sequence);
        released = LocalCounters.startingAt(sequence);
        this.input = input;
        this.output = output;
    }

    /** The sequence of the last command in the ring. */
    public long offered() {
        return offered.get();
    }

    /** The sequence of the last command that is with the operating system. */
    public long appended() {
        return appended.get();
    }

    /** The sequence of the last command that is on disk. */
    public long forced() {
        return forced.get();
    }

    /** The sequence of the last command that the engine has applied. */
    public long applied() {
        return applied.get();
    }

    /** The sequence of the last command that the publisher has taken. */
    public long released() {
        return released.get();
    }

    /** An estimate of the heap that the engine's state takes, as of its last batch. */
    public long stateBytes() {
        return stateBytes.get();
    }

    /** The positions that wait for another try at their liquidation. */
    public long waitingPositions() {
        return waitingPositions.get();
    }

    /** The version of the rules in force, as of the engine's last batch. */
    public int rulesVersion() {
        return (int) rulesVersion.get();
    }

    /** The share of the input ring's slots that are in use, from 0 to 1. */
    public double inputFill() {
        return input.fill();
    }

    public double outputFill() {
        return output.fill();
    }

    /** Appending a batch to the journal. */
    public LatencyHistogram appends() {
        return appends;
    }

    /** Forcing the journal to disk. */
    public LatencyHistogram forces() {
        return forces;
    }

    /** The engine's pause for a snapshot. */
    public LatencyHistogram snapshots() {
        return snapshots;
    }

    void onOffered(long sequence) {
        offered.setRelease(sequence);
    }

    void onAppended(long sequence) {
        appended.setRelease(sequence);
    }

    void onForced(long sequence) {
        forced.setRelease(sequence);
    }

    void onApplied(long sequence) {
        applied.setRelease(sequence);
    }

    void onStateChanged(Replica replica) {
        stateBytes.setRelease(replica.stateBytes());
        waitingPositions.setRelease(replica.waitingPositions());
        rulesVersion.setRelease(replica.rulesVersion());
    }

    void onReleased(long sequence) {
        released.setRelease(sequence);
    }
}
