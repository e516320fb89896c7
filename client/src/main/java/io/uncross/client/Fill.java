package io.uncross.client;

import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;

/** A trade of one order. A negative fee is a rebate. */
public record Fill(
        long orderId,
        String cid,
        long subaccount,
        String market,
        Side side,
        BigDecimal quantity,
        BigDecimal price,
        BigDecimal fee,
        BigDecimal unfilled) implements AccountEvent {}
