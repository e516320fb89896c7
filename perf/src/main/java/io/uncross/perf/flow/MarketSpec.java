package io.uncross.perf.flow;

/** The markets of a flow. Their ticks are one unit of the last place. */
record MarketSpec(boolean perpetual, int markets, int pricePlaces, int quantityPlaces) {
    int marketOf(int account) {
        return (account - 1) % markets;
    }
}
