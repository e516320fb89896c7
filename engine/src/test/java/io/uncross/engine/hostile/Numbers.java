package io.uncross.engine.hostile;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The little arithmetic that the checks and the tactics share. None of it is the engine's. */
final class Numbers {
    private Numbers() {}

    static BigDecimal of(DecimalDecoder number) {
        return BigDecimal.valueOf(number.mantissa(), -number.exponent());
    }

    static BigDecimal orZero(OptionalDecimalDecoder number) {
        return number.mantissa() == Decimals.ABSENT ? ZERO : BigDecimal.valueOf(number.mantissa(), -number.exponent());
    }

    static BigDecimal tenTo(int exponent) {
        return ONE.scaleByPowerOfTen(exponent);
    }

    static BigDecimal times(BigDecimal number, double factor) {
        return number.multiply(BigDecimal.valueOf(factor), MathContext.DECIMAL64);
    }

    static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        return dividend.divide(divisor, MathContext.DECIMAL128);
    }

    /** A multiple of a power of ten, at least that power, with no more digits than a command may have. */
    static BigDecimal onTick(BigDecimal number, BigDecimal tick, RoundingMode rounding) {
        return number.setScale(tick.stripTrailingZeros().scale(), rounding)
                .round(new MathContext(18, rounding))
                .max(tick);
    }

    static boolean below(BigDecimal left, BigDecimal right) {
        return left.compareTo(right) < 0;
    }

    static boolean same(BigDecimal left, BigDecimal right) {
        return left.compareTo(right) == 0;
    }
}
