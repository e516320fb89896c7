package io.uncross.client;

import java.math.BigDecimal;

/** A liquidation closed this much of a position. The trade itself is a {@link Fill}. A negative payout is a loss beyond the margin. */
public record Liquidation(long subaccount, String market, BigDecimal quantity, BigDecimal price, BigDecimal payout)
        implements AccountEvent {}
