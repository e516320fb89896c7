package io.uncross.perf.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Rows under a heading. The first column names a row, and the others hold its figures. */
public final class ResultTable {
    private final List<List<String>> rows = new ArrayList<>();

    ResultTable(String... headings) {
        row(headings);
    }

    /** A figure with separators between its thousands, or a dash for NaN. */
    public static String number(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + places + "f", value) : "-";
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public ResultTable row(String... cells) {
        rows.add(List.of(cells));
        return this;
    }

    public List<String> headings() {
        return rows.get(0);
    }

    /** The rows under the headings. */
    public List<List<String>> body() {
        return List.copyOf(rows.subList(1, rows.size()));
    }

    String toText() {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            Arrays.setAll(
                    widths, column -> Math.max(widths[column], row.get(column).length()));
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            text.append(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
            for (int column = 1; column < widths.length; column++) {
                text.append(" ".repeat(2 + widths[column] - row.get(column).length()))
                        .append(row.get(column));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
