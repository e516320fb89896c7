package io.uncross.engine.governance;

import io.uncross.protocol.Decimals;

/** How many places a market keeps of its prices and quantities, given the exponent of its tick. */
final class MarketScales {
    /** Room below a price tick, for finer ticks, means and oracle prices. */
    private static final int LEAST_SPARE_PLACES = 4;

    /** With this many places, every price that an oracle may relay still fits. */
    private static final int USUAL_PLACES = 11;

    private static final int SPOT_SPARE_PLACES = 7;
    private static final int QUANTITY_SPARE_PLACES = 6;

    private MarketScales() {}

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
