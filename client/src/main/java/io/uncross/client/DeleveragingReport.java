package io.uncross.client;

import java.math.BigDecimal;

/**
 * A deleveraging closed this much of a position, since the insurance fund could not cover a loss. The trade itself is a {@link Fill}.
 *
 * @param bankrupt whether this was the position with that loss, and not one of the other side
 */
public record DeleveragingReport(
        long subaccount, String market, BigDecimal quantity, BigDecimal price, BigDecimal payout, boolean bankrupt)
        implements AccountEvent {}
