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
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.ReferencePriceEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeEncoder;
import io.uncross.protocol.sbe.TradeKind;
import io.uncross.protocol.sbe.TradingMode;

/** What the public hears of a market: its parameters, its trades and its book. */
public final class MarketEvents {
    private final EventEncoder events;
    private final MarketUpdateV1Encoder update = new MarketUpdateV1Encoder();

    private final ReferencePriceEncoder referencePrice = new ReferencePriceEncoder();
    private final OrderBook.LevelListener<ListedMarket> levelPublisher = this::publishLevel;

    public MarketEvents(EventEncoder events) {
        this.events = events;
    }

    public void updated(ListedMarket market) {
        MarketParams params = market.params();
        MarketControls controls = market.controls();
        if (market.hasLaterFields() || controls != null) {
            events.start(update, EventSink.PUBLIC);
            leaveOutLaterFields();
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
        if (controls != null) {
            controls.describe(update);
        }
    }

    void referencePriceMoved(ListedMarket market, long price) {
        Decimals.put(
                events.start(referencePrice, EventSink.PUBLIC).market(market.id).price(),
                price,
                market.priceDecimals());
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

    private void leaveOutLaterFields() {
        update.maxPriceAge(MarketUpdateV1Encoder.maxPriceAgeNullValue())
                .tradingMode(TradingMode.NONE)
                .until(MarketUpdateV1Encoder.untilNullValue());
        update.crossMargin(OptionalBool.NONE).autoLiquidation(OptionalBool.NONE).autoDeleverage(OptionalBool.NONE);
        Decimals.putAbsent(update.fundingImpactNotional());
        Decimals.putAbsent(update.liquidationFeeRate());
        Decimals.putAbsent(update.priceBand());
        Decimals.putAbsent(update.referencePrice());
        Decimals.putAbsent(update.maxOrderQuantity());
        Decimals.putAbsent(update.maxOrderNotional());
        Decimals.putAbsent(update.maxPosition());
        Decimals.putAbsent(update.maxOpenInterest());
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
