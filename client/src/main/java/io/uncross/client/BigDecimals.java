package io.uncross.client;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Decimals as a person would write them, so that {@code equals} and {@code toString} do what is expected. */
final class BigDecimals {
    private BigDecimals() {}

    static BigDecimal of(long units, int places) {
        return plain(BigDecimal.valueOf(units, places));
    }

    static BigDecimal plain(BigDecimal number) {
        BigDecimal value = number.stripTrailingZeros();
        return value.scale() < 0 ? value.setScale(0) : value;
    }

    static @Nullable BigDecimal orNull(@Nullable OptionalDecimalDecoder value) {
        return value == null || value.mantissa() == Decimals.ABSENT ? null : of(value.mantissa(), -value.exponent());
    }

    static BigDecimal of(DecimalDecoder value) {
        return of(value.mantissa(), -value.exponent());
    }
}
