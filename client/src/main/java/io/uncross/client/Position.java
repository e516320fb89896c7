package io.uncross.client;

import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;

/** A position in a derivative market. The side BUY is long. */
public record Position(
        long subaccount, String market, Side side, BigDecimal quantity, BigDecimal entryPrice, BigDecimal margin) implements AccountEvent {}
