package io.uncross.protocol;

import java.math.BigDecimal;

/** {@code mantissa * 10^exponent}, as a message carries a number. */
public record WireDecimal(long mantissa, int exponent) {
    /** A long holds any number of this many digits. */
    public static final int SAFE_DIGITS = 18;

    /**
     * The one form that every encoder writes for this value. A value that does not fit keeps only its sign, and has the
     * exponent {@link Decimals#TOO_MANY_DIGITS}, so that the engine refuses it at the right check.
     */
    public static WireDecimal of(BigDecimal number) {
        BigDecimal value = number.stripTrailingZeros();
        if (value.scale() < 0 && (long) value.precision() - value.scale() <= SAFE_DIGITS) {
            value = value.setScale(0);
        }
        boolean fits = value.unscaledValue().abs().bitLength() < Long.SIZE
                && -value.scale() >= Byte.MIN_VALUE
                && -value.scale() < Decimals.TOO_MANY_DIGITS;
        return fits
                ? new WireDecimal(value.unscaledValue().longValueExact(), -value.scale())
                : new WireDecimal(value.signum(), Decimals.TOO_MANY_DIGITS);
    }
}
