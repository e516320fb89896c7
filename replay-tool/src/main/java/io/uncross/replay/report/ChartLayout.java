package io.uncross.replay.report;

import static io.uncross.replay.report.Chart.BOTTOM;
import static io.uncross.replay.report.Chart.LEFT;
import static io.uncross.replay.report.Chart.RIGHT;
import static io.uncross.replay.report.Chart.TOP;

import io.uncross.replay.TextForms;
import io.uncross.replay.report.TimeSeries.Bucket;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Works out the shapes of charts. All charts of a page share one time axis. */
final class ChartLayout {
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

    /** The last trade of each bucket with the bucket's range, over the mark price. Empty with no trade. */
    Optional<Chart> prices(TimeSeries trades, TimeSeries marks) {
        if (trades.isEmpty()) {
            return Optional.empty();
        }
        List<Bucket> traded = trades.by(seconds);
        List<Bucket> marked = marks.by(seconds);
        AxisScale scale = AxisScale.over(Stream.concat(traded.stream(), marked.stream())
                .flatMapToDouble(bucket -> DoubleStream.of(bucket.low(), bucket.high())));
        List<Chart.Line> lines = marked.isEmpty()
                ? List.of(steps("price", traded, scale))
                : List.of(steps("price", traded, scale), steps("mark", marked, scale));
        double radius = traded.size() > 40 ? 1.5 : 3;
        List<Chart.Point> points = traded.stream()
                .map(bucket -> new Chart.Point(
                        x(bucket),
                        scale.y(bucket.low()),
                        scale.y(bucket.high()),
                        scale.y(bucket.last()),
                        radius,
                        tooltip(bucket, bucket.last())))
                .toList();
        return Optional.of(
                new Chart("Prices", ticks(scale), clock(firstTime), clock(lastTime), lines, points, List.of()));
    }

    /** A bar from zero for each bucket. Empty if the series is. */
    Optional<Chart> bars(String name, TimeSeries series, ToDoubleFunction<Bucket> value) {
        if (series.isEmpty()) {
            return Optional.empty();
        }
        List<Bucket> buckets = series.by(seconds);
        AxisScale scale = AxisScale.over(
                DoubleStream.concat(DoubleStream.of(0), buckets.stream().mapToDouble(value)));
        double width = Math.min(WIDEST_BAR, 0.8 * (RIGHT - LEFT) * seconds / span);
        List<Chart.Bar> bars = new ArrayList<>();
        for (Bucket bucket : buckets) {
            double y = scale.y(value.applyAsDouble(bucket));
            bars.add(new Chart.Bar(
                    name.toLowerCase(Locale.ROOT),
                    x(bucket) - width / 2,
                    Math.min(y, scale.y(0) - 1),
                    width,
                    Math.max(1, Math.abs(y - scale.y(0))),
                    tooltip(bucket, value.applyAsDouble(bucket))));
        }
        return Optional.of(
                new Chart(name, ticks(scale), clock(firstTime), clock(lastTime), List.of(), List.of(), bars));
    }

    private static List<Chart.AxisTick> ticks(AxisScale scale) {
        return LongStream.rangeClosed(scale.lowest, scale.highest)
                .mapToObj(tick -> scale.step.multiply(BigDecimal.valueOf(tick)))
                .map(value -> new Chart.AxisTick(scale.y(value.doubleValue()), abbreviated(value)))
                .toList();
    }

    /** A price holds until the next. */
    private Chart.Line steps(String style, List<Bucket> buckets, AxisScale scale) {
        StringBuilder path = new StringBuilder();
        for (Bucket bucket : buckets) {
            path.append(String.format(
                    Locale.ROOT, path.isEmpty() ? "M%.1f %.1f" : "H%.1fV%.1f", x(bucket), scale.y(bucket.last())));
        }
        return new Chart.Line(style, path + "H" + RIGHT);
    }

    private double x(Bucket bucket) {
        return LEFT + (RIGHT - LEFT) * (bucket.start() - start + seconds / 2.0) / span;
    }

    private String tooltip(Bucket bucket, double value) {
        String figure = TextForms.plain(new BigDecimal(value, new MathContext(10)));
        return clock(Math.max(firstTime, bucket.start())) + ": " + figure;
    }

    private String clock(long time) {
        String pattern = firstTime / DAY == lastTime / DAY ? "HH:mm:ss" : "uuuu-MM-dd HH:mm:ss";
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
                .format(Instant.ofEpochSecond(time).atOffset(ZoneOffset.UTC));
    }

    private static String abbreviated(BigDecimal value) {
        BigDecimal exact = value.stripTrailingZeros();
        if (exact.scale() <= -5 && exact.precision() - exact.scale() > 6) {
            return TextForms.plain(exact.movePointLeft(6)) + "M";
        }
        return exact.toPlainString();
    }

    /** A vertical axis from one whole multiple of a round step to another. */
    private record AxisScale(BigDecimal step, long lowest, long highest) {
        static AxisScale over(DoubleStream values) {
            DoubleSummaryStatistics range = values.summaryStatistics();
            double spread = range.getMax() - range.getMin();
            double size = Math.max(Math.abs(range.getMax()), Math.abs(range.getMin()));
            double rough = (spread > size * 1e-9 ? spread : size > 0 ? size / 50 : 1) / TICKS;
            int exponent = (int) Math.floor(Math.log10(rough));
            double lead = rough / Math.pow(10, exponent);
            BigDecimal step = BigDecimal.valueOf(lead > 5 ? 10 : lead > 2 ? 5 : lead > 1 ? 2 : 1, -exponent);
            long lowest = (long) Math.floor(range.getMin() / step.doubleValue());
            long highest = (long) Math.ceil(range.getMax() / step.doubleValue());
            return highest > lowest
                    ? new AxisScale(step, lowest, highest)
                    : new AxisScale(step, lowest - 1, highest + 1);
        }

        double y(double value) {
            return BOTTOM - (BOTTOM - TOP) * (value / step.doubleValue() - lowest) / (highest - lowest);
        }
    }
}
