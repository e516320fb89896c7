package io.uncross.engine.derivatives;

import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.OptionalBool;

/** What the operator has chosen for a market: whether it shares its risk with others, and how its positions are liquidated. */
public record RiskSettings(
        boolean crossMargin, boolean autoLiquidation, boolean autoDeleverage, long liquidationFeeRate) {
    public static final RiskSettings DEFAULT = new RiskSettings(false, false, false, Rates.of(1, 2));

    /** Writes the values that are not at their default. */
    void describe(MarketUpdateV1Encoder update) {
        update.crossMargin(ifTrue(crossMargin))
                .autoLiquidation(ifTrue(autoLiquidation))
                .autoDeleverage(ifTrue(autoDeleverage));
        if (liquidationFeeRate == DEFAULT.liquidationFeeRate) {
            Decimals.putAbsent(update.liquidationFeeRate());
        } else {
            Decimals.put(update.liquidationFeeRate(), liquidationFeeRate, Rates.PLACES);
        }
    }

    void write(StateWriter out) {
        out.putBoolean(crossMargin)
                .putBoolean(autoLiquidation)
                .putBoolean(autoDeleverage)
                .putLong(liquidationFeeRate);
    }

    static RiskSettings read(StateReader in) {
        return new RiskSettings(in.getBoolean(), in.getBoolean(), in.getBoolean(), in.getLong());
    }

    private static OptionalBool ifTrue(boolean value) {
        return value ? OptionalBool.TRUE : OptionalBool.NONE;
    }
}
