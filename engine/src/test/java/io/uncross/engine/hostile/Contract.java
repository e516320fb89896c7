package io.uncross.engine.hostile;

import io.uncross.protocol.MarketIds;

/** What a perpetual or a future has in common with its insurance fund. A perpetual's expiry is 0. */
record Contract(String ticker, String denom, Feed feed, long expiry) {
    static Contract of(Command command) {
        return new Contract(
                command.text("ticker"),
                command.text("quote_denom"),
                new Feed(command.text("oracle_base"), command.text("oracle_quote")),
                command.has("expiry") ? command.number("expiry").longValueExact() : 0);
    }

    Command command(String op) {
        Command command = Command.op(op)
                .with("ticker", ticker)
                .with("quote_denom", denom)
                .with("oracle_base", feed.base())
                .with("oracle_quote", feed.quote());
        return expiry == 0 ? command : command.with("expiry", expiry);
    }

    String id() {
        return expiry == 0
                ? MarketIds.perpetual(ticker, denom, feed.base(), feed.quote())
                : MarketIds.expiryFuture(ticker, denom, feed.base(), feed.quote(), expiry);
    }

    /** Contracts whose texts are the same when joined have one id. */
    String joined() {
        return ticker + denom + feed.base() + feed.quote() + (expiry == 0 ? "" : Long.toString(expiry));
    }
}
