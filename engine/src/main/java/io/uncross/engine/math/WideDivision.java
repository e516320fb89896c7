package io.uncross.engine.math;

import io.uncross.protocol.Decimals;
import java.math.BigInteger;

/** Division of an unsigned 128-bit number, given as two longs. The high word must be below the divisor. */
final class WideDivision {
    private static final long LOW_HALF = 0xFFFF_FFFFL;
    private static final long ONE = Rates.ONE;
    private static final long ONE_RECIPROCAL =
            BigInteger.ONE.shiftLeft(122).divide(BigInteger.valueOf(ONE)).longValueExact();
    private static final long[] RECIPROCALS = new long[Decimals.MAX_PLACES + 1];

    static {
        BigInteger allOnes = BigInteger.ONE.shiftLeft(128).subtract(BigInteger.ONE);
        for (int exponent = 0; exponent < RECIPROCALS.length; exponent++) {
            long divisor = Decimals.powerOfTen(exponent);
            BigInteger normalised = BigInteger.valueOf(divisor).shiftLeft(Long.numberOfLeadingZeros(divisor));
            RECIPROCALS[exponent] = allOnes.divide(normalised).longValue();
        }
    }

    private WideDivision() {}

    /**
     * Divides a number below 2^123 by 10^18, as every product with a rate is. The guess from its top 63 bits is short
     * by less than 8, so what it leaves over fits a long.
     */
    static long divideByOne(long high, long low) {
        long guess = Math.multiplyHigh((high << 4) | (low >>> 60), ONE_RECIPROCAL) << 2;
        return guess + (low - guess * ONE) / ONE;
    }

    /** Multiplies by a stored reciprocal, after Möller and Granlund: several times faster than dividing. */
    static long divideByPowerOfTen(long high, long low, int exponent) {
        if (high == 0 && low >= 0) {
            return low / Decimals.powerOfTen(exponent);
        }
        int shift = Long.numberOfLeadingZeros(Decimals.powerOfTen(exponent));
        long divisor = Decimals.powerOfTen(exponent) << shift;
        long top = (high << shift) | (low >>> -shift);
        long bottom = low << shift;
        long reciprocal = RECIPROCALS[exponent];

        long product = reciprocal * top;
        long guessLow = product + bottom;
        long guess = unsignedHigh(reciprocal, top) + top + carry(product, bottom, guessLow) + 1;
        long remainder = bottom - guess * divisor;
        if (Long.compareUnsigned(remainder, guessLow) > 0) {
            guess--;
            remainder += divisor;
        }
        return Long.compareUnsigned(remainder, divisor) >= 0 ? guess + 1 : guess;
    }

    /** Long division in two digits of 32 bits, by any positive divisor. */
    static long divide(long high, long low, long divisor) {
        if (high == 0 && low >= 0) {
            return low / divisor;
        }
        int shift = Long.numberOfLeadingZeros(divisor);
        long normalised = divisor << shift;
        long top = (high << shift) | (low >>> -shift);
        long bottom = low << shift;
        long first = digit(top, bottom >>> 32, normalised);
        long rest = ((top << 32) | (bottom >>> 32)) - first * normalised;
        return (first << 32) | digit(rest, bottom & LOW_HALF, normalised);
    }

    /** The carry, 0 or 1, out of an unsigned addition. */
    static long carry(long one, long other, long sum) {
        return ((one & other) | ((one | other) & ~sum)) >>> 63;
    }

    private static long digit(long top, long next, long divisor) {
        long divisorHigh = divisor >>> 32;
        long guess = Long.divideUnsigned(top, divisorHigh);
        long rest = top - guess * divisorHigh;
        while (rest <= LOW_HALF
                && (guess > LOW_HALF || Long.compareUnsigned(guess * (divisor & LOW_HALF), (rest << 32) | next) > 0)) {
            guess--;
            rest += divisorHigh;
        }
        return guess;
    }

    private static long unsignedHigh(long one, long other) {
        return Math.multiplyHigh(one, other) + ((one >> 63) & other) + ((other >> 63) & one);
    }
}
