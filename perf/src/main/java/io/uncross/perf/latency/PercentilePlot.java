package io.uncross.perf.latency;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Latency by percentile at one rate, in the coordinates of the SVG in {@code latency/plot.jte}. Both axes are
 * logarithmic: the percentiles by their nines, and the latencies by powers of ten.
 */
public record PercentilePlot(
        int rate, boolean ofDefaultNodes, List<PlotTick> percentiles, List<PlotTick> latencies, List<Curve> curves) {
    public static final int LEFT = 64;
    public static final int RIGHT = 860;
    public static final int TOP = 12;
    public static final int BOTTOM = 372;

    private static final List<String> PERCENTILES = List.of("0%", "90%", "99%", "99.9%", "99.99%", "99.999%");
    private static final List<String> DECADES =
            List.of("1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s");
    private static final int POINTS_PER_NINE = 40;

    /** A labelled position along an axis. */
    public record PlotTick(double position, String label) {}

    /** A name, the same in words, its classes of the style sheet, and the points of an SVG polyline. */
    public record Curve(String name, String label, String style, String points) {}

    /** Plots what was measured at the rate, and what was not sent at any rate: of the default nodes, or of the rest. */
    static PercentilePlot at(int rate, boolean ofDefaultNodes, List<LatencyDistribution> all) {
        List<LatencyDistribution> shown = all.stream()
                .filter(each -> (each.rate() == rate || each.rate() == 0)
                        && each.isOfDefaultNode() == ofDefaultNodes
                        && each.nanos().getTotalCount() > 0)
                .toList();
        double slowest =
                shown.stream().mapToDouble(each -> each.micros(100)).max().orElse(1);
        int decades = Math.min(DECADES.size() - 1, Math.max(1, (int) Math.ceil(Math.log10(slowest))));
        return new PercentilePlot(
                rate,
                ofDefaultNodes,
                IntStream.range(0, PERCENTILES.size())
                        .mapToObj(nines -> new PlotTick(x(nines), PERCENTILES.get(nines)))
                        .toList(),
                IntStream.rangeClosed(0, decades)
                        .mapToObj(decade -> new PlotTick(y(decade, decades), DECADES.get(decade)))
                        .toList(),
                shown.stream().map(each -> curveOf(each, decades)).toList());
    }

    /** It ends at the last percentile that there are samples for. Its name gives the colour, and a durable one is dashed. */
    private static Curve curveOf(LatencyDistribution distribution, int decades) {
        double lastNines = Math.min(
                PERCENTILES.size() - 1, Math.log10((double) distribution.nanos().getTotalCount()));
        StringJoiner points = new StringJoiner(" ");
        for (int point = 0; point <= lastNines * POINTS_PER_NINE; point++) {
            double nines = (double) point / POINTS_PER_NINE;
            double decade = Math.log10(distribution.micros(100 - 100 * Math.pow(10, -nines)));
            points.add(String.format(
                    Locale.ROOT, "%.1f,%.1f", x(nines), y(Math.max(0, Math.min(decades, decade)), decades)));
        }
        String style = "line "
                + distribution.name().replace(DefaultNodes.PREFIX, "").replace(LatencyBudget.DURABLE, "durable ");
        return new Curve(distribution.name(), LatencyLabels.of(distribution.name()), style, points.toString());
    }

    private static double x(double nines) {
        return LEFT + (RIGHT - LEFT) * nines / (PERCENTILES.size() - 1);
    }

    private static double y(double decade, int decades) {
        return BOTTOM - (BOTTOM - TOP) * decade / decades;
    }
}
