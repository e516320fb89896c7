package io.uncross.replay.export;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.journal.History;
import io.uncross.protocol.FillIds;
import io.uncross.protocol.sbe.FillV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.replay.EventContext;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.export.TableWriter.Cell;
import java.io.IOException;
import java.io.OutputStream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The table of fills: a line for each order that traded, as in the {@code trades} of an answer. */
public final class TradeTable {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context = new EventContext();
    private final FillV1Decoder fill = new FillV1Decoder();
    private final RowFilter filter;
    private final @Nullable String account;
    private final TableWriter table;

    /** With a null account it takes everyone's. */
    public TradeTable(RowFilter filter, @Nullable String account, TableFormat format, OutputStream out)
            throws IOException {
        this.filter = filter;
        this.account = account;
        table = new TableWriter(
                format,
                out,
                "market",
                "subaccount",
                "cid",
                "order_id",
                "side",
                "role",
                "price",
                "quantity",
                "fee",
                "fill_id");
    }

    public void write(History history, Progress progress) throws IOException {
        try {
            context.addObserver(this::onEvent);
            context.playFrom(filter.from(), history, progress, () -> filter.isPast(context, account));
            filter.requireKnownTo(context);
            if (account != null) {
                context.requireAccount(account);
            }
            table.finish();
        } finally {
            table.flush();
        }
    }

    private void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template != FillV1Decoder.TEMPLATE_ID) {
            return;
        }
        int owner = fill.wrapAndApplyHeader(buffer, offset, header).subaccount().account();
        String ticker = context.names().ticker(fill.market());
        if (filter.matches(context.time(), ticker)
                && (account == null || context.names().accountId(account) == owner)) {
            table.write(
                    context,
                    Cell.of(ticker),
                    Cell.of(context.names()
                            .subaccountName(owner, fill.subaccount().number())),
                    Cell.of(fill.cid()),
                    Cell.of(fill.orderId()),
                    Cell.of(TextForms.word(fill.side())),
                    Cell.of(TextForms.word(fill.role())),
                    Cell.of(toBigDecimal(fill.price())),
                    Cell.of(toBigDecimal(fill.quantity())),
                    Cell.of(toBigDecimal(fill.fee())),
                    Cell.of(FillIds.of(fill.block(), fill.index())));
        }
    }
}
