package io.uncross.engine.derivatives;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;

/** Which prices of its feed a market can take as its mark, without a number leaving its range. */
public final class MarkPriceLimits {
    private final DerivativeMarket market;
    private final FixedPoint scratch = new FixedPoint();

    MarkPriceLimits(DerivativeMarket market) {
        this.market = market;
    }

    /** Whether the open positions could still be valued at this price of the feed. */
    public boolean canValuePositionsAt(FixedPoint price) {
        if (market.openInterest == 0 || market.isBinary()) {
            return true;
        }
        long mark = markAt(price);
        return mark != OrderBook.NO_PRICE
                && market.notional(scratch, mark, market.openInterest).floor() <= NumericLimits.GROWN_EXPOSURE;
    }

    /** Whether the market can take a price as its mark, with or without positions. */
    boolean canTake(FixedPoint price) {
        return market.isBinary() || (markAt(price) != OrderBook.NO_PRICE && canValuePositionsAt(price));
    }

    /** A feed's price in the market's scale, or {@link OrderBook#NO_PRICE} if it is too large for that. */
    long markAt(FixedPoint price) {
        return scratch.set(price).shift(market.priceDecimals()).isSaturated()
                ? OrderBook.NO_PRICE
                : Math.max(1, scratch.round());
    }
}
