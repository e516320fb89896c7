package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ResultTable;
import io.uncross.replay.report.HtmlTemplates;
import java.util.List;
import java.util.stream.Stream;

/** What the template {@code latency/page.jte} shows: a report, its result, and the plots of each rate. The page needs no other file. */
public record LatencyPage(BenchmarkReport report, List<LatencyHeadline> headlines, List<PercentilePlot> plots) {
    /** How long orders waited for their answers on one kind of node. */
    public record LatencyHeadline(String title, String median, String p99, String p999) {
        static LatencyHeadline of(LatencyDistribution ack) {
            return new LatencyHeadline(
                    LatencyLabels.of(ack.name()) + ", at " + ResultTable.count(ack.rate()) + " orders a second"
                            + (ack.isOfDefaultNode() ? " with default flags" : ""),
                    LatencyLabels.duration(ack.micros(50)),
                    LatencyLabels.duration(ack.micros(99)),
                    LatencyLabels.duration(ack.micros(99.9)));
        }
    }

    static String render(BenchmarkReport report, List<LatencyDistribution> distributions) {
        List<PercentilePlot> plots = distributions.stream()
                .map(LatencyDistribution::rate)
                .filter(rate -> rate > 0)
                .distinct()
                .flatMap(rate -> Stream.of(
                        PercentilePlot.at(rate, false, distributions), PercentilePlot.at(rate, true, distributions)))
                .filter(plot -> !plot.curves().isEmpty())
                .toList();
        List<LatencyHeadline> headlines = distributions.stream()
                .filter(each -> LatencyLabels.measureOf(each.name()).equals(LatencyKind.ACK.key())
                        && each.nanos().getTotalCount() > 0)
                .map(LatencyHeadline::of)
                .toList();
        return HtmlTemplates.render("latency/page.jte", new LatencyPage(report, headlines, plots));
    }

    /** A row of a part that was not run has only dashes after its name. */
    public static boolean wasMeasured(List<String> row) {
        return !row.stream().skip(1).allMatch("-"::equals);
    }
}
