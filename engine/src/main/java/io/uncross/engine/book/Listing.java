package io.uncross.engine.book;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.store.StateReader;
import io.uncross.protocol.sbe.MarketKind;

/** What is fixed when a market is launched, with its first terms. Prices and quantities have the given places. */
public record Listing(
        MarketKind kind,
        String ticker,
        String hash,
        Denom quote,
        int priceDecimals,
        int quantityDecimals,
        Terms terms) {

    public static Listing read(StateReader in, Denoms denoms) {
        return new Listing(
                MarketKind.get(in.getByte()),
                in.getText(),
                in.getText(),
                denoms.registered(in.getInt()),
                in.getInt(),
                in.getInt(),
                Terms.read(in));
    }
}
