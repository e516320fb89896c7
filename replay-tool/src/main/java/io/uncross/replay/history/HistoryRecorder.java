package io.uncross.replay.history;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.FillIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.FillV1Decoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.PositionDeleveragedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.replay.BalanceKey;
import io.uncross.replay.EventContext;
import io.uncross.replay.Movement;
import io.uncross.replay.StatementReader;
import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.agrona.DirectBuffer;

/** Turns the events of a replay into the rows of every table, and holds them until they are written. */
final class HistoryRecorder {
    private static final int ORDERS_KEPT = 4096;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final FillV1Decoder fill = new FillV1Decoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final EventContext context;
    private final Directory names;

    private final OrderRecorder orders;
    private final CandleRecorder candles;
    private final RowAppender<FillRecord> fills;
    private final RowAppender<LedgerEntry> ledger;
    private final RowAppender<TradeRecord> trades;
    private final RowAppender<FundingRecord> funding;
    private final RowAppender<LiquidationRecord> liquidations;

    HistoryRecorder(Connection connection, EventContext context) throws SQLException {
        this.context = context;
        names = context.names();
        orders = new OrderRecorder(connection, context);
        candles = new CandleRecorder(connection);
        fills = new RowAppender<>(connection, FillRecord.TABLE);
        ledger = new RowAppender<>(connection, LedgerEntry.TABLE);
        trades = new RowAppender<>(connection, TradeRecord.TABLE);
        funding = new RowAppender<>(connection, FundingRecord.TABLE);
        liquidations = new RowAppender<>(connection, LiquidationRecord.TABLE);
        context.addObserver(orders);
        context.addObserver(new StatementReader(context, this::onStatementLine));
        context.addObserver(this::onEvent);
    }

    long orderCount() {
        return orders.count();
    }

    /** Writes rows while they are still in the processor's cache, but for the newest orders, which may soon end. */
    void writeMost() throws SQLException {
        orders.writeAllBut(ORDERS_KEPT);
        for (RowAppender<?> table : otherTables()) {
            table.writeAllBut(0);
        }
    }

    void writeAll() throws SQLException {
        orders.writeAll();
        candles.write();
        for (RowAppender<?> table : otherTables()) {
            table.writeAll();
        }
    }

    private List<RowAppender<?>> otherTables() {
        return List.of(fills, ledger, trades, funding, liquidations);
    }

    private void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case FillV1Decoder.TEMPLATE_ID -> onFill(fill.wrapAndApplyHeader(buffer, offset, header));
            case TradeDecoder.TEMPLATE_ID -> onTrade(trade.wrapAndApplyHeader(buffer, offset, header));
            case FundingUpdateDecoder.TEMPLATE_ID ->
                onFunding(new FundingUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case PositionLiquidatedDecoder.TEMPLATE_ID ->
                onLiquidation(new PositionLiquidatedDecoder().wrapAndApplyHeader(buffer, offset, header));

            case PositionDeleveragedDecoder.TEMPLATE_ID ->
                onDeleveraging(new PositionDeleveragedDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void onFill(FillV1Decoder event) {
        int owner = event.subaccount().account();
        fills.add(new FillRecord(
                fills.nextId(),
                BlockMoment.of(context),
                FillIds.of(event.block(), event.index()),
                names.ticker(event.market()),
                names.accountName(owner),
                names.subaccountName(owner, event.subaccount().number()),
                event.cid(),
                event.orderId(),
                TextForms.word(event.side()),
                TextForms.word(event.role()),
                toBigDecimal(event.price()),
                toBigDecimal(event.quantity()),
                toBigDecimal(event.fee())));
    }

    private void onTrade(TradeDecoder event) {
        TradeRecord row = new TradeRecord(
                trades.nextId(),
                BlockMoment.of(context),
                names.ticker(event.market()),
                TextForms.word(event.kind()),
                toBigDecimal(event.price()),
                toBigDecimal(event.quantity()));
        trades.add(row);
        candles.add(row);
    }

    private void onFunding(FundingUpdateDecoder event) {
        if (Decimals.isPresent(event.rate())) {
            BigDecimal rate = TextForms.orZero(event.rate());
            funding.add(new FundingRecord(
                    funding.nextId(),
                    BlockMoment.of(context),
                    names.ticker(event.market()),
                    rate,
                    toBigDecimal(event.cumulativeFunding())));
        }
    }

    private void onLiquidation(PositionLiquidatedDecoder event) {
        String liquidator = event.liquidator() == Templates.OPERATOR ? "" : names.accountName(event.liquidator());
        addLiquidation(
                event.subaccount(),
                event.market(),
                "liquidation",
                liquidator,
                event.price(),
                event.quantity(),
                event.payout());
    }

    private void onDeleveraging(PositionDeleveragedDecoder event) {
        String kind = event.bankrupt() == Bool.TRUE ? "bankruptcy" : "deleveraging";
        addLiquidation(event.subaccount(), event.market(), kind, "", event.price(), event.quantity(), event.payout());
    }

    private void addLiquidation(
            SubaccountIdDecoder subaccount,
            int market,
            String kind,
            String liquidator,
            DecimalDecoder price,
            DecimalDecoder quantity,
            DecimalDecoder payout) {
        liquidations.add(new LiquidationRecord(
                liquidations.nextId(),
                BlockMoment.of(context),
                names.ticker(market),
                names.accountName(subaccount.account()),
                names.subaccountName(subaccount.account(), subaccount.number()),
                kind,
                liquidator,
                toBigDecimal(price),
                toBigDecimal(quantity),
                toBigDecimal(payout)));
    }

    private void onStatementLine(Movement line, BigDecimal balance) {
        BalanceKey key = line.key();
        ledger.add(new LedgerEntry(
                ledger.nextId(),
                BlockMoment.of(context),
                names.accountName(key.owner()),
                key.placeName(names),
                key.denom(),
                line.amount(),
                balance,
                line.reason(),
                line.market(),
                line.cid(),
                line.counterpart(),
                line.reference()));
    }
}
