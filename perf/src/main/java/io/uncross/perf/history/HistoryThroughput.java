package io.uncross.perf.history;

import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.harness.BenchmarkReport;
import io.uncross.perf.harness.ResultTable;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.replay.history.HistoryFollower;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.collections.MutableLong;

/** Times one thread that writes the history database of a market makers' journal, from a cold start. */
public final class HistoryThroughput {
    /** What the journal and the database take for a command, with room to spare. */
    private static final long BYTES_PER_COMMAND = 400;

    private static final double TARGET_ORDERS_PER_SECOND = 100_000;

    private HistoryThroughput() {}

    /** Adds history_orders_per_second to a table of two columns. A million commands take a few seconds. */
    public static void addTo(BenchmarkReport report, ResultTable table, TempWorkspace workspace, long commands)
            throws IOException {
        workspace.requireRoom(commands * BYTES_PER_COMMAND, "give another --dir");
        Path data = workspace.newPath("journal");
        long orders = writeJournal(data, commands);
        long start = System.nanoTime();
        try (HistoryFollower follower = HistoryFollower.open(History.open(data), workspace.newPath("history"))) {
            while (!follower.isCaughtUp()) {
                follower.poll();
            }
        }
        double perSecond = orders * 1e9 / (System.nanoTime() - start);
        report.headline(table, "history_orders_per_second", perSecond, 0);
        report.json().put("history_keeps_up", perSecond >= TARGET_ORDERS_PER_SECOND);
        report.note(
                "The history is written by one thread, from a journal of " + ResultTable.count(orders)
                        + " orders of 1,000 accounts, of which about 6 in 100 trade. The time includes opening and closing the database.");
    }

    /** Returns how many orders were accepted, each of which is a row. */
    private static long writeJournal(Path path, long commands) {
        MutableLong orders = new MutableLong();
        try (DataDirectory directory = DataDirectory.open(path, warning -> {
            throw new IllegalStateException(warning);
        })) {
            directory.replica().deliverTo((audience, buffer, offset, length) -> {
                if (Templates.templateId(buffer, offset) == OrderAcceptedDecoder.TEMPLATE_ID) {
                    orders.increment();
                }
            });
            MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT.in(Workload.Style.CIDS), 1);
            flow.setUp(directory::apply);
            flow.generate(commands, directory::apply);
            directory.replica().flush();
        }
        return orders.get();
    }
}
