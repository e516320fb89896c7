package io.uncross.cli.replay;

import picocli.CommandLine.Command;

@Command(
        name = "replay",
        description = "Audits a data directory. It only reads, so a node may be running there.",
        footer = {"", "Example:", "  uncross replay verify data"},
        subcommands = {
            ReplayVerify.class,
            ReplayState.class,
            ReplayExport.class,
            ReplayTable.OfTrades.class,
            ReplayTable.OfStatement.class,
            ReplayOrder.class,
            ReplayBook.class,
            ReplayWhatIf.class,
            ReplayReport.class
        })
public final class ReplayCommand {}
