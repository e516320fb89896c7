package io.uncross.engine.governance;

import io.uncross.engine.market.MarketParams;
import io.uncross.engine.math.Decimal;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateFieldsDecoder;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values that an update of any market may give. What it leaves out is null, and stays as the market has it. */
record MarketParamsChange(
        @Nullable Decimal makerRate,
        @Nullable Decimal takerRate,
        @Nullable Decimal relayerShare,
        @Nullable Decimal priceTick,
        @Nullable Decimal quantityTick,
        @Nullable Decimal minNotional,
        MarketStatus status) {
    static final String NOTHING_GIVEN = "must be given at least one value to change";

    static MarketParamsChange of(MarketUpdateFieldsDecoder update) {
        return new MarketParamsChange(
                Decimal.of(update.makerFeeRate()),
                Decimal.of(update.takerFeeRate()),
                Decimal.of(update.relayerFeeShareRate()),
                Decimal.of(update.minPriceTickSize()),
                Decimal.of(update.minQuantityTickSize()),
                Decimal.of(update.minNotional()),
                update.status());
    }

    static long rateOrElse(@Nullable Decimal given, long present) {
        return given == null ? present : given.asRate();
    }

    boolean isEmpty() {
        return status == MarketStatus.NONE
                && Stream.of(makerRate, takerRate, relayerShare, priceTick, quantityTick, minNotional)
                        .allMatch(Objects::isNull);
    }

    boolean checkRates(MarketParamsValidator validator) {
        return validator.checkFeeRates(makerRate, takerRate) && validator.checkRelayerShare(relayerShare);
    }

    boolean checkSizes(MarketParamsValidator validator) {
        return validator.checkSizes(priceTick, quantityTick, minNotional);
    }

    MarketParams appliedTo(MarketParams now) {
        return new MarketParams(
                rateOrElse(makerRate, now.makerRate()),
                rateOrElse(takerRate, now.takerRate()),
                rateOrElse(relayerShare, now.relayerShare()),
                priceTick == null ? now.priceTick() : priceTick.exponent(),
                quantityTick == null ? now.quantityTick() : quantityTick.exponent(),
                minNotional == null ? now.minNotional() : minNotional,
                status == MarketStatus.NONE ? now.status() : status);
    }
}
