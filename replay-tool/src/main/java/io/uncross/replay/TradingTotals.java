package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.PositionDeleveragedDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** Sums up the trading of a replay, by quote denom. */
public final class TradingTotals implements EventContext.Observer {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final Map<String, BigDecimal> volume = new TreeMap<>();
    private final Map<String, BigDecimal> fees = new TreeMap<>();
    private final Map<String, BigDecimal> feeShares = new TreeMap<>();
    private final EventContext context;
    private long liquidations;
    private long deleveragings;

    public TradingTotals(EventContext context) {
        this.context = context;
    }

    /** Price times quantity, counted once for each match. It has every denom that a market is quoted in. */
    public Map<String, BigDecimal> volume() {
        return volume;
    }

    /** What traders paid, less their rebates. */
    public Map<String, BigDecimal> fees() {
        return fees;
    }

    /** The part of the fees that went to fee recipients. */
    public Map<String, BigDecimal> feeShares() {
        return feeShares;
    }

    public long liquidations() {
        return liquidations;
    }

    /** How many bankrupt positions were closed against the other side. */
    public long deleveragings() {
        return deleveragings;
    }

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        onEvent(template, buffer, offset);
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                int market = new MarketUpdateDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .id();
                List.of(volume, fees, feeShares).forEach(totals -> add(totals, market, BigDecimal.ZERO));
            }
            case TradeDecoder.TEMPLATE_ID -> {
                trade.wrapAndApplyHeader(buffer, offset, header);
                add(volume, trade.market(), toBigDecimal(trade.price()).multiply(toBigDecimal(trade.quantity())));
            }
            case FillDecoder.TEMPLATE_ID -> {
                fill.wrapAndApplyHeader(buffer, offset, header);
                add(fees, fill.market(), toBigDecimal(fill.fee()));
                add(feeShares, fill.market(), toBigDecimal(fill.recipientFee()));
            }
            case PositionLiquidatedDecoder.TEMPLATE_ID -> liquidations++;
            case PositionDeleveragedDecoder.TEMPLATE_ID -> {
                if (new PositionDeleveragedDecoder()
                                .wrapAndApplyHeader(buffer, offset, header)
                                .bankrupt()
                        == Bool.TRUE) {
                    deleveragings++;
                }
            }
            default -> {}
        }
    }

    private void add(Map<String, BigDecimal> totals, int market, BigDecimal amount) {
        totals.merge(context.denomsOf(market).quote(), amount, BigDecimal::add);
    }
}
