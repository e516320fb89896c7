package io.uncross.gateway;

import io.uncross.engine.pipeline.LatencyHistogram;
import io.uncross.engine.pipeline.PipelineCounters;
import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.gateway.GatewayCounters.Tally;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Locale;

/** Metrics in the text format of Prometheus. */
public final class NodeMetrics {
    private static final String PREFIX = "uncross_";
    private static final String COUNTER = "counter";
    private static final int NANO_PLACES = 9;

    /** A histogram's bounds are the powers of two from 1 microsecond to 17 seconds. */
    private static final int FIRST_BUCKET = 10;

    private static final int LAST_BUCKET = 34;

    private final StringBuilder text = new StringBuilder();

    public NodeMetrics add(GatewayCounters gateway) {
        Tally<Count> counts = gateway.counts;
        gauge("sessions", "Sessions with a key.", counts.get(Count.SESSIONS));
        gauge("watchers", "Sessions with no key.", counts.get(Count.WATCHERS));
        counter("logons_total", "Logons admitted.", counts.get(Count.LOGONS));
        counter("requests_total", "Commands and queries read from sessions.", counts.get(Count.REQUESTS));
        head("refusals_total", COUNTER, "Requests refused.");
        samples(
                "refusals_total",
                "error",
                gateway.refusals,
                EnumSet.complementOf(EnumSet.of(ErrorCode.NONE, ErrorCode.NULL_VAL)));
        head("goodbyes_total", COUNTER, "Logons refused and sessions ended.");
        samples("goodbyes_total", "reason", gateway.goodbyes, EnumSet.complementOf(EnumSet.of(GoodbyeReason.NULL_VAL)));
        head("drops_total", COUNTER, "Input that was dropped.");
        samples(
                "drops_total",
                "kind",
                counts,
                EnumSet.of(
                        Count.INVALID_DATAGRAMS,
                        Count.FORGED_BATCHES,
                        Count.REPLAYED_BATCHES,
                        Count.MALFORMED_MESSAGES,
                        Count.IGNORED_CONNECTIONS));
        counter("retransmits_total", "Losses that Aeron repaired by sending again.", counts.get(Count.RETRANSMITS));
        counter("transport_errors_total", "Errors that Aeron logged.", counts.get(Count.TRANSPORT_ERRORS));
        counter("feed_updates_total", "Updates of markets that have subscribers.", counts.get(Count.FEED_UPDATES));
        counter("feed_snapshots_total", "Snapshots sent to subscribers.", counts.get(Count.FEED_SNAPSHOTS));
        counter("feed_gaps_total", "Subscribers left out for being slow.", counts.get(Count.FEED_GAPS));
        return counter(
                "journal_catch_ups_total",
                "Sessions whose missed reports had to come from the journal.",
                counts.get(Count.JOURNAL_CATCH_UPS));
    }

    public NodeMetrics add(PipelineCounters pipeline) {
        long forced = pipeline.forced();
        counter("commands_total", "Commands applied since the exchange began.", pipeline.applied());
        gauge("unforced_commands", "Commands that are not yet on disk.", pipeline.offered() - forced);
        gauge("input_ring_fill_ratio", "The share of the input ring in use.", pipeline.inputFill());
        gauge("output_ring_fill_ratio", "The share of the output ring in use.", pipeline.outputFill());
        histogram("journal_append_seconds", "Appending a batch to the journal.", pipeline.appends());
        histogram("journal_force_seconds", "Forcing the journal to disk.", pipeline.forces());
        return histogram("snapshot_pause_seconds", "The engine's pause for a snapshot.", pipeline.snapshots());
    }

    public NodeMetrics counter(String name, String help, long value) {
        return head(name, COUNTER, help).sample(name, Long.toString(value));
    }

    public NodeMetrics gauge(String name, String help, long value) {
        return head(name, "gauge", help).sample(name, Long.toString(value));
    }

    public NodeMetrics gauge(String name, String help, double value) {
        return head(name, "gauge", help).sample(name, plain(BigDecimal.valueOf(value)));
    }

    /** A gauge for each constant of an enum, which is 1 for the current one. */
    public <E extends Enum<E>> NodeMetrics state(String name, String help, String label, E current) {
        head(name, "gauge", help);
        for (E each : current.getDeclaringClass().getEnumConstants()) {
            sample(labelled(name, label, each), each == current ? "1" : "0");
        }
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private NodeMetrics histogram(String name, String help, LatencyHistogram timer) {
        head(name, "histogram", help);
        long count = 0;
        for (int bucket = 0; bucket < LatencyHistogram.BUCKETS; bucket++) {
            count += timer.countIn(bucket);
            if (bucket >= FIRST_BUCKET && bucket <= LAST_BUCKET) {
                sample(name + "_bucket{le=\"" + seconds(1L << bucket) + "\"}", Long.toString(count));
            }
        }
        return sample(name + "_bucket{le=\"+Inf\"}", Long.toString(count))
                .sample(name + "_sum", seconds(timer.totalNanos()))
                .sample(name + "_count", Long.toString(count));
    }

    private <E extends Enum<E>> void samples(String name, String label, Tally<E> tally, EnumSet<E> keys) {
        for (E key : keys) {
            sample(labelled(name, label, key), Long.toString(tally.get(key)));
        }
    }

    private NodeMetrics head(String name, String type, String help) {
        text.append("# HELP " + PREFIX + name + " " + help + "\n# TYPE " + PREFIX + name + " " + type + "\n");
        return this;
    }

    private NodeMetrics sample(String series, String value) {
        text.append(PREFIX).append(series).append(' ').append(value).append('\n');
        return this;
    }

    private static String labelled(String name, String label, Enum<?> value) {
        return name + "{" + label + "=\"" + value.name().toLowerCase(Locale.ROOT) + "\"}";
    }

    private static String seconds(long nanos) {
        return plain(BigDecimal.valueOf(nanos, NANO_PLACES));
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }
}
