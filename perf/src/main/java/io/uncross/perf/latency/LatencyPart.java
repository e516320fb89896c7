package io.uncross.perf.latency;

/** What a run of {@link LatencySuite} on this machine consists of. Each part brings the floors that its ratios need. */
public enum LatencyPart {
    /** A node with {@code async} durability, beside the echo. */
    ACK,
    /** That node and the echo flat out, and so each other node that is measured. */
    THROUGHPUT,
    /** A node with {@code sync} durability, beside the durable echo. */
    DURABLE,
    /** An {@code async} node with default idling, at the MTU of a network. */
    DEFAULT,
    /** A node with no flags at all, at the same MTU. */
    DEFAULT_DURABLE,
    /** The default {@code async} node just after it has said that it is ready. */
    FIRST_SECOND,
    /** Both default nodes at rising rates. */
    RATES
}
