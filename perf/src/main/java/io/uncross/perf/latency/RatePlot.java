package io.uncross.perf.latency;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** The acknowledgement's latency against the rate of orders, as an SVG file of its own. Both axes are logarithmic. */
final class RatePlot {
    private static final int LEFT = 64;
    private static final int RIGHT = 640;
    private static final int TOP = 48;
    private static final int BOTTOM = 348;
    private static final double LEAST_RATE = 1000;
    private static final double LEAST_MICROS = 10;
    private static final List<String> DECADES = List.of("10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s");
    private static final List<String> COLOURS = List.of("#0072b2", "#c45500");
    private static final String HEAD = """
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 400" role="img"
             font-family="system-ui, sans-serif" font-size="13" fill="#445">
            <title>Latency against rate</title>
            <rect width="780" height="400" fill="#fff"/>
            <text x="16" y="26" font-size="15" font-weight="600">Time until an order is acknowledged, by durability</text>
            """;

    private final StringBuilder svg = new StringBuilder(HEAD);
    private final List<LatencyDistribution> points;
    private final double rateDecades;
    private final int latencyDecades;
    private int legendY = TOP + 8;

    private RatePlot(List<LatencyDistribution> points) {
        this.points = points;
        double fastest =
                points.stream().mapToDouble(LatencyDistribution::rate).max().orElse(LEAST_RATE);
        double slowest =
                points.stream().mapToDouble(each -> each.micros(99)).max().orElse(LEAST_MICROS);
        rateDecades = Math.max(1, Math.log10(fastest / LEAST_RATE));
        latencyDecades = (int) Math.max(1, Math.min(DECADES.size() - 1, Math.ceil(Math.log10(slowest / LEAST_MICROS))));
    }

    /** Distributions of one name, in order of their rates, make a curve of medians and one of 99th percentiles. */
    static String render(List<LatencyDistribution> points) {
        RatePlot plot = new RatePlot(points);
        plot.drawAxes();
        List<String> names =
                points.stream().map(LatencyDistribution::name).distinct().toList();
        for (int i = 0; i < names.size(); i++) {
            plot.drawCurve(names.get(i), 50, COLOURS.get(i % COLOURS.size()), "none");
            plot.drawCurve(names.get(i), 99, COLOURS.get(i % COLOURS.size()), "5 4");
        }
        return plot.svg + "</svg>\n";
    }

    private void drawAxes() {
        for (int decade = 0; decade <= latencyDecades; decade++) {
            double y = y(LEAST_MICROS * Math.pow(10, decade));
            draw("<path d='M%d %.1fH%d' stroke='#dde'/>", LEFT, y, RIGHT);
            draw("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, y + 4, DECADES.get(decade));
        }
        points.stream().map(LatencyDistribution::rate).distinct().forEach(rate -> {
            draw("<path d='M%.1f %dV%d' stroke='#dde'/>", x(rate), TOP, BOTTOM);
            draw("<text x='%.1f' y='%d' text-anchor='middle'>%,d</text>", x(rate), BOTTOM + 20, rate);
        });
        draw("<text x='%d' y='%d' text-anchor='middle'>orders a second</text>", (LEFT + RIGHT) / 2, BOTTOM + 42);
    }

    private void drawCurve(String name, int percentile, String colour, String dashes) {
        StringJoiner corners = new StringJoiner(" ");
        for (LatencyDistribution point : points) {
            if (point.name().equals(name)) {
                double y = y(point.micros(percentile));
                corners.add(String.format(Locale.ROOT, "%.1f,%.1f", x(point.rate()), y));
                draw("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x(point.rate()), y, colour);
            }
        }
        String stroke = "fill='none' stroke-width='2' stroke='" + colour + "' stroke-dasharray='" + dashes + "'";
        draw("<polyline points='%s' %s/>", corners, stroke);
        draw("<path d='M%d %dh32' %s/>", RIGHT + 20, legendY, stroke);
        draw("<text x='%d' y='%d'>%s p%d</text>", RIGHT + 60, legendY + 4, name, percentile);
        legendY += 22;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private void draw(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values).replace('\'', '"'))
                .append('\n');
    }

    private double x(int rate) {
        return LEFT + (RIGHT - LEFT) * Math.log10(rate / LEAST_RATE) / rateDecades;
    }

    private double y(double micros) {
        double decades = Math.max(0, Math.min(latencyDecades, Math.log10(micros / LEAST_MICROS)));
        return BOTTOM - (BOTTOM - TOP) * decades / latencyDecades;
    }
}
