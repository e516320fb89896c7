package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.Side;
import org.jspecify.annotations.Nullable;

/** Chooses the orders of a mass cancel: those of the account that fit all that is given. Each method gives a new copy. */
public final class OrderFilter {
    private final @Nullable Long subaccount;
    private final @Nullable String market;
    private final @Nullable Side side;

    private OrderFilter(@Nullable Long subaccount, @Nullable String market, @Nullable Side side) {
        this.subaccount = subaccount;
        this.market = market;
        this.side = side;
    }

    public static OrderFilter all() {
        return new OrderFilter(null, null, null);
    }

    public OrderFilter subaccount(long number) {
        return new OrderFilter(number, market, side);
    }

    public OrderFilter market(String ticker) {
        return new OrderFilter(subaccount, requireNonNull(ticker), side);
    }

    public OrderFilter side(Side chosen) {
        return new OrderFilter(subaccount, market, requireNonNull(chosen));
    }

    void describe(RequestText text) {
        text.subaccount("subaccount", subaccount).text("market", market).word("side", side);
    }
}
