package io.uncross.client;

import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;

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
        BigDecimal takerFeeRate) {
    /** Rounds away from the other side, so that the order is never worse than meant: a buy down, and a sell up. */
    public BigDecimal roundPrice(Side side, BigDecimal price) {
        return roundPrice(price, side == Side.BUY ? RoundingMode.FLOOR : RoundingMode.CEILING);
    }

    public BigDecimal roundPrice(BigDecimal price, RoundingMode mode) {
        return toTick(price, priceTick, mode);
    }

    /** Rounds down, and so gives 0 for less than one tick. */
    public BigDecimal roundQuantity(BigDecimal quantity) {
        return roundQuantity(quantity, RoundingMode.DOWN);
    }

    public BigDecimal roundQuantity(BigDecimal quantity, RoundingMode mode) {
        return toTick(quantity, quantityTick, mode);
    }

    private static BigDecimal toTick(BigDecimal value, BigDecimal tick, RoundingMode mode) {
        return BigDecimals.plain(value.divide(tick, 0, mode).multiply(tick));
    }
}
