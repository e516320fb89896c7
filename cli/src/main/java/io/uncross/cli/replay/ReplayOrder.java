package io.uncross.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.orders.OrderLife;
import io.uncross.replay.orders.OrderSelector;
import io.uncross.replay.orders.OrderStep;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "order",
        description = {
            "Tells an order's life: accepted or refused and why, its turn, each fill, and who or what cancelled it.",
            "Name it by --account and --cid, by --id, or by --hash."
        },
        footer = {
            "",
            "Examples:",
            "  uncross replay order data --account alice --cid bid-1",
            "  uncross replay order data --id 17 --json"
        })
final class ReplayOrder extends ReplaySubcommand {
    @Option(
            names = "--account",
            paramLabel = "NAME",
            description = "Whose order. With --hash it makes the search faster.")
    private String account = "";

    @Option(names = "--cid", paramLabel = "TEXT", description = "Every order of the account that had this cid.")
    private String cid = "";

    @Option(
            names = {"--id", "--order-id"},
            paramLabel = "N",
            converter = Count.class,
            description = "The order with this order_id.")
    private long id;

    @Option(
            names = {"--hash", "--order-hash"},
            paramLabel = "HEX",
            description = "The order with this order_hash.")
    private String hash = "";

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    boolean streams() {
        return true;
    }

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        OrderSelector selector = selector();
        if (json) {
            // Nothing is flushed if the order is not found, so an error is not preceded by half an object.
            JsonAnswer answer = new JsonAnswer(out).beginList("steps");
            long first =
                    new OrderLife(selector, step -> answer.item(() -> writeJson(step, answer))).tell(history, progress);
            answer.endList().number("searched_from_sequence", first).finish();
            return 0;
        }
        long first = new OrderLife(selector, step -> writeText(step, out)).tell(history, progress);
        if (first > 1) {
            out.write(("The commands before sequence " + first
                            + " are archived, and were not searched. Give --archive to search them.\n")
                    .getBytes(UTF_8));
        }
        return 0;
    }

    private OrderSelector selector() {
        if (Stream.of(!cid.isEmpty(), id != 0, !hash.isEmpty())
                        .filter(given -> given)
                        .count()
                != 1) {
            throw UncrossException.unusable(
                    "name the order in one way: by --account and --cid, by an --id of 1 or more, or by --hash");
        }
        if (!cid.isEmpty() && account.isEmpty()) {
            throw UncrossException.unusable("--cid needs --account, since each account has cids of its own");
        }
        String digits = hash.toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
        if (!hash.isEmpty() && !digits.matches("[0-9a-f]{64}")) {
            throw UncrossException.unusable("--hash must be 64 hex digits, with or without 0x");
        }
        return new OrderSelector(account, cid, id, hash.isEmpty() ? "" : "0x" + digits);
    }

    private static void writeJson(OrderStep step, JsonAnswer answer) {
        answer.moment(step.block(), step.time()).number("sequence", step.sequence());
        if (step.orderId() != 0) {
            answer.number("order_id", step.orderId());
        }
        answer.text("step", step.step()).text("text", step.text());
        step.facts().forEach(answer::text);
    }

    private static void writeText(OrderStep step, OutputStream out) {
        String line = TextForms.utc(step.block(), step.time()) + " block " + step.block() + " sequence "
                + step.sequence() + "  " + (step.orderId() == 0 ? "" : "order " + step.orderId() + " ") + step.step()
                + ": " + step.text();
        try {
            out.write((ControlCharacters.escape(line.strip()) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
