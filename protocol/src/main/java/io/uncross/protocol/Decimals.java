package io.uncross.protocol;

import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import java.math.BigDecimal;

/** Exact conversions between the wire's {@code mantissa * 10^exponent}, fixed point and {@link BigDecimal}. */
public final class Decimals {
    /** What {@link #scaled} gives for a value that has more places than asked for, or does not fit 63 bits. */
    public static final long UNREPRESENTABLE = Long.MIN_VALUE;

    /** The mantissa of an absent decimal. */
    public static final long ABSENT = Long.MIN_VALUE;

    /** The exponent that stands for a number with too many digits. No scale can represent it. */
    public static final byte TOO_MANY_DIGITS = Byte.MAX_VALUE;

    /** The greatest power of ten that a long holds. */
    public static final int MAX_PLACES = 18;

    private static final long[] POWERS_OF_TEN = new long[MAX_PLACES + 1];

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i <= MAX_PLACES; i++) {
            POWERS_OF_TEN[i] = POWERS_OF_TEN[i - 1] * 10;
        }
    }

    private Decimals() {}

    public static long powerOfTen(int exponent) {
        return POWERS_OF_TEN[exponent];
    }

    /** The value in units of {@code 10^-places}, or {@link #UNREPRESENTABLE}. It allocates nothing. */
    public static long scaled(long mantissa, int exponent, int places) {
        int shift = exponent + places;
        if (shift == 0 || mantissa == 0) {
            return mantissa;
        }
        if (Math.abs(shift) > MAX_PLACES || mantissa == ABSENT) {
            return UNREPRESENTABLE;
        }
        if (shift < 0) {
            long divisor = POWERS_OF_TEN[-shift];
            return mantissa % divisor == 0 ? mantissa / divisor : UNREPRESENTABLE;
        }
        long factor = POWERS_OF_TEN[shift];
        long product = mantissa * factor;
        return Math.multiplyHigh(mantissa, factor) == product >> 63 ? product : UNREPRESENTABLE;
    }

    public static long scaled(DecimalDecoder value, int places) {
        return scaled(value.mantissa(), value.exponent(), places);
    }

    public static long scaled(OptionalDecimalDecoder value, int places) {
        return scaled(value.mantissa(), value.exponent(), places);
    }

    public static boolean isPresent(OptionalDecimalDecoder value) {
        return value.mantissa() != ABSENT;
    }

    /** Writes a count of units of {@code 10^-places}. */
    public static void put(DecimalEncoder target, long units, int places) {
        target.mantissa(units).exponent((byte) -places);
    }

    public static void put(OptionalDecimalEncoder target, long units, int places) {
        target.mantissa(units).exponent((byte) -places);
    }

    public static void putAbsent(OptionalDecimalEncoder target) {
        put(target, ABSENT, 0);
    }

    public static BigDecimal toBigDecimal(DecimalDecoder value) {
        return BigDecimal.valueOf(value.mantissa(), -value.exponent());
    }

    /** Plain digits, with no exponent and no trailing zeros. */
    public static String format(long mantissa, int exponent) {
        long digits = mantissa;
        int places = -exponent;
        while (places > 0 && digits % 10 == 0) {
            digits /= 10;
            places--;
        }
        return places == 0 || digits == 0
                ? Long.toString(digits)
                : BigDecimal.valueOf(digits, places).toPlainString();
    }
}
