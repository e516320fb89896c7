package io.uncross.protocol.names;

import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;

/**
 * What an order's hash is made of.
 *
 * @param marketId the market's id: {@code 0x} and 64 hex digits
 * @param feeRecipient the owner, if the order names none
 * @param margin 0 for a reduce-only order; not hashed for a spot order
 * @param triggerPrice 0 if there is none
 * @param nonce the subaccount's trade nonce, once this order has raised it
 */
public record OrderTerms(
        String marketId,
        boolean spot,
        String account,
        long subaccountNumber,
        String feeRecipient,
        Side side,
        OrderType type,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal margin,
        BigDecimal triggerPrice,
        long nonce) {}
