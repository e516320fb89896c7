package io.uncross.client;

import io.uncross.protocol.sbe.CancelBinaryOptionsOrderEncoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderEncoder;
import io.uncross.protocol.sbe.CancelSpotOrderEncoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderEncoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderEncoder;
import io.uncross.protocol.sbe.MarketKind;

/** The template ids of the commands that place and cancel an order in each kind of market. */
final class OrderTemplates {
    private OrderTemplates() {}

    static int limitOrder(MarketKind kind) {
        return switch (kind) {
            case SPOT -> CreateSpotLimitOrderEncoder.TEMPLATE_ID;
            case BINARY_OPTION -> CreateBinaryOptionsLimitOrderEncoder.TEMPLATE_ID;
            default -> CreateDerivativeLimitOrderEncoder.TEMPLATE_ID;
        };
    }

    static int marketOrder(MarketKind kind) {
        return switch (kind) {
            case SPOT -> CreateSpotMarketOrderEncoder.TEMPLATE_ID;
            case BINARY_OPTION -> CreateBinaryOptionsMarketOrderEncoder.TEMPLATE_ID;
            default -> CreateDerivativeMarketOrderEncoder.TEMPLATE_ID;
        };
    }

    static int cancel(MarketKind kind) {
        return switch (kind) {
            case SPOT -> CancelSpotOrderEncoder.TEMPLATE_ID;
            case BINARY_OPTION -> CancelBinaryOptionsOrderEncoder.TEMPLATE_ID;
            default -> CancelDerivativeOrderEncoder.TEMPLATE_ID;
        };
    }
}
