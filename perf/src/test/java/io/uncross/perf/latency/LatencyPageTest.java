package io.uncross.perf.latency;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.perf.harness.BenchmarkReport;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class LatencyPageTest {
    @Test
    void thePageHasAPlotAndTheTablesAndLoadsNothing() {
        assertThat(pageWith("durable_ack"))
                .contains("<h2>At 20,000 orders a second</h2>", "<th>p50</th>", "<td>durable_ack</td>", "@media (")
                .containsSubsequence(
                        "<strong>99.9 µs</strong> median",
                        "Order to its answer, on disk first",
                        "<svg",
                        "<h2>Method</h2>")
                .contains("<polyline class=\"line durable ack\" points=\"64.0,12.", ">100 µs</text>")
                .doesNotContain("<script", "src=", "href=", "url(", "NaN", "Infinity");
    }

    @Test
    void textStaysTextInElementsAndInAttributes() {
        assertThat(pageWith("\"><script>"))
                .contains("<p>\"&gt;&lt;script&gt;</p>", "class=\"line &#34;>&lt;script>\"")
                .doesNotContain("<script");
    }

    private static String pageWith(String text) {
        Histogram nanos = LatencyRecorder.newHistogram();
        nanos.recordValueWithCount(99_900, 100);
        BenchmarkReport report = new BenchmarkReport(text, text);
        report.table("latency", "p50").row(text, "99.9");
        report.note(text);
        return LatencyPage.render(report, List.of(new LatencyDistribution(text, 20_000, nanos)));
    }
}
