package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.Side;
import org.jspecify.annotations.Nullable;

/** Chooses the orders of a mass cancel: those of the account that fit all that is given. Each method gives a new copy. */
public final class CancelFilter {
    private final @Nullable Long subaccount;
    private final @Nullable String market;
    private final @Nullable Side side;

    private CancelFilter(@Nullable Long subaccount, @Nullable String market, @Nullable Side side) {
        this.subaccount = subaccount;
        this.market = market;
        this.side = side;
    }

    public static CancelFilter all() {
        return new CancelFilter(null, null, null);
    }

    public CancelFilter subaccount(long number) {
        return new CancelFilter(number, market, side);
    }

    public CancelFilter market(String ticker) {
        return new CancelFilter(subaccount, requireNonNull(ticker), side);
    }

    public CancelFilter side(Side chosen) {
        return new CancelFilter(subaccount, market, requireNonNull(chosen));
    }

    void describe(RequestText text) {
        text.subaccount("subaccount", subaccount).text("market", market).word("side", side);
    }
}
