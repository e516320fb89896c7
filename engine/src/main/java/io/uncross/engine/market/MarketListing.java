package io.uncross.engine.market;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.store.StateReader;
import io.uncross.protocol.sbe.MarketKind;

/** What is fixed when a market is launched, with its first parameters. Prices and quantities have the given places. */
public record MarketListing(
        MarketKind kind,
        String ticker,
        String hash,
        Denom quote,
        int priceDecimals,
        int quantityDecimals,
        MarketParams params) {

    public static MarketListing read(StateReader in, Denoms denoms) {
        return new MarketListing(
                MarketKind.get(in.getByte()),
                in.getText(),
                in.getText(),
                denoms.get(in.getInt()),
                in.getInt(),
                in.getInt(),
                MarketParams.read(in));
    }
}
