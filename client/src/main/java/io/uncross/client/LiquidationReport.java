package io.uncross.client;

import java.math.BigDecimal;

/**
 * A liquidation closed this much of a position. The trade itself is a {@link Fill}.
 *
 * @param payout what the closed part was worth; negative for a loss beyond its margin
 * @param automatic whether the engine did it, and not another trader
 * @param fee what an automatic one paid to the insurance fund
 */
public record LiquidationReport(
        long subaccount,
        String market,
        BigDecimal quantity,
        BigDecimal price,
        BigDecimal payout,
        boolean automatic,
        BigDecimal fee)
        implements AccountEvent {}
