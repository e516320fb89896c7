package io.uncross.engine.governance;

import io.uncross.engine.market.ListedMarket;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;

/** How many places a market keeps of its prices and quantities, given the exponent of its tick. */
final class MarketScales {
    /** Room below a price tick, for finer ticks, means and oracle prices. */
    private static final int LEAST_SPARE_PLACES = 4;

    /** With this many places, every price that an oracle may relay still fits. */
    private static final int USUAL_PLACES = 11;

    private static final int SPOT_SPARE_PLACES = 7;
    private static final int QUANTITY_SPARE_PLACES = 6;

    /** With more places below its tick, a market's numbers end at under 100 million ticks. */
    private static final int MOST_SPARE_PLACES = 10;

    /** A scale that is finer than the usual, and by this much finer than a launch's, caps the price for nothing. */
    private static final int NEEDLESS_PLACES = 3;

    private MarketScales() {}

    /**
     * The places that a market's prices need under a new tick. They stay unless they cannot hold the tick, or cap the price far
     * below what a launch on this tick would allow. Then they are that launch's.
     */
    static int priceDecimalsAfter(ListedMarket market, int tick) {
        int now = market.priceDecimals();
        int atLaunch = market.kind == MarketKind.SPOT ? spotPriceDecimals(tick) : derivativePriceDecimals(tick);
        boolean tooFine = tick + now > MOST_SPARE_PLACES || (now > USUAL_PLACES && now >= atLaunch + NEEDLESS_PLACES);
        return tick + now < 1 || (tooFine && now > atLaunch) ? atLaunch : now;
    }

    /** The same for quantities. Those of a spot market are in units of its base denom, whatever the tick. */
    static int quantityDecimalsAfter(ListedMarket market, int tick) {
        int now = market.quantityDecimals();
        boolean suits = tick + now >= 0 && tick + now <= MOST_SPARE_PLACES;
        return market.kind == MarketKind.SPOT || suits ? now : derivativeQuantityDecimals(tick);
    }

    static int spotPriceDecimals(int tick) {
        int wanted = Math.max(LEAST_SPARE_PLACES - tick, Math.min(USUAL_PLACES, SPOT_SPARE_PLACES - tick));
        return Math.max(0, Math.min(Decimals.MAX_PLACES, wanted));
    }

    static int derivativePriceDecimals(int tick) {
        return Math.min(Decimals.MAX_PLACES, Math.max(LEAST_SPARE_PLACES - tick, USUAL_PLACES));
    }

    static int derivativeQuantityDecimals(int tick) {
        return Math.max(0, Math.min(Decimals.MAX_PLACES, QUANTITY_SPARE_PLACES - tick));
    }
}
