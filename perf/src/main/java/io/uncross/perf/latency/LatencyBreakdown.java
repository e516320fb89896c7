package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.ResultTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where the time of one run went, in microseconds. The sender's and the echo's parts are medians, and the journal's are
 * the node's own means for a batch, so the remainder is an estimate.
 */
record LatencyBreakdown(String name, LatencyRecorder run, LatencyRecorder echo, double append, double force) {
    static void show(List<LatencyBreakdown> columns, BenchmarkReport report) {
        ResultTable table = report.table(row("stage (µs)", columns.stream().map(LatencyBreakdown::name)));
        JsonResult all = report.json().object("stages_us");
        List<Map<String, Double>> parts =
                columns.stream().map(LatencyBreakdown::parts).toList();
        for (String stage : parts.get(0).keySet()) {
            table.row(row(
                    LatencyLabels.ofStage(stage),
                    parts.stream().map(part -> ResultTable.number(part.getOrDefault(stage, Double.NaN), 1))));
        }
        for (int i = 0; i < columns.size(); i++) {
            parts.get(i).forEach(all.object(columns.get(i).name())::put);
        }
    }

    private Map<String, Double> parts() {
        double waiting = run.medianMicros(LatencyKind.SENT);
        double transport = echo.medianMicros(LatencyKind.ACK) - echo.medianMicros(LatencyKind.SENT);
        double ack = run.medianMicros(LatencyKind.ACK);
        double journal = (Double.isNaN(append) ? 0 : append) + (Double.isNaN(force) ? 0 : force);
        Map<String, Double> parts = new LinkedHashMap<>();
        parts.put("due_until_sent", waiting);
        parts.put("udp_and_aeron_both_ways", transport);
        parts.put("journal_append", append);
        parts.put("journal_force", force);
        parts.put("seals_gateway_engine_and_queues", Math.max(0, ack - waiting - transport - journal));
        parts.put("ack_until_fill", run.medianMicros(LatencyKind.FILL) - ack);
        parts.put("ack_until_market_data", run.medianMicros(LatencyKind.MARKET_DATA) - ack);
        return parts;
    }

    private static String[] row(String first, Stream<String> rest) {
        return Stream.concat(Stream.of(first), rest).toArray(String[]::new);
    }
}
