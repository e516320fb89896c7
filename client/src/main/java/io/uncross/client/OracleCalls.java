package io.uncross.client;

import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** The calls of an account that may relay prices, from {@link Client#oracle}. */
public final class OracleCalls {
    private final ClientCalls calls;

    OracleCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** Sets the price of a feed. If the feed holds it back as too wild, the answer's field {@code held} is {@code true}. */
    public CompletableFuture<Answer> relayPrice(String base, String quote, BigDecimal price) {
        return calls.call(
                "relay_price",
                text -> text.text("base", base).text("quote", quote).number("price", price));
    }

    /** Sets a provider's price for the symbol of a binary option. */
    public CompletableFuture<Answer> relayProviderPrice(String provider, String symbol, BigDecimal price) {
        return calls.call(
                "relay_provider_price",
                text -> text.text("provider", provider).text("symbol", symbol).number("price", price));
    }
}
