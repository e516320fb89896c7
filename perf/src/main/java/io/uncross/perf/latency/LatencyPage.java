package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ResultTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A report as one HTML page that needs no other file, with a plot of latency by percentile for each rate. */
final class LatencyPage {
    private static final List<String> PERCENTILES = List.of("0", "90", "99", "99.9", "99.99", "99.999");
    private static final List<String> DECADES =
            List.of("1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s");
    private static final int LEFT = 64;
    private static final int RIGHT = 860;
    private static final int TOP = 12;
    private static final int BOTTOM = 372;
    private static final int POINTS_PER_NINE = 40;

    private final StringBuilder html = new StringBuilder();

    private LatencyPage() {}

    static String render(BenchmarkReport report, List<LatencyDistribution> series) throws IOException {
        LatencyPage page = new LatencyPage();
        try (InputStream style = Objects.requireNonNull(LatencyPage.class.getResourceAsStream("latency.css"))) {
            page.html
                    .append("<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>")
                    .append("<meta name='viewport' content='width=device-width, initial-scale=1'>")
                    .append("<title>Uncross latency</title><style>")
                    .append(new String(style.readAllBytes(), StandardCharsets.UTF_8))
                    .append("</style></head><body><h1>Uncross latency</h1><dl>");
        }
        report.facts().forEach((label, fact) -> page.element("dt", label).element("dd", fact));
        page.html.append("</dl>\n");
        for (int rate : series.stream()
                .mapToInt(LatencyDistribution::rate)
                .filter(rate -> rate > 0)
                .distinct()
                .toArray()) {
            page.element("h2", "At " + ResultTable.count(rate) + " orders a second");
            page.plot(series.stream()
                    .filter(each -> (each.rate() == rate || each.rate() == 0)
                            && each.nanos().getTotalCount() > 0)
                    .toList());
        }
        page.element("h2", "Figures");
        report.tables().forEach(page::table);
        report.notes().forEach(note -> page.element("p", note));
        return page.html.append("</body></html>\n").toString();
    }

    /** Both axes are logarithmic: the percentiles by their nines, the latencies by powers of ten. */
    private void plot(List<LatencyDistribution> lines) {
        double slowest =
                lines.stream().mapToDouble(line -> line.micros(100)).max().orElse(1);
        int decades = Math.min(DECADES.size() - 1, Math.max(1, (int) Math.ceil(Math.log10(slowest))));
        html.append("<svg viewBox='0 0 900 420' role='img' aria-label='Latency by percentile'>");
        for (int nines = 0; nines < PERCENTILES.size(); nines++) {
            double x = x(nines);
            html.append(String.format(Locale.ROOT, "<path class='grid' d='M%.1f %dV%d'/>", x, TOP, BOTTOM));
            label(x, BOTTOM + 20, "middle", PERCENTILES.get(nines) + "%");
        }
        for (int decade = 0; decade <= decades; decade++) {
            double y = y(decade, decades);
            html.append(String.format(Locale.ROOT, "<path class='grid' d='M%d %.1fH%d'/>", LEFT, y, RIGHT));
            label(LEFT - 8, y + 4, "end", DECADES.get(decade));
        }
        label((LEFT + RIGHT) / 2.0, BOTTOM + 42, "middle", "percentile");
        lines.forEach(line -> curve(line, decades));
        html.append("</svg><ul class='legend'>");
        for (LatencyDistribution line : lines) {
            html.append("<li><svg viewBox='0 0 32 8'><path d='M0 4H32' class='" + classes(line) + "'/></svg>");
            element("span", line.name()).html.append("</li>");
        }
        html.append("</ul>\n");
    }

    /** It ends at the last percentile that there are samples for. */
    private void curve(LatencyDistribution line, int decades) {
        double lastNines = Math.min(
                PERCENTILES.size() - 1, Math.log10((double) line.nanos().getTotalCount()));
        html.append("<polyline class='" + classes(line) + "' points='");
        for (int point = 0; point <= lastNines * POINTS_PER_NINE; point++) {
            double nines = (double) point / POINTS_PER_NINE;
            double decade = Math.log10(line.micros(100 - 100 * Math.pow(10, -nines)));
            double y = y(Math.max(0, Math.min(decades, decade)), decades);
            html.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(nines), y));
        }
        html.append("'>");
        element("title", line.name()).html.append("</polyline>");
    }

    private void label(double x, double y, String anchor, String text) {
        html.append(
                String.format(Locale.ROOT, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, text));
    }

    private void table(ResultTable table) {
        html.append("<div class='scroll'><table>");
        String cell = "th";
        for (List<String> row : table.rows()) {
            html.append("<tr>");
            for (String text : row) {
                element(cell, text);
            }
            html.append("</tr>\n");
            cell = "td";
        }
        html.append("</table></div>");
    }

    private LatencyPage element(String tag, String text) {
        html.append('<' + tag + '>' + text.replace("&", "&amp;").replace("<", "&lt;") + "</" + tag + '>');
        return this;
    }

    /** The measure gives the colour, and a durable one is dashed. */
    private static String classes(LatencyDistribution line) {
        return "line " + line.name().replace(LatencyBudget.DURABLE, "durable ");
    }

    private static double x(double nines) {
        return LEFT + (RIGHT - LEFT) * nines / (PERCENTILES.size() - 1);
    }

    private static double y(double decade, int decades) {
        return BOTTOM - (BOTTOM - TOP) * decade / decades;
    }
}
