package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.replay.Table.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The table of fills: a line for each order that traded, as in the {@code trades} of an answer. */
public final class Trades {
    private final Scene scene = new Scene();
    private final FillDecoder fill = new FillDecoder();
    private final Selection selection;
    private final @Nullable String account;
    private final Table table;

    /** With a null account it takes everyone's. */
    public Trades(Selection selection, @Nullable String account, TableFormat format, OutputStream out)
            throws IOException {
        this.selection = selection;
        this.account = account;
        table = new Table(
                format, out, "market", "subaccount", "cid", "order_id", "side", "role", "price", "quantity", "fee");
    }

    public void write(History history, Progress progress) throws IOException {
        try {
            scene.observeWith(this::onEvent);
            scene.play(history, progress);
            selection.requireKnownTo(scene);
            if (account != null) {
                scene.requireAccount(account);
            }
            table.finish();
        } finally {
            table.flush();
        }
    }

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template != FillDecoder.TEMPLATE_ID) {
            return;
        }
        int owner = fill.wrapAndApplyHeader(buffer, offset, scene.header)
                .subaccount()
                .account();
        String ticker = scene.names.ticker(fill.market());
        if (selection.takes(scene.time(), ticker) && (account == null || scene.names.accountId(account) == owner)) {
            table.write(
                    scene,
                    Cell.of(ticker),
                    Cell.of(scene.names.subaccountName(owner, fill.subaccount().number())),
                    Cell.of(fill.cid()),
                    Cell.of(fill.orderId()),
                    Cell.of(word(fill.side())),
                    Cell.of(word(fill.role())),
                    Cell.of(toBigDecimal(fill.price())),
                    Cell.of(toBigDecimal(fill.quantity())),
                    Cell.of(toBigDecimal(fill.fee())));
        }
    }
}
