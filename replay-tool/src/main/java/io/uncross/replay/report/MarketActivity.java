package io.uncross.replay.report;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.replay.EventContext;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** What happened in each market, summed up for a report. */
final class MarketActivity implements EventContext.Observer {
    /** Sums are exact. Series are only drawn. */
    static final class MarketSummary {
        final TimeSeries prices = new TimeSeries();
        final TimeSeries marks = new TimeSeries();
        final TimeSeries volumes = new TimeSeries();
        final TimeSeries fundingRates = new TimeSeries();
        final TimeSeries liquidated = new TimeSeries();
        String ticker = "";
        String quote = "";
        MarketKind kind = MarketKind.SPOT;
        MarketStatus status = MarketStatus.ACTIVE;
        BigDecimal lastPrice = BigDecimal.ZERO;
        BigDecimal volume = BigDecimal.ZERO;
        long trades;
        long liquidations;
    }

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context;
    private final Map<Integer, MarketSummary> markets = new TreeMap<>();
    private long firstTime;

    public MarketActivity(EventContext context) {
        this.context = context;
    }

    public List<MarketSummary> busiestFirst() {
        return markets.values().stream()
                .sorted(Comparator.comparingLong(market -> -market.trades))
                .toList();
    }

    /** Of the first block. */
    public long firstTime() {
        return firstTime;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case BlockBeganDecoder.TEMPLATE_ID -> firstTime = context.block() == 1 ? context.time() : firstTime;
            case MarketUpdateDecoder.TEMPLATE_ID ->
                onUpdate(new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case TradeDecoder.TEMPLATE_ID -> onTrade(new TradeDecoder().wrapAndApplyHeader(buffer, offset, header));
            case MarkPriceDecoder.TEMPLATE_ID -> {
                var mark = new MarkPriceDecoder().wrapAndApplyHeader(buffer, offset, header);
                add(market(mark.market()).marks, toBigDecimal(mark.price()));
            }
            case FundingUpdateDecoder.TEMPLATE_ID -> {
                var funding = new FundingUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                var rate = funding.rate();
                if (Decimals.isPresent(rate)) {
                    add(market(funding.market()).fundingRates, BigDecimal.valueOf(rate.mantissa(), -rate.exponent()));
                }
            }
            case PositionLiquidatedDecoder.TEMPLATE_ID -> {
                var closed = new PositionLiquidatedDecoder().wrapAndApplyHeader(buffer, offset, header);
                MarketSummary market = market(closed.market());
                market.liquidations++;
                add(market.liquidated, toBigDecimal(closed.price()).multiply(toBigDecimal(closed.quantity())));
            }
            default -> {}
        }
    }

    private void onUpdate(MarketUpdateDecoder update) {
        MarketSummary market = market(update.id());
        market.ticker = update.ticker();
        market.quote = update.quoteDenom();
        market.kind = update.kind();
        market.status = update.status();
    }

    private void onTrade(TradeDecoder trade) {
        MarketSummary market = market(trade.market());
        market.lastPrice = toBigDecimal(trade.price());
        BigDecimal notional = market.lastPrice.multiply(toBigDecimal(trade.quantity()));
        market.trades++;
        market.volume = market.volume.add(notional);
        add(market.prices, market.lastPrice);
        add(market.volumes, notional);
    }

    /** What comes before the first block has no time to be drawn at. */
    private void add(TimeSeries series, BigDecimal value) {
        if (context.block() > 0) {
            series.add(context.time(), value.doubleValue());
        }
    }

    private MarketSummary market(int id) {
        return markets.computeIfAbsent(id, first -> new MarketSummary());
    }
}
