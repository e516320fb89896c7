package io.uncross.engine.market;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import io.uncross.protocol.sbe.TradingMode;
import org.jspecify.annotations.Nullable;

/** What the operator has set for one market: its trading mode, its price band and its caps. */
public final class MarketControls {
    /** What stands for a cap on a quantity where there is none. */
    public static final long NO_CAP = Long.MAX_VALUE;

    public final PriceBand band;

    private final ListedMarket market;
    private TradingMode mode = TradingMode.OPEN;
    private long until;
    private SizeCaps caps = SizeCaps.NONE;

    // The caps in the market's scale.
    private long maxOrderQuantity = NO_CAP;
    private long maxPosition = NO_CAP;
    private long maxOpenInterest = NO_CAP;
    private @Nullable FixedPoint maxOrderNotional;

    MarketControls(ListedMarket market) {
        this.market = market;
        band = new PriceBand(market);
    }

    public TradingMode mode() {
        return mode;
    }

    /** When the call ends, if the market is in one. */
    public long until() {
        return until;
    }

    public SizeCaps caps() {
        return caps;
    }

    public long maxOrderQuantity() {
        return maxOrderQuantity;
    }

    /** In units of the quote denom, or null for no cap. */
    public @Nullable FixedPoint maxOrderNotional() {
        return maxOrderNotional;
    }

    public long maxPosition() {
        return maxPosition;
    }

    public long maxOpenInterest() {
        return maxOpenInterest;
    }

    /** Whether the market is open and has no limit. */
    public boolean isEmpty() {
        return mode == TradingMode.OPEN
                && band.rate() == 0
                && !band.referencePrice().isPositive()
                && caps.equals(SizeCaps.NONE);
    }

    public void setMode(TradingMode next, long callEnd) {
        mode = next;
        until = next == TradingMode.CALL ? callEnd : 0;
    }

    public void setLimits(long bandRate, Decimal referencePrice, SizeCaps next) {
        band.set(bandRate, referencePrice);
        caps = next;
        rescale();
    }

    public void write(StateWriter out) {
        out.putByte(mode.value()).putLong(until).putLong(band.rate()).putDecimal(band.referencePrice());
        caps.write(out);
    }

    public void read(StateReader in) {
        setMode(TradingMode.get(in.getByte()), in.getLong());
        setLimits(in.getLong(), in.getDecimal(), SizeCaps.read(in));
    }

    /** Brings the limits into the scale that the market has now. */
    void rescale() {
        band.findEdges();
        maxOrderQuantity = quantityOf(caps.orderQuantity());
        maxPosition = quantityOf(caps.position());
        maxOpenInterest = quantityOf(caps.openInterest());
        maxOrderNotional =
                caps.orderNotional().isPositive() ? caps.orderNotional().toFixedPoint(market.quote.decimals) : null;
        market.onLimitsChanged();
    }

    /** Writes the fields of a market update that are set, over absent ones. */
    void describe(MarketUpdateV1Encoder update) {
        if (mode != TradingMode.OPEN) {
            update.tradingMode(mode);
        }
        if (mode == TradingMode.CALL) {
            update.until(until);
        }
        putIfSet(update.priceBand(), new Decimal(band.rate(), -Rates.PLACES));
        putIfSet(update.referencePrice(), band.referencePrice());
        putIfSet(update.maxOrderQuantity(), caps.orderQuantity());
        putIfSet(update.maxOrderNotional(), caps.orderNotional());
        putIfSet(update.maxPosition(), caps.position());
        putIfSet(update.maxOpenInterest(), caps.openInterest());
    }

    private long quantityOf(Decimal cap) {
        return cap.isPositive() ? cap.toFixedPoint(market.quantityDecimals()).floor() : NO_CAP;
    }

    private static void putIfSet(OptionalDecimalEncoder field, Decimal value) {
        if (value.isPositive()) {
            Decimals.put(field, value.mantissa(), -value.exponent());
        }
    }
}
