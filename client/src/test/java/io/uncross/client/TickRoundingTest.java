package io.uncross.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.junit.jupiter.api.Test;

class TickRoundingTest {
    private final Market market = new Market(
            0,
            "A/B",
            MarketKind.SPOT,
            MarketStatus.ACTIVE,
            new BigDecimal("0.25"),
            new BigDecimal("50"),
            BigDecimal.ZERO,
            BigDecimal.ZERO,
            BigDecimal.ZERO);

    @Test
    void aPriceIsRoundedAwayFromTheOtherSideUnlessItIsOnATick() {
        assertThat(market.roundPrice(Side.BUY, new BigDecimal("10.74"))).hasToString("10.5");
        assertThat(market.roundPrice(Side.SELL, new BigDecimal("9.76"))).hasToString("10");
        assertThat(market.roundPrice(Side.SELL, new BigDecimal("10.2500"))).hasToString("10.25");
        assertThat(market.roundPrice(new BigDecimal("10.63"), RoundingMode.HALF_EVEN))
                .hasToString("10.75");
    }

    @Test
    void aQuantityIsRoundedDown() {
        assertThat(market.roundQuantity(new BigDecimal("149.9"))).hasToString("100");
        assertThat(market.roundQuantity(new BigDecimal("49"))).hasToString("0");
        assertThat(market.roundQuantity(new BigDecimal("49"), RoundingMode.UP)).hasToString("50");
    }
}
