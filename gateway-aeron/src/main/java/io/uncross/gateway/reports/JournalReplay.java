package io.uncross.gateway.reports;

import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.journal.History;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.OutOfMemory;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** One round of deriving missed reports from the journal, on another thread and with an engine of its own. */
final class JournalReplay implements History.Listener {
    private final Sequencer sequencer;
    private final List<MissedReports> collectors;
    private final long maxBytes;
    private final long after;
    private int activeCount;
    private long bytes;
    private volatile long reached;
    private volatile boolean cancelled;
    private volatile @Nullable Thread thread;

    /** The round ends with the command at which the reports pass that many bytes. */
    JournalReplay(Sequencer sequencer, List<MissedReports> collectors, long maxBytes) {
        this.sequencer = sequencer;
        this.collectors = collectors.stream()
                .sorted(Comparator.comparingLong(MissedReports::position))
                .toList();
        this.maxBytes = maxBytes;
        activeCount = collectors.size();
        after = this.collectors.get(0).position();
        reached = after;
    }

    List<MissedReports> collectors() {
        return collectors;
    }

    /** The position of those who are furthest behind. */
    long after() {
        return after;
    }

    /** How far it has come. Any thread may ask. */
    long reached() {
        return reached;
    }

    /** From another thread. The interrupt closes the file that it reads. */
    void cancel() {
        cancelled = true;
        Thread running = thread;
        if (running != null) {
            running.interrupt();
        }
    }

    /** Returns false if the journal cannot give those who are furthest behind their reports. Then none has any. */
    boolean run() {
        thread = Thread.currentThread();
        long upTo = collectors.stream()
                .mapToLong(MissedReports::logonSequence)
                .max()
                .orElseThrow();
        try {
            sequencer.replay(after, upTo, this);
            if (collectors.get(0).isComplete()) {
                return true;
            }
            NodeLog.warn("the journal ends before command " + upTo + ", which a returning client needs");
        } catch (CancellationException roundIsFull) {
            return true;
        } catch (IOException | RuntimeException e) {
            OutOfMemory.exitIfCauseOf(e);
            if (!cancelled) {
                NodeLog.warn("cannot replay commands " + (after + 1) + " to " + upTo + " for a returning client: "
                        + e.getMessage());
            }
        } finally {
            thread = null;
        }
        collectors.forEach(MissedReports::rollBack);
        return cancelled;
    }

    @Override
    public void onCommand(long sequence, DirectBuffer buffer, int offset, int length) {
        if (bytes >= maxBytes || cancelled) {
            throw new CancellationException();
        }
        reached = sequence;
        for (int i = 0; i < activeCount; i++) {
            collectors
                    .get(i)
                    .onCommand(
                            sequence, RequestEnvelope.stream(buffer, offset), RequestEnvelope.number(buffer, offset));
        }
    }

    /** One command's reports may be of any size. If they are too large to gather for all, some wait for the next round. */
    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        bytes = 0;
        for (int i = 0; i < activeCount; i++) {
            collectors.get(i).onEvent(audience, buffer, offset, length);
            bytes += collectors.get(i).size();
        }
        if (bytes > 2 * maxBytes && activeCount > 1) {
            collectors.get(--activeCount).rollBack();
        }
    }
}
