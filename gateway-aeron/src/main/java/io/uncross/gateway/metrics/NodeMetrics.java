package io.uncross.gateway.metrics;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.uncross.engine.pipeline.LatencyHistogram;
import io.uncross.engine.pipeline.PipelineCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToLongFunction;

/**
 * A node's metrics at one moment, in the model of Prometheus's library. The library's own counters are not used: the
 * threads record into Agrona's, which have a single writer and allocate nothing, and a scrape copies those here.
 */
public final class NodeMetrics {
    private static final String PREFIX = "uncross_";
    private static final double NANOS_PER_SECOND = 1e9;

    private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

    public NodeMetrics(GatewayCounters gateway, PipelineCounters pipeline) {
        addSessions(gateway);
        addTransport(gateway);
        addMarketData(gateway);
        addPipeline(pipeline);
        addLimits(gateway);
        addProcess();
        gateway.sources().forEach(source -> source.addTo(this));
    }

    /** The library appends {@code _total} to the name. */
    public NodeMetrics counter(String name, String help, long value) {
        return add(CounterSnapshot.builder()
                .name(PREFIX + name)
                .help(help)
                .dataPoint(
                        CounterDataPointSnapshot.builder().value((double) value).build())
                .build());
    }

    public NodeMetrics gauge(String name, String help, long value) {
        return gauge(name, help, (double) value);
    }

    public NodeMetrics gauge(String name, String help, double value) {
        return add(GaugeSnapshot.builder()
                .name(PREFIX + name)
                .help(help)
                .dataPoint(GaugeDataPointSnapshot.builder().value(value).build())
                .build());
    }

    /** A gauge for each constant of an enum, which is 1 for the current one. */
    public <E extends Enum<E>> NodeMetrics state(String name, String help, String label, E current) {
        GaugeSnapshot.Builder gauge =
                GaugeSnapshot.builder().name(PREFIX + name).help(help);
        for (E each : current.getDeclaringClass().getEnumConstants()) {
            gauge.dataPoint(GaugeDataPointSnapshot.builder()
                    .labels(labels(label, each))
                    .value(each == current ? 1 : 0)
                    .build());
        }
        return add(gauge.build());
    }

    /** In Prometheus's text format. */
    public String toText() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, metrics.build());
        return text.toString(StandardCharsets.UTF_8);
    }

    private void addSessions(GatewayCounters gateway) {
        gauge("sessions", "Sessions with a key.", gateway.get(CounterId.SESSIONS));
        gauge("watchers", "Sessions with no key.", gateway.get(CounterId.WATCHERS));
        counter("logons", "Logons admitted.", gateway.get(CounterId.LOGONS));
        counter("requests", "Commands and queries read from sessions.", gateway.get(CounterId.REQUESTS));
        counter(
                "journal_catch_ups",
                "Sessions whose missed reports had to come from the journal.",
                gateway.get(CounterId.JOURNAL_CATCH_UPS));
        Set<ErrorCode> errors = EnumSet.complementOf(EnumSet.of(ErrorCode.NONE, ErrorCode.NULL_VAL));
        counters("refusals", "Requests refused.", "error", errors, gateway::refusals);
        Set<GoodbyeReason> reasons = EnumSet.complementOf(EnumSet.of(GoodbyeReason.NULL_VAL));
        counters("goodbyes", "Logons refused and sessions ended.", "reason", reasons, gateway::goodbyes);
    }

    private void addProcess() {
        HeapUse heap = HeapUse.now();
        gauge("heap_max_bytes", "The most heap that the JVM may use.", heap.maxBytes());
        gauge("heap_used_bytes", "The heap in use, garbage included.", heap.usedBytes());
        counter(
                "log_lines_dropped",
                "Lines that were lost because the log's reader fell behind.",
                NodeLog.droppedLines());
    }

    private void addLimits(GatewayCounters gateway) {
        CounterSnapshot.Builder reached = CounterSnapshot.builder()
                .name(PREFIX + "limits_reached")
                .help("Times that a limit of the node was reached.");
        for (LimitCounter limit : gateway.limits()) {
            reached.dataPoint(CounterDataPointSnapshot.builder()
                    .labels(Labels.of("limit", limit.name()))
                    .value((double) limit.count())
                    .build());
        }
        add(reached.build());
    }

    private void addTransport(GatewayCounters gateway) {
        Set<CounterId> drops = EnumSet.of(
                CounterId.INVALID_DATAGRAMS,
                CounterId.FORGED_BATCHES,
                CounterId.REPLAYED_BATCHES,
                CounterId.MALFORMED_MESSAGES,
                CounterId.IGNORED_CONNECTIONS);
        counters("drops", "Input that was dropped.", "kind", drops, gateway::get);
        counter("retransmits", "Losses that Aeron repaired by sending again.", gateway.get(CounterId.RETRANSMITS));
        counter("transport_errors", "Errors that Aeron logged.", gateway.get(CounterId.TRANSPORT_ERRORS));
    }

    private void addMarketData(GatewayCounters gateway) {
        counter("feed_updates", "Updates of markets that have subscribers.", gateway.get(CounterId.FEED_UPDATES));
        counter("feed_snapshots", "Snapshots sent to subscribers.", gateway.get(CounterId.FEED_SNAPSHOTS));
        counter("feed_gaps", "Subscribers left out for being slow.", gateway.get(CounterId.FEED_GAPS));
    }

    private void addPipeline(PipelineCounters pipeline) {
        long forced = pipeline.forced();
        counter("commands", "Commands applied since the exchange began.", pipeline.applied());
        gauge("rules_version", "The version of the rules in force.", pipeline.rulesVersion());
        gauge(
                "waiting_positions",
                "Positions that wait for another try at their liquidation.",
                pipeline.waitingPositions());
        gauge("unforced_commands", "Commands that are not yet on disk.", pipeline.offered() - forced);
        gauge("input_ring_fill_ratio", "The share of the input ring in use.", pipeline.inputFill());
        gauge("output_ring_fill_ratio", "The share of the output ring in use.", pipeline.outputFill());
        histogram("journal_append_seconds", "Appending a batch to the journal.", pipeline.appends());
        histogram("journal_force_seconds", "Forcing the journal to disk.", pipeline.forces());
        histogram("snapshot_pause_seconds", "The engine's pause for a snapshot.", pipeline.snapshots());
    }

    private <E extends Enum<E>> void counters(
            String name, String help, String label, Set<E> keys, ToLongFunction<E> values) {
        CounterSnapshot.Builder counter =
                CounterSnapshot.builder().name(PREFIX + name).help(help);
        for (E key : keys) {
            counter.dataPoint(CounterDataPointSnapshot.builder()
                    .labels(labels(label, key))
                    .value((double) values.applyAsLong(key))
                    .build());
        }
        add(counter.build());
    }

    public void histogram(String name, String help, LatencyHistogram latencies) {
        ClassicHistogramBuckets.Builder buckets = ClassicHistogramBuckets.builder();
        for (int bucket = 0; bucket < LatencyHistogram.OVERFLOW_BUCKET; bucket++) {
            buckets.bucket(seconds(LatencyHistogram.upperBoundNanos(bucket)), latencies.countIn(bucket));
        }
        buckets.bucket(Double.POSITIVE_INFINITY, latencies.countIn(LatencyHistogram.OVERFLOW_BUCKET));
        add(HistogramSnapshot.builder()
                .name(PREFIX + name)
                .help(help)
                .dataPoint(HistogramDataPointSnapshot.builder()
                        .classicHistogramBuckets(buckets.build())
                        .sum(seconds(latencies.totalNanos()))
                        .build())
                .build());
    }

    private NodeMetrics add(MetricSnapshot metric) {
        metrics.metricSnapshot(metric);
        return this;
    }

    private static Labels labels(String label, Enum<?> value) {
        return Labels.of(label, value.name().toLowerCase(Locale.ROOT));
    }

    private static double seconds(long nanos) {
        return (double) nanos / NANOS_PER_SECOND;
    }
}
