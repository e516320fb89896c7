package io.uncross.engine.book;

import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.events.Wire;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.sbe.BookLevelEncoder;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeEncoder;
import io.uncross.protocol.sbe.TradeKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What the public hears of a market: its terms, its trades and its book. */
public final class MarketEvents {
    private final Events events;
    private final MarketUpdateEncoder update = new MarketUpdateEncoder();
    private final TradeEncoder trade = new TradeEncoder();

    public MarketEvents(Events events) {
        this.events = events;
    }

    public void updated(Market market) {
        Terms terms = market.terms();
        events.start(update, EventSink.PUBLIC)
                .id(market.id)
                .ticker(market.ticker)
                .kind(market.kind)
                .status(terms.status())
                .baseDenom("")
                .quoteDenom(market.quote.name)
                .oracleBase("")
                .oracleQuote("")
                .expiry(MarketUpdateEncoder.expiryNullValue())
                .settlementTime(MarketUpdateEncoder.settlementTimeNullValue());
        update.buffer()
                .putBytes(update.offset() + MarketUpdateEncoder.hashEncodingOffset(), MarketIds.bytes(market.hash));
        Decimals.put(update.makerFeeRate(), terms.makerRate(), Rates.PLACES);
        Decimals.put(update.takerFeeRate(), terms.takerRate(), Rates.PLACES);
        Decimals.put(update.relayerFeeShareRate(), terms.relayerShare(), Rates.PLACES);
        Decimals.put(update.minPriceTickSize(), 1, -terms.priceTick());
        Decimals.put(update.minQuantityTickSize(), 1, -terms.quantityTick());
        terms.minNotional().putInto(update.minNotional());
        Decimals.putAbsent(update.initialMarginRatio());
        Decimals.putAbsent(update.maintenanceMarginRatio());
        Decimals.putAbsent(update.reduceMarginRatio());
        Decimals.putAbsent(update.hourlyInterestRate());
        Decimals.putAbsent(update.hourlyFundingRateCap());
        market.describe(update);
    }

    public void traded(Market market, TradeKind kind, long price, long quantity) {
        events.start(trade, EventSink.PUBLIC).market(market.id).kind(kind);
        Decimals.put(trade.price(), price, market.priceDecimals);
        Decimals.put(trade.quantity(), quantity, market.quantityDecimals);
    }

    /** Reports the trade of a resting order with a market order, at the resting order's price. */
    public void taken(Order resting) {
        traded(
                resting.market(),
                resting.isBuy ? TradeKind.MARKET_SELL : TradeKind.MARKET_BUY,
                resting.price,
                resting.matched);
    }

    /** Publishes each level whose quantity the block has changed. */
    public void publishBook(Market market) {
        publishChanges(market, true);
        publishChanges(market, false);
        market.book.allowTick(market.priceTick);
    }

    /** Reports the book as the public last saw it, whatever the open block has done to it since. */
    public void showBook(Market market) {
        showSide(market, true);
        showSide(market, false);
    }

    /** A restored side of a book is what the public last saw. */
    static void assumePublished(ChangedLevels levels) {
        for (int i = 0; i < levels.count(); i++) {
            levels.get(i).changed = false;
            levels.get(i).published = levels.get(i).quantity();
        }
        levels.clear();
    }

    private void publishChanges(Market market, boolean buys) {
        ChangedLevels levels = market.book.changedLevels(buys);
        for (int i = 0; i < levels.count(); i++) {
            Level level = levels.get(i);
            level.changed = false;
            if (level.published != level.quantity()) {
                level.published = level.quantity();
                publish(market, buys, level);
            }
            level.ladder.tidy(level.node);
        }
        levels.clear();
    }

    private void showSide(Market market, boolean buys) {
        List<Level> levels = new ArrayList<>();
        for (Level level = market.book.resting(buys).best(); level != null; level = PriceTree.after(level)) {
            levels.add(level);
        }
        ChangedLevels changed = market.book.changedLevels(buys);
        IntStream.range(0, changed.count())
                .mapToObj(changed::get)
                .filter(level -> level.first == null)
                .forEach(levels::add);
        levels.sort(Comparator.comparingLong(level -> buys ? -level.price : level.price));
        levels.stream().filter(level -> level.published != 0).forEach(level -> publish(market, buys, level));
    }

    private void publish(Market market, boolean buys, Level level) {
        Side side = buys ? Side.BUY : Side.SELL;
        int at = events.open(BookLevelEncoder.TEMPLATE_ID, BookLevelEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        byte[] out = events.bytes();
        Wire.putInt(out, at + BookLevelEncoder.marketEncodingOffset(), market.id);
        Wire.putEnum(out, at + BookLevelEncoder.sideEncodingOffset(), side.value());
        Wire.putDecimal(out, at + BookLevelEncoder.priceEncodingOffset(), level.price, market.priceDecimals);
        Wire.putDecimal(out, at + BookLevelEncoder.quantityEncodingOffset(), level.published, market.quantityDecimals);
    }
}
