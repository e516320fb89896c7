package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.replay.report.HtmlTemplates;
import java.util.List;
import java.util.stream.Stream;

/** What the template {@code latency/page.jte} shows: a report, and the plots of each rate. The page needs no other file. */
public record LatencyPage(BenchmarkReport report, List<PercentilePlot> plots) {
    static String render(BenchmarkReport report, List<LatencyDistribution> distributions) {
        List<PercentilePlot> plots = distributions.stream()
                .map(LatencyDistribution::rate)
                .filter(rate -> rate > 0)
                .distinct()
                .flatMap(rate -> Stream.of(
                        PercentilePlot.at(rate, false, distributions), PercentilePlot.at(rate, true, distributions)))
                .filter(plot -> !plot.curves().isEmpty())
                .toList();
        return HtmlTemplates.render("latency/page.jte", new LatencyPage(report, plots));
    }
}
