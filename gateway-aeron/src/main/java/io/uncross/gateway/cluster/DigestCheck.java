package io.uncross.gateway.cluster;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Compares the member's digests with the leader's, on the gateway thread. It reads a checkpoint of the replica only once
 * the engine has gone past it, which is safe while the engine runs.
 */
final class DigestCheck {
    static final long NONE = 0;

    private final MemberFiles files;
    private final Replica replica;
    private final LongSupplier applied;
    private final AtomicLong compared = new AtomicLong();
    private long nextSequence = NONE;
    private long nextDigest;

    /** A digest covers all before it, so those between the next and the latest can be left out. */
    private long latestSequence = NONE;

    private long latestDigest;

    DigestCheck(MemberFiles files, Replica replica, LongSupplier applied) {
        this.files = files;
        this.replica = replica;
        this.applied = applied;
    }

    /** The sequence of the latest digest that this member could vouch for, or {@link #NONE}. */
    long ownCheckpoint() {
        long checkpoint = (applied.getAsLong() - 1) / Replica.DIGEST_INTERVAL * Replica.DIGEST_INTERVAL;
        return checkpoint > 0 && replica.remembersDigestAt(checkpoint) ? checkpoint : NONE;
    }

    long ownDigest(long checkpoint) {
        return replica.digestAt(checkpoint);
    }

    void onLeaderDigest(long sequence, long digest) {
        latestSequence = sequence;
        latestDigest = digest;
        poll();
    }

    /** Throws an {@link UncrossException} if the member disagrees, and bars its next starts. */
    void poll() {
        if (nextSequence == NONE) {
            nextSequence = latestSequence;
            nextDigest = latestDigest;
            latestSequence = NONE;
        }
        if (nextSequence == NONE || applied.getAsLong() <= nextSequence) {
            return;
        }
        if (replica.remembersDigestAt(nextSequence)) {
            long own = ownDigest(nextSequence);
            if (own != nextDigest) {
                throw files.markDiverged(String.format(
                        Locale.ROOT,
                        "this member disagrees with the leader: after command %d its digest is %016x, and the leader's is %016x",
                        nextSequence,
                        own,
                        nextDigest));
            }
            compared.incrementAndGet();
        }
        nextSequence = NONE;
    }

    /** How many digests were found equal. Any thread may ask. */
    long compared() {
        return compared.get();
    }
}
