package io.uncross.gateway;

import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.concurrent.atomic.AtomicLongArray;

/** What a gateway has done. Its thread writes, and any may read. */
public final class GatewayCounters {
    /** The plain counts and gauges. */
    public enum Count {
        REQUESTS,
        LOGONS,
        SESSIONS,
        WATCHERS,
        FORGED_BATCHES,
        REPLAYED_BATCHES,
        MALFORMED_MESSAGES,
        IGNORED_CONNECTIONS,
        FEED_UPDATES,
        FEED_SNAPSHOTS,
        FEED_GAPS,
        JOURNAL_CATCH_UPS,
        INVALID_DATAGRAMS,
        RETRANSMITS,
        TRANSPORT_ERRORS,
        /** {@link System#nanoTime} at the latest sign that the gateway's thread runs. */
        ALIVE_AT_NANOS
    }

    /** One count for each constant of an enum. */
    public static final class Tally<E extends Enum<E>> {
        private final AtomicLongArray counts;

        private Tally(Class<E> type) {
            counts = new AtomicLongArray(type.getEnumConstants().length);
        }

        @SuppressWarnings("EnumOrdinal") // An EnumMap of boxes would allocate, and the index is never stored.
        private int indexOf(E key) {
            return key.ordinal();
        }

        public long get(E key) {
            return counts.get(indexOf(key));
        }

        void set(E key, long value) {
            counts.setRelease(indexOf(key), value);
        }

        void add(E key, long amount) {
            set(key, counts.getPlain(indexOf(key)) + amount);
        }

        void increment(E key) {
            add(key, 1);
        }
    }

    public final Tally<Count> counts = new Tally<>(Count.class);

    /** Refused requests, by their error. */
    public final Tally<ErrorCode> refusals = new Tally<>(ErrorCode.class);

    /** Refused logons and ended sessions, by their reason. */
    public final Tally<GoodbyeReason> goodbyes = new Tally<>(GoodbyeReason.class);

    GatewayCounters() {}
}
