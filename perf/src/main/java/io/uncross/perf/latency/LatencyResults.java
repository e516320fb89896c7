package io.uncross.perf.latency;

import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.ResultTable;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Collects the latencies of a suite, and makes tables, verdicts and files of them. */
final class LatencyResults {
    private final LatencySuite.LatencySettings settings;
    private final BenchmarkReport report;
    private final List<LatencyDistribution> distributions = new ArrayList<>();
    private final List<LatencyDistribution> rates = new ArrayList<>();
    private final List<LatencyBreakdown> stages = new ArrayList<>();

    /** Makes the output directory at once, so that a bad one is refused before anything is measured. */
    LatencyResults(LatencySuite.LatencySettings settings, BenchmarkReport report) {
        this.settings = settings;
        this.report = report;
        try {
            Files.createDirectories(settings.output());
        } catch (IOException e) {
            throw UncrossException.unusable("cannot make the directory " + settings.output(), e);
        }
    }

    void add(LatencyDistribution measured) {
        distributions.add(measured);
    }

    void add(LatencyBreakdown measured) {
        stages.add(measured);
    }

    /** Adds a point to the plot of latency against rate. */
    void addToRates(LatencyDistribution measured) {
        rates.add(measured);
    }

    void tabulate() {
        ResultTable table = report.table("latency (µs)", "p50", "p90", "p99", "p99.9", "max", "samples");
        JsonResult all = report.json().put("rate", settings.rate()).object("latency_us");
        distributions.forEach(each -> each.show(table, all));
        if (!stages.isEmpty()) {
            LatencyBreakdown.show(stages, report);
        }
        if (!rates.isEmpty()) {
            ResultTable byRate = report.table("default node, ack (µs)", "p50", "p90", "p99", "p99.9", "max", "samples");
            JsonResult points = report.json().object("ack_by_rate_us");
            rates.forEach(each -> each.show(byRate, points));
        }
    }

    /** Judges the budgets, and writes the logs and the page. */
    BenchmarkReport finish() throws IOException {
        if (!settings.budgets().isEmpty()) {
            ResultTable table = report.table("budget", "measured (µs)", "verdict");
            settings.budgets().forEach(budget -> judge(budget, table));
        }
        for (LatencyDistribution each : distributions) {
            each.writeLog(settings.output(), settings.seconds());
        }
        Path page = settings.output().resolve("latency.html");
        Files.writeString(page, LatencyPage.render(report, distributions));
        report.json().put("page", page.toString());
        report.note("The plots are in " + page + ", beside an .hlog file for each row.");
        if (!rates.isEmpty()) {
            Path plot = settings.output().resolve("latency-by-rate.svg");
            Files.writeString(plot, RatePlot.render(rates));
            report.json().put("rate_plot", plot.toString());
            report.note("The plot of latency against rate is " + plot + ".");
        }
        return report;
    }

    private void judge(LatencyBudget budget, ResultTable table) {
        double micros = distributions.stream()
                .filter(each -> each.name().equals(budget.measure()) && each.rate() == budget.rate())
                .findFirst()
                .orElseThrow()
                .micros(budget.percentile().doubleValue());
        boolean met = micros <= budget.limitMicros().doubleValue();
        table.row(budget.describe(), ResultTable.number(micros, 1), met ? "met" : "MISSED");
        if (!met) {
            report.fail("missed the budget on line " + budget.line() + ", " + budget.describe() + ": "
                    + (Double.isNaN(micros) ? "no sample came" : "it was " + ResultTable.number(micros, 1) + " µs"));
        }
    }
}
