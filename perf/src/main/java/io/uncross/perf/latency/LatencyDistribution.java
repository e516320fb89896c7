package io.uncross.perf.latency;

import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.ResultTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/**
 * One distribution of latencies.
 *
 * @param rate messages a second, or 0 for what is not sent at a rate
 */
record LatencyDistribution(String name, int rate, Histogram nanos) {
    String key() {
        return rate == 0 ? name : name + "_at_" + rate;
    }

    boolean isOfDefaultNode() {
        return name.startsWith(DefaultNodes.PREFIX);
    }

    double micros(double percentile) {
        return LatencyRecorder.micros(nanos, percentile);
    }

    void show(ResultTable table, JsonResult all) {
        table.row(
                rate == 0 ? name : name + " at " + ResultTable.count(rate) + "/s",
                ResultTable.number(micros(50), 1),
                ResultTable.number(micros(90), 1),
                ResultTable.number(micros(99), 1),
                ResultTable.number(micros(99.9), 1),
                ResultTable.number(micros(100), 1),
                ResultTable.count(nanos.getTotalCount()));
        all.object(key())
                .put("p50", micros(50))
                .put("p90", micros(90))
                .put("p99", micros(99))
                .put("p99_9", micros(99.9))
                .put("max", micros(100))
                .put("samples", nanos.getTotalCount());
    }

    /** In HdrHistogram's log format, as one interval that ends now. */
    void writeLog(Path directory, int seconds) throws IOException {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        HistogramLogWriter writer = new HistogramLogWriter(new PrintStream(log, true, StandardCharsets.US_ASCII));
        writer.outputLogFormatVersion();
        writer.outputComment("Values are in nanoseconds.");
        writer.outputStartTime(System.currentTimeMillis() - TimeUnit.SECONDS.toMillis(seconds));
        writer.outputLegend();
        writer.outputIntervalHistogram(0, seconds, nanos);
        Files.write(directory.resolve(key() + ".hlog"), log.toByteArray());
    }
}
