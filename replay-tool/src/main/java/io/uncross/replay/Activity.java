package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** What happened in each market, summed up for a report. */
final class Activity implements Scene.Observer {
    /** Sums are exact. Series are only drawn. */
    static final class Market {
        final Series prices = new Series();
        final Series marks = new Series();
        final Series volumes = new Series();
        final Series fundingRates = new Series();
        final Series liquidated = new Series();
        String ticker = "";
        String quote = "";
        MarketKind kind = MarketKind.SPOT;
        MarketStatus status = MarketStatus.ACTIVE;
        BigDecimal lastPrice = BigDecimal.ZERO;
        BigDecimal volume = BigDecimal.ZERO;
        long trades;
        long liquidations;
    }

    private final Scene scene;
    private final Map<Integer, Market> markets = new TreeMap<>();
    private long firstTime;

    Activity(Scene scene) {
        this.scene = scene;
    }

    List<Market> busiestFirst() {
        return markets.values().stream()
                .sorted(Comparator.comparingLong(market -> -market.trades))
                .toList();
    }

    /** Of the first block. */
    long firstTime() {
        return firstTime;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case BlockBeganDecoder.TEMPLATE_ID -> firstTime = scene.block() == 1 ? scene.time() : firstTime;
            case MarketUpdateDecoder.TEMPLATE_ID ->
                onUpdate(new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, scene.header));
            case TradeDecoder.TEMPLATE_ID ->
                onTrade(new TradeDecoder().wrapAndApplyHeader(buffer, offset, scene.header));
            case MarkPriceDecoder.TEMPLATE_ID -> {
                var mark = new MarkPriceDecoder().wrapAndApplyHeader(buffer, offset, scene.header);
                add(market(mark.market()).marks, toBigDecimal(mark.price()));
            }
            case FundingUpdateDecoder.TEMPLATE_ID -> {
                var funding = new FundingUpdateDecoder().wrapAndApplyHeader(buffer, offset, scene.header);
                var rate = funding.rate();
                if (Decimals.isPresent(rate)) {
                    add(market(funding.market()).fundingRates, BigDecimal.valueOf(rate.mantissa(), -rate.exponent()));
                }
            }
            case PositionLiquidatedDecoder.TEMPLATE_ID -> {
                var closed = new PositionLiquidatedDecoder().wrapAndApplyHeader(buffer, offset, scene.header);
                Market market = market(closed.market());
                market.liquidations++;
                add(market.liquidated, toBigDecimal(closed.price()).multiply(toBigDecimal(closed.quantity())));
            }
            default -> {}
        }
    }

    private void onUpdate(MarketUpdateDecoder update) {
        Market market = market(update.id());
        market.ticker = update.ticker();
        market.quote = update.quoteDenom();
        market.kind = update.kind();
        market.status = update.status();
    }

    private void onTrade(TradeDecoder trade) {
        Market market = market(trade.market());
        market.lastPrice = toBigDecimal(trade.price());
        BigDecimal notional = market.lastPrice.multiply(toBigDecimal(trade.quantity()));
        market.trades++;
        market.volume = market.volume.add(notional);
        add(market.prices, market.lastPrice);
        add(market.volumes, notional);
    }

    /** What comes before the first block has no time to be drawn at. */
    private void add(Series series, BigDecimal value) {
        if (scene.block() > 0) {
            series.add(scene.time(), value.doubleValue());
        }
    }

    private Market market(int id) {
        return markets.computeIfAbsent(id, first -> new Market());
    }
}
