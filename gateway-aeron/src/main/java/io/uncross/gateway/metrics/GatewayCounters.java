package io.uncross.gateway.metrics;

import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a gateway has done. Its thread writes, and any may read. */
public final class GatewayCounters {
    /** The plain counts and gauges. */
    public enum CounterId {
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
        TRANSPORT_ERRORS
    }

    private final EnumCounters<CounterId> counts = new EnumCounters<>(CounterId.class);
    private final EnumCounters<ErrorCode> refusals = new EnumCounters<>(ErrorCode.class);
    private final EnumCounters<GoodbyeReason> goodbyes = new EnumCounters<>(GoodbyeReason.class);
    private final Map<String, LimitCounter> limits = new ConcurrentHashMap<>();
    private final List<MetricSource> sources = new CopyOnWriteArrayList<>();

    /** The counter of a limit, under the name that the log and the metrics give it. Ask for it once, at the start. */
    public LimitCounter limit(String name) {
        return limits.computeIfAbsent(name, LimitCounter::new);
    }

    /** Adds a part's own metrics to each scrape. */
    public void register(MetricSource source) {
        sources.add(source);
    }

    Collection<LimitCounter> limits() {
        return limits.values();
    }

    List<MetricSource> sources() {
        return sources;
    }

    public long get(CounterId id) {
        return counts.of(id).get();
    }

    public void set(CounterId id, long value) {
        counts.of(id).setRelease(value);
    }

    public void increment(CounterId id) {
        counts.of(id).incrementRelease();
    }

    /** How many requests were refused with this error. */
    public long refusals(ErrorCode error) {
        return refusals.of(error).get();
    }

    public void countRefusal(ErrorCode error) {
        refusals.of(error).incrementRelease();
    }

    /** How many logons were refused, and sessions ended, for this reason. */
    public long goodbyes(GoodbyeReason reason) {
        return goodbyes.of(reason).get();
    }

    public void countGoodbye(GoodbyeReason reason) {
        goodbyes.of(reason).incrementRelease();
    }
}
