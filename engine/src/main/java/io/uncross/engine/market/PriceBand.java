package io.uncross.engine.market;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.engine.math.Rates;

/** How far from its anchor a market takes a buy upwards, and a sell downwards. */
public final class PriceBand {
    private final ListedMarket market;
    /** The anchor of a market that has no mark price, or 0. */
    private final MutableDecimal reference = new MutableDecimal();

    private final FixedPoint scratch = new FixedPoint();
    private long rate;

    // The edges in the market's scale, and the mark price that they were worked out for.
    private long highestBuy = Long.MAX_VALUE;
    private long lowestSell;
    private long mark = OrderBook.NO_PRICE;

    PriceBand(ListedMarket market) {
        this.market = market;
        reference.set(0, 0);
    }

    /** The width to either side, or 0 for no band. */
    public long rate() {
        return rate;
    }

    /** Zero if there is none. */
    public Decimal referencePrice() {
        return new Decimal(reference.mantissa(), reference.exponent());
    }

    /** The highest price of a buy, or the lowest of a sell. It need not be on a tick. */
    public long edge(boolean buy) {
        if (market.family == MarketFamily.DERIVATIVE && mark != market.mark()) {
            findEdges();
        }
        return buy ? highestBuy : lowestSell;
    }

    void set(long newRate, Decimal referencePrice) {
        rate = newRate;
        reference.set(referencePrice.mantissa(), -referencePrice.exponent());
        findEdges();
    }

    /** Takes a price in the market's scale, and tells whether the reference price was another. */
    boolean moveReference(long price) {
        if (reference.scaled(market.priceDecimals()) == price) {
            return false;
        }
        reference.set(price, market.priceDecimals());
        findEdges();
        return true;
    }

    void findEdges() {
        mark = market.mark();
        boolean applies = rate > 0 && !anchor().isZero();
        highestBuy = applies ? anchor().times(Rates.ONE + rate).floor() : Long.MAX_VALUE;
        lowestSell = applies ? anchor().times(Rates.ONE - rate).ceil() : 0;
    }

    private FixedPoint anchor() {
        return market.family == MarketFamily.DERIVATIVE
                ? scratch.set(mark)
                : reference.into(scratch, market.priceDecimals());
    }
}
