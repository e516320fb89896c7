package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.function.LongSupplier;

/** Puts a leader's digests into the log, and how much of the log all members have. */
final class MarkWriter {
    private static final long HELD_NANOS = SECONDS.toNanos(1);

    private final DigestCheck digests;
    private final LongSupplier heldByAll;
    private final LogMark mark = new LogMark();
    private long checkpoint;
    private long heldNanos = System.nanoTime();

    MarkWriter(DigestCheck digests, LongSupplier heldByAll) {
        this.digests = digests;
        this.heldByAll = heldByAll;
    }

    /** A mark for which there is no room now is tried again. */
    void poll(IngressSession ingress, long nowNanos) {
        long latest = digests.ownCheckpoint();
        if (latest > checkpoint && ingress.add(mark.encode(LogMark.DIGEST, latest, digests.ownDigest(latest)))) {
            checkpoint = latest;
        }
        if (nowNanos - heldNanos >= HELD_NANOS && ingress.add(mark.encode(LogMark.HELD, heldByAll.getAsLong(), 0))) {
            heldNanos = nowNanos;
        }
    }
}
