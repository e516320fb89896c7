package io.uncross.protocol.session;

/** What a batch is to its receiver. */
public enum BatchStatus {
    NEXT,
    FORGED,
    REPLAYED,
    /** Genuine, but an earlier one never came. */
    EARLY;

    static BatchStatus ofGenuine(long sequence, long expected) {
        return sequence == expected ? NEXT : sequence < expected ? REPLAYED : EARLY;
    }
}
