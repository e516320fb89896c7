package io.uncross.perf.history;

import io.uncross.journal.DataDirectory;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Times one thread that writes the history database of a market makers' journal. */
public final class HistoryThroughput {
    /** What the journal and the database take for a command, with room to spare. */
    private static final long BYTES_PER_COMMAND = 400;

    private static final double TARGET_ORDERS_PER_SECOND = 100_000;

    private HistoryThroughput() {}

    /** Adds history_orders_per_second to a table of two columns.  */
    public static void addTo(
            BenchmarkReport report, ResultTable table, JvmLauncher launcher, TempWorkspace workspace, long commands)
            throws IOException {
        workspace.requireRoom((HistoryFork.WARM_UP_COMMANDS + commands) * BYTES_PER_COMMAND, "give another --dir");
        Path data = workspace.newPath("journal");
        writeJournal(data, commands);
        List<String> paths = Stream.of(data, workspace.newPath("warm-up"), workspace.newPath("history"))
                .map(Path::toString)
                .toList();
        List<String> result = workspace
                .start(
                        "the history",
                        launcher.withDefaultHeap()
                                .java(List.of(), JvmLauncher.OWN_CLASS_PATH, HistoryFork.class.getName(), paths))
                .awaitLine(HistoryFork.RESULT);
        long orders = Long.parseLong(result.get(0));
        double perSecond = orders * 1e9 / Long.parseLong(result.get(1));
        report.headline(table, "history_orders_per_second", perSecond, 0);
        report.json().put("history_keeps_up", perSecond >= TARGET_ORDERS_PER_SECOND);
        report.note(
                "The history is written by one thread, from " + ResultTable.count(orders)
                        + " orders of 1,000 accounts, of which about 6 in 100 trade. It follows a warm-up, and includes opening and closing the database.");
    }

    private static void writeJournal(Path path, long commands) {

        try (DataDirectory directory = DataDirectory.open(path, warning -> {
            throw new IllegalStateException(warning);
        })) {

            MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT.in(Workload.Style.CIDS), 1);
            flow.setUp(directory::apply);
            flow.generate(commands, directory::apply);
        }
    }
}
