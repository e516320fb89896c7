package io.uncross.gateway.marketdata;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.TradingMode;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class HaltLogTest {
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);

    @Test
    void aMarketIsHaltedByItsStatusOrElseByItsTradingMode() {
        assertThat(cause(MarketStatus.ACTIVE, TradingMode.NONE)).isEmpty();
        assertThat(cause(MarketStatus.ACTIVE, TradingMode.OPEN)).isEmpty();
        assertThat(cause(MarketStatus.ACTIVE, TradingMode.CANCEL_ONLY)).isEqualTo("has the trading mode cancel_only");
        assertThat(cause(MarketStatus.PAUSED, TradingMode.CALL)).isEqualTo("is paused");
    }

    @Test
    void aMarketInTheFirstSchemasFormHasNoTradingMode() {
        update(MarketStatus.ACTIVE, TradingMode.HALTED);
        new MarketUpdateEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());

        assertThat(causeInBuffer()).isEmpty();
    }

    private String cause(MarketStatus status, TradingMode mode) {
        update(status, mode);
        return causeInBuffer();
    }

    private void update(MarketStatus status, TradingMode mode) {
        new MarketUpdateV1Encoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .status(status)
                .tradingMode(mode);
    }

    private String causeInBuffer() {
        return HaltLog.causeOfHalt(
                new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderDecoder()));
    }
}
