package io.uncross.engine.market;

import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.MarketKind;

/** The kinds of market that share their order commands. Perpetuals and expiry futures are one family. */
public enum MarketFamily {
    SPOT(Parameter.SPOT_EXCHANGE_ENABLED, Parameter.SPOT_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER),
    DERIVATIVE(Parameter.DERIVATIVES_EXCHANGE_ENABLED, Parameter.DERIVATIVE_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER),
    BINARY_OPTION(Parameter.DERIVATIVES_EXCHANGE_ENABLED, Parameter.BINARY_OPTIONS_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER);

    public final Parameter tradingSwitch;
    public final Parameter atomicFeeMultiplier;

    MarketFamily(Parameter tradingSwitch, Parameter atomicFeeMultiplier) {
        this.tradingSwitch = tradingSwitch;
        this.atomicFeeMultiplier = atomicFeeMultiplier;
    }

    static MarketFamily of(MarketKind kind) {
        return switch (kind) {
            case SPOT -> SPOT;
            case BINARY_OPTION -> BINARY_OPTION;
            default -> DERIVATIVE;
        };
    }
}
