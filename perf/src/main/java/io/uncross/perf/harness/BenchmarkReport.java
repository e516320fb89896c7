package io.uncross.perf.harness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result of a measurement, as tables for people and as one JSON object. */
public final class BenchmarkReport {
    private static final int LABEL_WIDTH = 12;
    private static final int LINE_WIDTH = 100;

    private final Map<String, String> facts = new LinkedHashMap<>();
    private final JsonResult json = new JsonResult();
    private final List<ResultTable> tables = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    public BenchmarkReport(String workload, String leavesOut) {
        String hardware = Hardware.describe();
        facts.put("Hardware", hardware);
        facts.put("Workload", workload);
        facts.put("Leaves out", leavesOut);
        json.put("hardware", hardware)
                .put("workload", workload)
                .put("leaves_out", leavesOut)
                .put("notes", notes)
                .put("failures", failures);
    }

    public JsonResult json() {
        return json;
    }

    /** Adds a table, for the caller to fill. */
    public ResultTable table(String... headings) {
        ResultTable table = new ResultTable(headings);
        tables.add(table);
        return table;
    }

    /** Adds a row of a name and a value to a table of two columns, and the same to the JSON object. */
    public void headline(ResultTable table, String key, double value, int places) {
        json.put(key, value);
        table.row(key, ResultTable.number(value, places));
    }

    /** The same for an exact count. */
    public void count(ResultTable table, String key, long value) {
        json.put(key, value);
        table.row(key, ResultTable.count(value));
    }

    public void note(String note) {
        notes.add(note);
    }

    /** Notes a check that failed, which makes the exit status 1. */
    public void fail(String failure) {
        failures.add(failure);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    public List<String> failures() {
        return List.copyOf(failures);
    }

    /** The hardware, the workload and what it leaves out, each under its label. */
    public Map<String, String> facts() {
        return Collections.unmodifiableMap(facts);
    }

    public List<ResultTable> tables() {
        return List.copyOf(tables);
    }

    public String toJson() {
        return json.toJson() + "\n";
    }

    public String toText() {
        StringBuilder text = new StringBuilder();
        facts.forEach((label, fact) -> text.append(paragraph(label, fact)));
        tables.forEach(table -> text.append('\n').append(table.toText()));
        text.append(notes.isEmpty() ? "" : "\n");
        notes.forEach(note -> text.append(paragraph("Note", note)));
        return text.toString();
    }

    private static String paragraph(String label, String words) {
        StringBuilder text = new StringBuilder(label).append(" ".repeat(LABEL_WIDTH - 1 - label.length()));
        int lineStart = 0;
        for (String word : words.split(" ", -1)) {
            if (text.length() - lineStart + word.length() >= LINE_WIDTH && text.length() - lineStart > LABEL_WIDTH) {
                lineStart = text.length() + 1;
                text.append('\n').append(" ".repeat(LABEL_WIDTH - 1));
            }
            text.append(' ').append(word);
        }
        return text.append('\n').toString();
    }
}
