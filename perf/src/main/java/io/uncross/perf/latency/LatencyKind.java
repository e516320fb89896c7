package io.uncross.perf.latency;

import java.util.Locale;

/** What is timed, from the moment that a message was due. */
enum LatencyKind {
    /** Until the sender handed it to the client library. */
    SENT,
    /** Until its answer. */
    ACK,
    /** For an order that trades, until the report of its fill. */
    FILL,
    /** For the same order, until the public feed showed its trade. */
    MARKET_DATA;

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
