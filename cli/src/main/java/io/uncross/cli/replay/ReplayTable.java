package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.replay.Progress;
import io.uncross.replay.export.AccountStatement;
import io.uncross.replay.export.RowFilter;
import io.uncross.replay.export.TableFormat;
import io.uncross.replay.export.TradeTable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The subcommands of {@code replay} that print a table. */
abstract class ReplayTable extends ReplaySubcommand {
    @Option(names = "--format", paramLabel = "csv|jsonl", description = "Default: csv.")
    TableFormat format = TableFormat.CSV;

    @Option(names = "--market", paramLabel = "TICKER", description = "Only this market.")
    private @Nullable String market;

    @Option(
            names = "--from",
            paramLabel = "T",
            converter = Time.class,
            description = "Only blocks at or after this time. " + TIME_HELP)
    private long from = RowFilter.ALL.from();

    @Option(
            names = "--to",
            paramLabel = "T",
            converter = EndTime.class,
            description = "Only blocks at or before this time. A date takes in that whole day, in UTC.")
    private long to = RowFilter.ALL.to();

    @Override
    final boolean streams() {
        return true;
    }

    final RowFilter filter() {
        if (from > to) {
            throw UncrossException.unusable("--from must not be later than --to");
        }
        return new RowFilter(market, from, to);
    }

    @Command(
            name = "trades",
            description = "Prints a line for each fill of an order.",
            footer = {"", "Example:", "  uncross replay trades data --market ETH/USDT --from 2024-01-01"})
    static final class OfTrades extends ReplayTable {
        @Option(names = "--account", paramLabel = "NAME", description = "Only this account.")
        private @Nullable String account;

        @Override
        int run(History history, Progress progress, OutputStream out) throws IOException {
            new TradeTable(filter(), account, format, out).write(history, progress);
            return 0;
        }
    }

    @Command(
            name = "statement",
            description = "Prints every change to an account's money. The amounts add up to its closing balances.",
            footer = {"", "Example:", "  uncross replay statement data --account alice > alice.csv"})
    static final class OfStatement extends ReplayTable {
        @Option(names = "--account", paramLabel = "NAME", required = true, description = "Whose statement.")
        private String account = "";

        @Override
        int run(History history, Progress progress, OutputStream out) throws IOException {
            new AccountStatement(account, filter(), format, out).write(history, progress);
            return 0;
        }
    }
}
