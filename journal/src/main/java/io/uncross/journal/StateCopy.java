package io.uncross.journal;

import io.uncross.engine.pipeline.Replica;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A snapshot in memory outside the heap, all but its checksum. The engine's thread fills it, a slice at a time. */
final class StateCopy {
    final long sequence;
    final int stateVersion;

    private final long startNanos = System.nanoTime();
    private final Replica replica;
    private final ChunkedBytes head = new ChunkedBytes();
    private final ChunkedBytes tail = new ChunkedBytes();
    private long longestPauseNanos;

    /** Between blocks. It copies all but the orders at once. */
    StateCopy(Replica replica) throws IOException {
        this.replica = replica;
        sequence = replica.sequence();
        stateVersion = replica.stateVersion();
        try {
            Snapshot.writeHeader(replica, head);
            replica.beginState(head, tail);
        } catch (OutOfMemoryError e) {
            // Writing the state changes nothing in it.
            head.fail(e);
        }
        longestPauseNanos = nanosSinceStart();
    }

    /** Copies up to so many more orders, and tells whether the copy is complete. */
    boolean copySlice(int orders) {
        long start = System.nanoTime();
        boolean complete = replica.continueState(orders);
        longestPauseNanos = Math.max(longestPauseNanos, System.nanoTime() - start);
        return complete;
    }

    long nanosSinceStart() {
        return System.nanoTime() - startNanos;
    }

    long longestPauseNanos() {
        return longestPauseNanos;
    }

    long size() {
        return head.size() + tail.size();
    }

    /** Views that are valid until it is freed. Throws if memory ran out on the way. */
    List<ByteBuffer> content() throws IOException {
        List<ByteBuffer> content = new ArrayList<>(head.content());
        content.addAll(tail.content());
        return content;
    }

    void free() {
        head.free();
        tail.free();
    }
}
