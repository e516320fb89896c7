package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.replay.report.HtmlTemplates;
import java.util.List;

/** What the template {@code latency/page.jte} shows: a report, and a plot for each rate. The page needs no other file. */
public record LatencyPage(BenchmarkReport report, List<PercentilePlot> plots) {
    static String render(BenchmarkReport report, List<LatencyDistribution> distributions) {
        List<PercentilePlot> plots = distributions.stream()
                .map(LatencyDistribution::rate)
                .filter(rate -> rate > 0)
                .distinct()
                .map(rate -> PercentilePlot.at(rate, distributions))
                .toList();
        return HtmlTemplates.render("latency/page.jte", new LatencyPage(report, plots));
    }
}
