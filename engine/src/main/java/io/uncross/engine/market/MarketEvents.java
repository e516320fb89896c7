package io.uncross.engine.market;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventFields;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.sbe.BookLevelEncoder;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeEncoder;
import io.uncross.protocol.sbe.TradeKind;

/** What the public hears of a market: its parameters, its trades and its book. */
public final class MarketEvents {
    private final EventEncoder events;
    private final MarketUpdateV1Encoder update = new MarketUpdateV1Encoder();

    private final OrderBook.LevelListener<ListedMarket> levelPublisher = this::publishLevel;

    public MarketEvents(EventEncoder events) {
        this.events = events;
    }

    public void updated(ListedMarket market) {
        MarketParams params = market.params();
        if (market.hasLaterFields()) {
            events.start(update, EventSink.PUBLIC);
        } else {
            events.startInFirstForm(update, MarketUpdateEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        }
        update.id(market.id)
                .ticker(market.ticker)
                .kind(market.kind)
                .status(params.status())
                .baseDenom("")
                .quoteDenom(market.quote.name)
                .oracleBase("")
                .oracleQuote("")
                .expiry(MarketUpdateV1Encoder.expiryNullValue())
                .settlementTime(MarketUpdateV1Encoder.settlementTimeNullValue());
        update.buffer()
                .putBytes(update.offset() + MarketUpdateV1Encoder.hashEncodingOffset(), MarketIds.bytes(market.hash));
        Decimals.put(update.makerFeeRate(), params.makerRate(), Rates.PLACES);
        Decimals.put(update.takerFeeRate(), params.takerRate(), Rates.PLACES);
        Decimals.put(update.relayerFeeShareRate(), params.relayerShare(), Rates.PLACES);
        Decimals.put(update.minPriceTickSize(), 1, -params.priceTick());
        Decimals.put(update.minQuantityTickSize(), 1, -params.quantityTick());
        params.minNotional().putInto(update.minNotional());
        Decimals.putAbsent(update.initialMarginRatio());
        Decimals.putAbsent(update.maintenanceMarginRatio());
        Decimals.putAbsent(update.reduceMarginRatio());
        Decimals.putAbsent(update.hourlyInterestRate());
        Decimals.putAbsent(update.hourlyFundingRateCap());
        market.describe(update);
    }

    public void traded(ListedMarket market, TradeKind kind, long price, long quantity) {
        int at = events.open(TradeEncoder.TEMPLATE_ID, TradeEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        byte[] out = events.bytes();
        EventFields.putInt(out, at + TradeEncoder.marketEncodingOffset(), market.id);
        EventFields.putEnum(out, at + TradeEncoder.kindEncodingOffset(), kind.value());
        EventFields.putDecimal(out, at + TradeEncoder.priceEncodingOffset(), price, market.priceDecimals());
        EventFields.putDecimal(out, at + TradeEncoder.quantityEncodingOffset(), quantity, market.quantityDecimals());
    }

    /** Reports the trade of a resting order with a market order, at the resting order's price. */
    public void taken(WorkingOrder resting) {
        traded(
                resting.market(),
                resting.isBuy() ? TradeKind.MARKET_SELL : TradeKind.MARKET_BUY,
                resting.price(),
                resting.matched());
    }

    /** Publishes each level whose quantity the block has changed. */
    public void publishBook(ListedMarket market) {
        market.book.publishChanges(market, levelPublisher);
        market.book.allowTick(market.priceTick());
    }

    /** Reports the book as the public last saw it, whatever the open block has done to it since. */
    public int showBook(ListedMarket market, long afterRank, int maxLevels) {
        return market.book.showPublished(market, afterRank, maxLevels, levelPublisher);
    }

    private void publishLevel(ListedMarket market, boolean buys, long price, long quantity) {
        Side side = buys ? Side.BUY : Side.SELL;
        int at = events.open(BookLevelEncoder.TEMPLATE_ID, BookLevelEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        byte[] out = events.bytes();
        EventFields.putInt(out, at + BookLevelEncoder.marketEncodingOffset(), market.id);
        EventFields.putEnum(out, at + BookLevelEncoder.sideEncodingOffset(), side.value());
        EventFields.putDecimal(out, at + BookLevelEncoder.priceEncodingOffset(), price, market.priceDecimals());
        EventFields.putDecimal(
                out, at + BookLevelEncoder.quantityEncodingOffset(), quantity, market.quantityDecimals());
    }
}
