package io.uncross.gateway;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Reads pages of metrics. A bucket's bound is a number, so two spellings of it are the same series. */
public final class MetricSeries {
    private static final Pattern BOUND = Pattern.compile("(?<=le=\")[0-9][^\"]*");

    private MetricSeries() {}

    /** The lines that give a type, and each sample without its value. */
    public static List<String> of(String page) {
        return page.lines()
                .filter(line -> !line.startsWith("# HELP"))
                .map(line -> line.startsWith("#") ? line : line.substring(0, line.lastIndexOf(' ')))
                .map(MetricSeries::withPlainBound)
                .toList();
    }

    /** The same of the first release, from a list that was scraped from it. */
    public static List<String> released(String resource) throws IOException {
        try (InputStream list = MetricSeries.class.getResourceAsStream(resource)) {
            return new String(list.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
    }

    public static double value(String page, String series) {
        String start = "uncross_" + series + " ";
        return page.lines()
                .map(MetricSeries::withPlainBound)
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
                .findFirst()
                .orElseThrow();
    }

    private static String withPlainBound(String line) {
        return BOUND.matcher(line)
                .replaceAll(bound ->
                        new BigDecimal(bound.group()).stripTrailingZeros().toPlainString());
    }
}
