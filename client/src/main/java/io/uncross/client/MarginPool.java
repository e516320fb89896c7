package io.uncross.client;

import java.math.BigDecimal;

/**
 * A cross subaccount's balance, positions and orders in one quote denom, which back each other.
 *
 * @param equity its balance, margins and profit. It is liquidated when that is down to {@code maintenance}
 * @param requirement the initial margin of its positions and orders
 * @param free what is left to back new orders or to withdraw
 * @param stale whether a market of it has a stale price, so that it takes no new risk
 */
public record MarginPool(
        long subaccount,
        String denom,
        BigDecimal equity,
        BigDecimal maintenance,
        BigDecimal requirement,
        BigDecimal free,
        BigDecimal profit,
        boolean stale) {}
