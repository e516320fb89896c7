package io.uncross.gateway;

import io.uncross.protocol.schema.Schema;
import java.time.Duration;

/** What a gateway lets its clients use. The defaults lie well above real use. */
public final class GatewayLimits {
    public static final int DEFAULT_SESSIONS = 256;
    public static final int DEFAULT_SESSIONS_PER_ACCOUNT = 32;
    public static final int DEFAULT_WATCHERS = 128;
    public static final int DEFAULT_RATE = 5_000_000;

    /** Heartbeats count too, and take four a second. */
    public static final int MIN_RATE = 10;

    int sessions = DEFAULT_SESSIONS;
    int sessionsPerAccount = DEFAULT_SESSIONS_PER_ACCOUNT;
    int watchers = DEFAULT_WATCHERS;
    int rate = DEFAULT_RATE;
    int schemaVersion = Schema.VERSION;
    int logons = 256;
    int reportBacklog = 16 << 20;
    int feedBacklog = 1 << 20;
    int historyBytes = 32 << 20;
    long silenceNanos = Duration.ofSeconds(5).toNanos();

    /** The traders' sessions in all. The operator has as many again, so traders cannot shut it out. */
    public GatewayLimits sessions(int count) {
        sessions = count;
        return this;
    }

    public GatewayLimits sessionsPerAccount(int count) {
        sessionsPerAccount = count;
        return this;
    }

    /** Sessions with no key. */
    public GatewayLimits watchers(int count) {
        watchers = count;
        return this;
    }

    /** Messages a second from one session. It may use a second's worth at once. */
    public GatewayLimits rate(int perSecond) {
        rate = perSecond;
        return this;
    }
}
