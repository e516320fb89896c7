package io.uncross.cli.replay;

import static io.uncross.replay.TextForms.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.cli.terminal.TextColumns;
import io.uncross.journal.History;
import io.uncross.protocol.io.TextInput;
import io.uncross.replay.Progress;
import io.uncross.replay.whatif.FigureChange;
import io.uncross.replay.whatif.RefusalChanges;
import io.uncross.replay.whatif.WhatIf;
import io.uncross.replay.whatif.WhatIfResult;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "what-if",
        description = {
            "Replays the journal with some commands put in at the start of a block, and shows what they change.",
            "It changes no file."
        },
        footer = {"", "Example:", "  uncross replay what-if data --at-block 2 --insert higher-fees.jsonl"})
final class ReplayWhatIf extends ReplaySubcommand {
    @Option(
            names = "--at-block",
            paramLabel = "N",
            required = true,
            converter = Count.class,
            description = "The commands come just after this block begins.")
    private long block;

    @Option(
            names = "--insert",
            paramLabel = "FILE",
            required = true,
            description = "A command file with no block boundaries, or - for standard input.")
    private String file = "";

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        WhatIfResult result;
        try (TextInput input = TextInput.open(file)) {
            result = WhatIf.run(history, block, input, progress);
        }
        if (json) {
            writeJson(result, new JsonAnswer(out));
        } else {
            out.write(text(result).getBytes(UTF_8));
        }
        return 0;
    }

    private static String text(WhatIfResult result) {
        TextColumns figures = new TextColumns("lrrr").row("", "actual", "changed", "difference");
        addRows(figures, "volume in ", result.volume());
        addRows(figures, "fees in ", result.fees());
        addRows(figures, "", List.of(result.liquidations(), result.deleveragings()));
        addRows(figures, "insurance fund of ", result.insuranceFunds());
        addRows(figures, "fee pool in ", result.feePool());
        addRows(figures, "community pool in ", result.communityPool());
        return "Blocks " + result.firstBlock() + " to " + result.lastBlock() + ", with " + result.inserted()
                + (result.inserted() == 1 ? " command" : " commands") + " put in at the start.\n\n" + figures
                + accounts("gains most", result.gains()) + accounts("loses most", result.losses())
                + refusals(result.refusals()) + "\n" + WhatIfResult.CAVEAT.replace(". ", ".\n") + "\n";
    }

    private static String accounts(String heading, Map<String, List<FigureChange>> byDenom) {
        TextColumns table = new TextColumns("lrrr").row(heading, "actual", "changed", "difference");
        byDenom.forEach((denom, accounts) -> addRows(table, denom + " of ", accounts));
        return byDenom.isEmpty() ? "" : "\n" + table;
    }

    private static String refusals(RefusalChanges refusals) {
        TextColumns table = new TextColumns("rlll").row("count", "op", "error", "the first of them");
        refusals.byCause()
                .forEach(cause -> table.row(
                        Long.toString(cause.count()),
                        cause.op(),
                        cause.error(),
                        "sequence " + cause.sequence() + ", of " + cause.sender() + ": " + cause.message()));
        return "\nCommands now refused: " + refusals.nowRefused() + ". Now accepted: " + refusals.nowAccepted() + ".\n"
                + (refusals.nowRefused() == 0 ? "" : table.toString());
    }

    private static void addRows(TextColumns table, String prefix, List<FigureChange> figures) {
        for (FigureChange figure : figures) {
            table.row(
                    prefix + figure.name(),
                    plain(figure.actual()),
                    plain(figure.changed()),
                    (figure.difference().signum() > 0 ? "+" : "") + plain(figure.difference()));
        }
    }

    private static void writeJson(WhatIfResult result, JsonAnswer answer) throws IOException {
        answer.number("at_block", result.firstBlock())
                .number("last_block", result.lastBlock())
                .number("inserted", result.inserted());
        writeFigures("volume", result.volume(), answer);
        writeFigures("fees", result.fees(), answer);
        for (FigureChange count : List.of(result.liquidations(), result.deleveragings())) {
            answer.object(
                    count.name(),
                    () -> answer.number("actual", count.actual().longValue())
                            .number("changed", count.changed().longValue())
                            .number("difference", count.difference().longValue()));
        }
        writeFigures("insurance_funds", result.insuranceFunds(), answer);
        writeFigures("fee_pool", result.feePool(), answer);
        writeFigures("community_pool", result.communityPool(), answer);
        writeAccounts("gains", result.gains(), answer);
        writeAccounts("losses", result.losses(), answer);
        RefusalChanges refusals = result.refusals();
        answer.number("now_refused", refusals.nowRefused())
                .number("now_accepted", refusals.nowAccepted())
                .list(
                        "refusals",
                        refusals.byCause(),
                        cause -> answer.text("op", cause.op())
                                .text("error", cause.error())
                                .number("count", cause.count())
                                .number("block", cause.block())
                                .number("sequence", cause.sequence())
                                .text("sender", cause.sender())
                                .text("message", cause.message()))
                .text("note", WhatIfResult.CAVEAT)
                .finish();
    }

    private static void writeFigures(String key, List<FigureChange> figures, JsonAnswer answer) {
        answer.object(
                key, () -> figures.forEach(figure -> answer.object(figure.name(), () -> writeAmounts(figure, answer))));
    }

    private static void writeAccounts(String key, Map<String, List<FigureChange>> byDenom, JsonAnswer answer) {
        answer.object(
                key,
                () -> byDenom.forEach((denom, accounts) -> answer.list(
                        denom, accounts, account -> writeAmounts(account, answer.text("account", account.name())))));
    }

    private static void writeAmounts(FigureChange figure, JsonAnswer answer) {
        answer.amount("actual", figure.actual())
                .amount("changed", figure.changed())
                .amount("difference", figure.difference());
    }
}
