package io.uncross.cli.replay;

import io.uncross.cli.process.StopSignal;
import io.uncross.cli.terminal.ProgressBar;
import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.history.BlockMoment;
import io.uncross.replay.history.HistoryFollower;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "history",
        description = {
            "Writes a journal's fills, orders, ledger, funding, liquidations and candles into an SQLite database.",
            "It only reads DIR, so a node may be running there. A later run goes on where the database ends."
        },
        footer = {"", "Example:", "  uncross history data --db history.db --follow"})
public final class HistoryCommand implements Callable<Integer> {
    @Mixin
    private JournalOptions journal = new JournalOptions();

    @Option(
            names = "--db",
            paramLabel = "FILE",
            required = true,
            description = "The database. It is created if it is missing.")
    private Path database = Path.of("");

    @Option(names = "--follow", description = "Keep adding what the node writes, until stopped.")
    private boolean follow;

    @Override
    public Integer call() throws IOException, InterruptedException {
        History history = journal.open();
        // Of the node's files only an empty one could pass for a new database.
        if (Files.exists(database) && Files.size(database) == 0) {
            journal.checkNotStored(database, ".db");
        }
        try (HistoryFollower follower = HistoryFollower.open(history, database)) {
            catchUp(follower);
            BlockMoment position = follower.position();
            System.out.println(ControlCharacters.escape(database.toString()) + " covers " + position.sequence()
                    + " commands, up to block " + position.block());
            if (follow) {
                follow(follower);
            }
        }
        return 0;
    }

    /** To where the journal ended at the start, however fast a node adds to it. */
    private static void catchUp(HistoryFollower follower) throws IOException {
        long end = follower.durableSequence();
        ProgressBar bar = new ProgressBar("Writing");
        try {
            while (follower.position().sequence() < end) {
                follower.poll();
                bar.update(Math.min(end, follower.position().sequence()), end);
            }
        } finally {
            bar.close();
        }
    }

    private static void follow(HistoryFollower follower) throws IOException, InterruptedException {
        StopSignal stop = new StopSignal();
        System.out.flush();
        while (!stop.isReceived()) {
            follower.poll();
            if (follower.isCaughtUp()) {
                Thread.sleep(HistoryFollower.IDLE_TIME.toMillis());
            }
        }
    }
}
