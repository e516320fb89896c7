package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.replay.Progress;
import io.uncross.replay.export.JournalExport;
import java.io.IOException;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "Prints the journal as a command file, which run takes to the same state.",
        footer = {"", "Example:", "  uncross replay export data | uncross run - --data copy"})
final class ReplayExport extends ReplaySubcommand {
    @Option(names = "--events", description = "Print what came out instead: every event, with its command's sequence.")
    private boolean events;

    @Option(
            names = "--up-to",
            paramLabel = "SEQUENCE",
            converter = Count.class,
            description = "Stop after this command. Default: the last.")
    private long upTo = Long.MAX_VALUE;

    @Override
    boolean streams() {
        return true;
    }

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        JournalExport export = new JournalExport(history, upTo, progress, out);
        if (events) {
            export.writeEvents();
        } else {
            export.writeCommands();
        }
        return 0;
    }
}
