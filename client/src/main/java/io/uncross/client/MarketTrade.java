package io.uncross.client;

import io.uncross.protocol.sbe.TradeKind;
import java.math.BigDecimal;
import java.time.Instant;

/** A whole auction at its clearing price, or one resting order that a market order took. The time is that of its block. */
public record MarketTrade(String market, Instant time, TradeKind kind, BigDecimal quantity, BigDecimal price) {}
