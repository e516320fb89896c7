package io.uncross.cli.terminal;

import io.uncross.protocol.io.ControlCharacters;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines up a small table for a terminal. Users' text in it cannot steer the terminal. */
public final class TextColumns {
    private final String alignments;
    private final List<List<String>> rows = new ArrayList<>();

    /** The alignments have an l for each column that is flush left, and an r for each that is flush right. */
    public TextColumns(String alignments) {
        this.alignments = alignments;
    }

    public TextColumns row(String... cells) {
        rows.add(Stream.of(cells).map(ControlCharacters::escape).toList());
        return this;
    }

    @Override
    public String toString() {
        int[] widths = IntStream.range(0, alignments.length())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(alignments.charAt(column) == 'r' ? padding + row.get(column) : row.get(column) + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
