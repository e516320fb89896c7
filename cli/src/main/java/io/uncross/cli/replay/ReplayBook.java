package io.uncross.cli.replay;

import static io.uncross.replay.TextForms.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.cli.terminal.TextColumns;
import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.orders.AuctionExplanation;
import io.uncross.replay.orders.ClearingRule;
import io.uncross.replay.orders.PastBook;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "book",
        description =
                "Prints a market's book as a block left it; by default the last. It can explain that block's auction.",
        footer = {"", "Example:", "  uncross replay book data --market ETH/USDT --block 2 --explain"})
final class ReplayBook extends ReplaySubcommand {
    @Option(names = "--market", paramLabel = "TICKER", required = true, description = "Whose book.")
    private String market = "";

    @Mixin
    private MomentOptions moment = new MomentOptions();

    @Option(
            names = "--explain",
            description = "Add the block's auction: the orders that took part, and why it cleared at its price.")
    private boolean explain;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        PastState past = new PastState(history, progress);
        PastBook book = PastBook.of(market, moment.find(past), past);
        AuctionExplanation auction = explain ? book.explainAuction(past) : null;
        if (json) {
            writeJson(book, auction, new JsonAnswer(out));
        } else {
            out.write((text(book) + (auction == null ? "" : text(auction))).getBytes(UTF_8));
        }
        return 0;
    }

    private static String text(PastBook book) {
        String title = ControlCharacters.escape(book.market())
                + (book.block() == 0
                        ? " before the first block"
                        : " after block " + book.block() + ", " + TextForms.utc(book.block(), book.time()))
                + "\n";
        if (book.bids().isEmpty() && book.asks().isEmpty()) {
            return title + "The book is empty.\n";
        }
        TextColumns table = new TextColumns("lrr").row("", "price", "quantity");
        for (int i = book.asks().size() - 1; i >= 0; i--) {
            table.row(
                    "ask",
                    plain(book.asks().get(i).price()),
                    plain(book.asks().get(i).quantity()));
        }
        book.bids().forEach(level -> table.row("bid", plain(level.price()), plain(level.quantity())));
        return title + table;
    }

    private static String text(AuctionExplanation auction) {
        AuctionExplanation.ClearingFacts clearing = auction.clearing();
        StringBuilder text = new StringBuilder("\n");
        if (clearing != null) {
            text.append("The auction traded " + plain(clearing.quantity()) + " at " + plain(clearing.price()) + ".\n");
        }
        text.append(auction.why().replace(". ", ".\n")).append('\n');
        if (auction.tradedOutside().signum() > 0) {
            text.append("Outside the auction, market orders and liquidations traded " + plain(auction.tradedOutside())
                    + ".\n");
        }
        TextColumns table = new TextColumns("rllllrrrl")
                .row("order", "subaccount", "cid", "side", "was", "limit", "quantity", "filled", "outcome");
        auction.orders()
                .forEach(order -> table.row(
                        Long.toString(order.orderId()),
                        order.subaccount(),
                        order.cid(),
                        order.side(),
                        order.isNew() ? "new" : "resting",
                        plain(order.price()),
                        plain(order.quantity()),
                        plain(order.filled()),
                        order.outcome()));
        return auction.orders().isEmpty() ? text.toString() : text + "\n" + table;
    }

    private static void writeJson(PastBook book, @Nullable AuctionExplanation auction, JsonAnswer answer)
            throws IOException {
        Consumer<PastBook.PastLevel> level =
                each -> answer.amount("price", each.price()).amount("quantity", each.quantity());
        answer.text("market", book.market())
                .moment(book.block(), book.time())
                .list("bids", book.bids(), level)
                .list("asks", book.asks(), level);
        if (auction != null) {
            answer.object("auction", () -> writeJson(auction, answer));
        }
        answer.finish();
    }

    private static void writeJson(AuctionExplanation auction, JsonAnswer answer) {
        AuctionExplanation.ClearingFacts clearing = auction.clearing();
        if (clearing != null) {
            answer.amount("price", clearing.price())
                    .amount("quantity", clearing.quantity())
                    .amount("lowest_buy", clearing.lowestBuy())
                    .amount("highest_sell", clearing.highestSell())
                    .amount("reference_price", clearing.reference())
                    .amount("mark_price", clearing.mark())
                    .text("rule", TextForms.word(ClearingRule.of(clearing)));
        }
        answer.text("why", auction.why())
                .amount("traded_outside", auction.tradedOutside())
                .list(
                        "orders",
                        auction.orders(),
                        order -> answer.number("order_id", order.orderId())
                                .text("subaccount", order.subaccount())
                                .text("cid", order.cid())
                                .text("side", order.side())
                                .text("type", order.type())
                                .flag("new", order.isNew())
                                .amount("price", order.price())
                                .amount("quantity", order.quantity())
                                .amount("filled", order.filled())
                                .text("outcome", order.outcome()));
    }
}
