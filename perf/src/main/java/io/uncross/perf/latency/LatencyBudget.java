package io.uncross.perf.latency;

import io.uncross.engine.pipeline.Durability;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.input.DelimitedReader;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.names.Spelling;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A latency that a user will not exceed: a row {@code measure, percentile, limit[, rate]} of a budget file.
 *
 * @param measure the name of a distribution, such as ack or durable_fill
 * @param rate orders a second
 */
public record LatencyBudget(long line, String measure, BigDecimal percentile, BigDecimal limitMicros, int rate) {
    public static final int MAX_RATE = 10_000_000;

    static final String DURABLE = "durable_";

    private static final int MAX_BUDGETS = 1000;
    private static final BigDecimal ALL = BigDecimal.valueOf(100);
    private static final List<String> COLUMNS = List.of("measure", "percentile", "limit", "rate");
    private static final List<String> MEASURES =
            List.of("ack", "fill", "market_data", "durable_ack", "durable_fill", "durable_market_data");
    private static final Pattern PERCENTILE = Pattern.compile("p?(" + DelimitedReader.NUMBER + ") ?%?");
    private static final Pattern LIMIT = Pattern.compile("(" + DelimitedReader.NUMBER + ")\\h*(ns|[uµμ]s|ms|s)");

    /** Reads a whole file. A row with no rate gets the default. */
    public static List<LatencyBudget> read(TextInput input, int defaultRate) {
        List<LatencyBudget> budgets = new ArrayList<>();
        try (DelimitedReader rows = new DelimitedReader(input)) {
            List<String> row = rows.next();
            UnaryOperator<List<String>> inOrder = UnaryOperator.identity();
            if (row != null && isHeader(row)) {
                inOrder = orderGivenBy(row);
                row = rows.next();
            }
            for (; row != null; row = rows.next()) {
                if (budgets.size() == MAX_BUDGETS) {
                    throw rows.error("a file may have at most " + MAX_BUDGETS + " budgets");
                }
                budgets.add(parse(rows, inOrder.apply(row), defaultRate));
            }
            if (budgets.isEmpty()) {
                throw UncrossException.unusable(rows.name() + " has no budgets");
            }
        }
        return budgets;
    }

    /** What the names of a node's measures start with. */
    static String prefixOf(Durability durability) {
        return durability == Durability.SYNC ? DURABLE : "";
    }

    boolean isDurable() {
        return measure.startsWith(DURABLE);
    }

    /** Such as "ack p99 within 200 µs at 50,000 orders a second". */
    String describe() {
        return measure + " " + (percentile.compareTo(ALL) == 0 ? "max" : "p" + plain(percentile)) + " within "
                + plain(limitMicros) + " µs at " + ResultTable.count(rate) + " orders a second";
    }

    private static boolean isHeader(List<String> row) {
        return !MEASURES.contains(fold(row.get(0)))
                && row.size() > 2
                && !String.join("", row).matches(".*[0-9].*");
    }

    /** Under a header that names every column, they may be in any order, and others are ignored. */
    private static UnaryOperator<List<String>> orderGivenBy(List<String> header) {
        List<String> headings = header.stream().map(LatencyBudget::fold).toList();
        if (!headings.containsAll(COLUMNS)) {
            return UnaryOperator.identity();
        }
        // A row that is longer than the header has a stray separator, and is refused as it stands.
        return row -> row.size() > header.size()
                ? row
                : COLUMNS.stream()
                        .map(headings::indexOf)
                        .map(position -> position < row.size() ? row.get(position) : "")
                        .toList();
    }

    private static LatencyBudget parse(DelimitedReader rows, List<String> row, int defaultRate) {
        if (row.size() < 3 || row.size() > 4) {
            throw rows.error("a budget must have 3 or 4 fields (measure, percentile, limit, rate), such as"
                    + " \"ack, p99, 200us, 50000\", but this has " + row.size());
        }
        String measure = fold(row.get(0));
        if (!MEASURES.contains(measure)) {
            throw rows.error(
                    "measure",
                    row.get(0),
                    "must be one of " + String.join(", ", MEASURES) + Spelling.suggestion(measure, MEASURES));
        }
        return new LatencyBudget(
                rows.line(),
                measure,
                percentile(rows, row.get(1)),
                limitMicros(rows, row.get(2)),
                row.size() == 3 || row.get(3).isEmpty()
                        ? defaultRate
                        : (int) rows.whole("rate", row.get(3), 1, MAX_RATE));
    }

    private static BigDecimal percentile(DelimitedReader rows, String field) {
        if (field.equalsIgnoreCase("max")) {
            return ALL;
        }
        Matcher form = PERCENTILE.matcher(field.toLowerCase(Locale.ROOT));
        BigDecimal value = form.matches() ? new BigDecimal(form.group(1)) : BigDecimal.ZERO;
        // Below 1 it was more likely meant as a share, such as 0.99.
        if (value.compareTo(BigDecimal.ONE) <= 0 || value.compareTo(ALL) > 0) {
            throw rows.error("percentile", field, "must be above 1 and at most 100, such as p99.9, or max");
        }
        return value;
    }

    private static BigDecimal limitMicros(DelimitedReader rows, String field) {
        Matcher form = LIMIT.matcher(field.toLowerCase(Locale.ROOT));
        if (!form.matches() || new BigDecimal(form.group(1)).signum() <= 0) {
            throw rows.error("limit", field, "must be a number above 0 with no comma, and a unit: ns, us, ms or s");
        }
        int places = switch (form.group(2)) {
            case "ns" -> -3;
            case "ms" -> 3;
            case "s" -> 6;
            default -> 0;
        };
        return new BigDecimal(form.group(1)).movePointRight(places);
    }

    private static String fold(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }
}
