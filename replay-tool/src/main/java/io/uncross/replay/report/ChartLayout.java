package io.uncross.replay.report;

import io.uncross.replay.TextForms;
import io.uncross.replay.report.TimeSeries.Bucket;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Draws series as inline SVG. All charts of a page share one time axis. */
final class ChartLayout {
    private static final int WIDTH = 480;
    private static final int HEIGHT = 170;
    private static final int LEFT = 66;
    private static final int RIGHT = WIDTH - 6;
    private static final int TOP = 8;
    private static final int BOTTOM = HEIGHT - 24;
    private static final int MAX_BUCKETS = 128;
    private static final int TICKS = 4;
    private static final double WIDEST_BAR = 24;
    private static final long DAY = 86_400;

    private final long seconds;
    private final long start;
    private final long span;
    private final long firstTime;
    private final long lastTime;

    ChartLayout(long firstTime, long lastTime) {
        this.firstTime = firstTime;
        this.lastTime = lastTime;
        long length = 1;
        while ((lastTime - firstTime) / length >= MAX_BUCKETS) {
            length *= 2;
        }
        seconds = length;
        start = firstTime - firstTime % seconds;
        span = lastTime - lastTime % seconds + seconds - start;
    }

    long bucketSeconds() {
        return seconds;
    }

    /** The last trade of each bucket with the bucket's range, over the mark price. */
    String prices(TimeSeries trades, TimeSeries marks) {
        List<Bucket> traded = trades.by(seconds);
        List<Bucket> marked = marks.by(seconds);
        Scale scale = Scale.over(Stream.concat(traded.stream(), marked.stream())
                .flatMapToDouble(bucket -> DoubleStream.of(bucket.low(), bucket.high())));
        StringBuilder svg = frame("Prices", scale).append(steps("price", traded, scale));
        svg.append(steps("mark", marked, scale));
        for (Bucket bucket : traded) {
            double x = x(bucket);
            svg.append(String.format(
                    Locale.ROOT,
                    "<path class=\"range\" d=\"M%.1f %.1fV%.1f\"/><circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\">%s</circle>",
                    x,
                    scale.y(bucket.low()),
                    scale.y(bucket.high()),
                    x,
                    scale.y(bucket.last()),
                    traded.size() > 40 ? 1.5 : 3,
                    tooltip(bucket, bucket.last())));
        }
        return svg.append("</svg>").toString();
    }

    /** A bar from zero for each bucket. */
    String bars(String name, TimeSeries series, ToDoubleFunction<Bucket> value) {
        List<Bucket> buckets = series.by(seconds);
        Scale scale = Scale.over(
                DoubleStream.concat(DoubleStream.of(0), buckets.stream().mapToDouble(value)));
        double width = Math.min(WIDEST_BAR, 0.8 * (RIGHT - LEFT) * seconds / span);
        StringBuilder svg = frame(name, scale);
        for (Bucket bucket : buckets) {
            double y = scale.y(value.applyAsDouble(bucket));
            svg.append(String.format(
                    Locale.ROOT,
                    "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">%s</rect>",
                    name.toLowerCase(Locale.ROOT),
                    x(bucket) - width / 2,
                    Math.min(y, scale.y(0) - 1),
                    width,
                    Math.max(1, Math.abs(y - scale.y(0))),
                    tooltip(bucket, value.applyAsDouble(bucket))));
        }
        return svg.append("</svg>").toString();
    }

    private StringBuilder frame(String name, Scale scale) {
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s over time\">",
                WIDTH,
                HEIGHT,
                name));
        for (long tick = scale.lowest; tick <= scale.highest; tick++) {
            BigDecimal value = scale.step.multiply(BigDecimal.valueOf(tick));
            double y = scale.y(value.doubleValue());
            svg.append(String.format(
                    Locale.ROOT,
                    "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                    LEFT,
                    y,
                    RIGHT,
                    LEFT - 6,
                    y + 4,
                    brief(value)));
        }
        String label = "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>";
        svg.append(String.format(Locale.ROOT, label, LEFT, HEIGHT - 6, "start", clock(firstTime)));
        return svg.append(String.format(Locale.ROOT, label, RIGHT, HEIGHT - 6, "end", clock(lastTime)));
    }

    /** A price holds until the next. */
    private String steps(String style, List<Bucket> buckets, Scale scale) {
        StringBuilder path = new StringBuilder();
        for (Bucket bucket : buckets) {
            path.append(String.format(
                    Locale.ROOT, path.isEmpty() ? "M%.1f %.1f" : "H%.1fV%.1f", x(bucket), scale.y(bucket.last())));
        }
        return buckets.isEmpty()
                ? ""
                : String.format(Locale.ROOT, "<path class=\"%s\" d=\"%sH%d\"/>", style, path, RIGHT);
    }

    private double x(Bucket bucket) {
        return LEFT + (RIGHT - LEFT) * (bucket.start() - start + seconds / 2.0) / span;
    }

    private String tooltip(Bucket bucket, double value) {
        String figure = TextForms.plain(new BigDecimal(value, new MathContext(10)));
        return "<title>" + clock(Math.max(firstTime, bucket.start())) + ": " + figure + "</title>";
    }

    private String clock(long time) {
        String pattern = firstTime / DAY == lastTime / DAY ? "HH:mm:ss" : "uuuu-MM-dd HH:mm";
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
                .format(Instant.ofEpochSecond(time).atOffset(ZoneOffset.UTC));
    }

    private static String brief(BigDecimal value) {
        BigDecimal exact = value.stripTrailingZeros();
        if (exact.scale() <= -5 && exact.precision() - exact.scale() > 6) {
            return TextForms.plain(exact.movePointLeft(6)) + "M";
        }
        return exact.toPlainString();
    }

    /** A vertical axis from one whole multiple of a round step to another. */
    private record Scale(BigDecimal step, long lowest, long highest) {
        static Scale over(DoubleStream values) {
            DoubleSummaryStatistics range = values.summaryStatistics();
            double spread = range.getMax() - range.getMin();
            double size = Math.max(Math.abs(range.getMax()), Math.abs(range.getMin()));
            double rough = (spread > size * 1e-9 ? spread : size > 0 ? size / 50 : 1) / TICKS;
            int exponent = (int) Math.floor(Math.log10(rough));
            double lead = rough / Math.pow(10, exponent);
            BigDecimal step = BigDecimal.valueOf(lead > 5 ? 10 : lead > 2 ? 5 : lead > 1 ? 2 : 1, -exponent);
            long lowest = (long) Math.floor(range.getMin() / step.doubleValue());
            long highest = (long) Math.ceil(range.getMax() / step.doubleValue());
            return highest > lowest ? new Scale(step, lowest, highest) : new Scale(step, lowest - 1, highest + 1);
        }

        double y(double value) {
            return BOTTOM - (BOTTOM - TOP) * (value / step.doubleValue() - lowest) / (highest - lowest);
        }
    }
}
