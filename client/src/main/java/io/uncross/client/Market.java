package io.uncross.client;

import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import java.math.BigDecimal;

/** A market's terms. The id is what an {@link OrderTicket} needs. */
public record Market(
        int id,
        String ticker,
        MarketKind kind,
        MarketStatus status,
        BigDecimal priceTick,
        BigDecimal quantityTick,
        BigDecimal minNotional,
        BigDecimal makerFeeRate,
        BigDecimal takerFeeRate) {}
