package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.RiskSettings;
import io.uncross.engine.math.Decimal;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.UpdateDerivativeMarketV1Decoder;
import org.jspecify.annotations.Nullable;

/** What an update gives of a market's {@link RiskSettings}. */
record RiskSettingsChange(
        OptionalBool crossMargin,
        OptionalBool autoLiquidation,
        OptionalBool autoDeleverage,
        @Nullable Decimal feeRate) {
    private static final RiskSettingsChange NONE =
            new RiskSettingsChange(OptionalBool.NONE, OptionalBool.NONE, OptionalBool.NONE, null);

    static RiskSettingsChange of(UpdateDerivativeMarketV1Decoder update) {
        return update.actingVersion() < UpdateDerivativeMarketV1Decoder.crossMarginSinceVersion()
                ? NONE
                : new RiskSettingsChange(
                        update.crossMargin(),
                        update.autoLiquidation(),
                        update.autoDeleverage(),
                        Decimal.of(update.liquidationFeeRate()));
    }

    boolean isEmpty() {
        return equals(NONE);
    }

    boolean check(MarketParamsValidator validator, Refusal refusal) {
        return checkSwitch(crossMargin, "cross_margin", refusal)
                && checkSwitch(autoLiquidation, "auto_liquidation", refusal)
                && checkSwitch(autoDeleverage, "auto_deleverage", refusal)
                && validator.checkLiquidationFeeRate(feeRate);
    }

    RiskSettings appliedTo(RiskSettings now) {
        return new RiskSettings(
                orElse(crossMargin, now.crossMargin()),
                orElse(autoLiquidation, now.autoLiquidation()),
                orElse(autoDeleverage, now.autoDeleverage()),
                feeRate == null ? now.liquidationFeeRate() : feeRate.asRate());
    }

    private static boolean checkSwitch(OptionalBool value, String field, Refusal refusal) {
        return refusal.check(value != OptionalBool.UNRECOGNISED, INVALID_COMMAND, field, "must be true or false");
    }

    private static boolean orElse(OptionalBool value, boolean otherwise) {
        return value == OptionalBool.NONE ? otherwise : value == OptionalBool.TRUE;
    }
}
