package io.uncross.engine.math;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import java.math.BigInteger;

/**
 * A signed number with 18 places below the unit, so that a formula is rounded once, at its end.
 *
 * <p>It is mutable, and each operation returns {@code this}: a class keeps a few as scratch and allocates nothing.
 * Results stop at {@link #SATURATED} rather than wrap. A saturated number fails every test against a limit.
 */
public final class FixedPoint {
    public static final long SATURATED = (1L << 62) - 1;

    private static final int PLACES = 18;
    private static final long ONE = Rates.ONE;
    private static final BigInteger BIG_ONE = BigInteger.valueOf(ONE);

    /** The value rounded down. */
    private long units;

    /** What is above {@code units}, from 0 up to {@code ONE}. */
    private long fraction;

    public FixedPoint set(long wholeUnits) {
        return normalise(wholeUnits, 0);
    }

    public FixedPoint set(long wholeUnits, long fractionOfUnit) {
        return normalise(wholeUnits, fractionOfUnit);
    }

    public FixedPoint set(FixedPoint other) {
        units = other.units;
        fraction = other.fraction;
        return this;
    }

    /** Sets this to {@code one * other * 10^shift}. A last place that is cut off rounds away from zero. */
    public FixedPoint setProduct(long one, long other, int shift) {
        long high = Math.multiplyHigh(one, other);
        int places = -shift;
        if ((one | other) < 0 || places <= 0 || places > PLACES || high >>> (places - 1) != 0) {
            return setWideProduct(one, other, shift);
        }
        // A usual notional fits a long once it is divided by 2^places, and is far from saturation once by 5^places too.
        long low = one * other;
        long divisor = Decimals.powerOfTen(places);
        units = ((high << -places) | (low >>> places)) / (divisor >>> places);
        fraction = (low - units * divisor) * Decimals.powerOfTen(PLACES - places);
        return this;
    }

    public FixedPoint add(long wholeUnits) {
        return normalise(units + clamp(wholeUnits), fraction);
    }

    public FixedPoint add(FixedPoint other) {
        return normalise(units + other.units, fraction + other.fraction);
    }

    public FixedPoint subtract(FixedPoint other) {
        return normalise(units - other.units - 1, fraction + ONE - other.fraction);
    }

    public FixedPoint negate() {
        return normalise(-units - 1, ONE - fraction);
    }

    /** Multiplies by a rate from -2 to 2, in the scale of {@link Rates}. */
    public FixedPoint times(long rate) {
        return (units | rate) < 0 ? timesSigned(rate) : timesUnsigned(rate);
    }

    private FixedPoint timesUnsigned(long rate) {
        long low = units * rate;
        long whole = WideDivision.divideByOne(Math.multiplyHigh(units, rate), low);
        long part = low - whole * ONE;
        if (fraction != 0) {
            part += WideDivision.divideByOne(Math.multiplyHigh(fraction, rate), fraction * rate);
        }
        return normalise(whole, part);
    }

    /** Multiplies by {@code numerator / denominator}, where the first is not negative and the second is positive. */
    public FixedPoint timesRatio(long numerator, long denominator) {
        if (numerator == denominator) {
            return this;
        }
        if (denominator == 1 && fraction == 0 && Math.multiplyHigh(units, numerator) == 0 && units * numerator >= 0) {
            return set(units * numerator);
        }
        if (units < 0) {
            return negate().timesRatio(numerator, denominator).negate();
        }
        long fractionLow = fraction * numerator;
        long spill = WideDivision.divideByOne(Math.multiplyHigh(fraction, numerator), fractionLow);
        long low = units * numerator + spill;
        long high = Math.multiplyHigh(units, numerator) + WideDivision.carry(units * numerator, spill, low);
        if (high >= denominator) {
            return set(SATURATED);
        }
        long whole = WideDivision.divide(high, low, denominator);
        long remainder = low - whole * denominator;
        long restLow = remainder * ONE + (fractionLow - spill * ONE);
        long restHigh = Math.multiplyHigh(remainder, ONE)
                + WideDivision.carry(remainder * ONE, fractionLow - spill * ONE, restLow);
        return whole < 0 ? set(SATURATED) : normalise(whole, WideDivision.divide(restHigh, restLow, denominator));
    }

    /** Multiplies by {@code 10^shift}. */
    public FixedPoint shift(int shift) {
        for (int left = Math.abs(shift); left > 0; left -= PLACES) {
            long power = Decimals.powerOfTen(Math.min(left, PLACES));
            if (shift > 0) {
                timesRatio(power, 1);
            } else {
                times(ONE / power);
            }
        }
        return this;
    }

    /** Multiplies by {@code factor * 10^shift}, in the order that loses the least. The factor is not negative. */
    public FixedPoint timesScaled(long factor, int shift) {
        if (shift >= 0) {
            return timesRatio(factor, 1).shift(shift);
        }
        int first = Math.min(-shift, PLACES);
        return timesRatio(factor, Decimals.powerOfTen(first)).shift(shift + first);
    }

    public long floor() {
        return units;
    }

    public long ceil() {
        return fraction == 0 ? units : units + 1;
    }

    public long round() {
        return fraction < ONE / 2 ? units : units + 1;
    }

    /** What is above {@link #floor()}, in the scale of {@link Rates}. */
    public long fraction() {
        return fraction;
    }

    public boolean isZero() {
        return units == 0 && fraction == 0;
    }

    public boolean isNegative() {
        return units < 0;
    }

    public boolean isSaturated() {
        return Math.abs(units) == SATURATED;
    }

    public boolean isBelow(FixedPoint other) {
        return isBelow(other.units, other.fraction);
    }

    public boolean isBelow(long wholeUnits, long fractionOfUnit) {
        return units < wholeUnits || (units == wholeUnits && fraction < fractionOfUnit);
    }

    public boolean isSameAs(FixedPoint other) {
        return units == other.units && fraction == other.fraction;
    }

    /** The value times 10^18, for rare work. */
    public BigInteger toScaledInteger() {
        return BigInteger.valueOf(units).multiply(BIG_ONE).add(BigInteger.valueOf(fraction));
    }

    /** Writes as many places as a 64-bit mantissa has room for. */
    public void putInto(DecimalEncoder target) {
        int places = roomForPlaces();
        Decimals.put(target, mantissa(places), places);
    }

    public void putInto(OptionalDecimalEncoder target) {
        int places = roomForPlaces();
        Decimals.put(target, mantissa(places), places);
    }

    /** As many places as a 64-bit mantissa has room for. */
    public int roomForPlaces() {
        int places = PLACES;
        while (places > 0 && Math.abs(units) >= 9 * Decimals.powerOfTen(PLACES - places)) {
            places--;
        }
        return places;
    }

    public long mantissa(int places) {
        return units * Decimals.powerOfTen(places) + fraction / Decimals.powerOfTen(PLACES - places);
    }

    private FixedPoint setWideProduct(long one, long other, int shift) {

        long high = Math.multiplyHigh(Math.abs(one), other);
        long low = Math.abs(one) * other;
        if (shift < 0 && shift >= -PLACES) {
            setQuotient(high, low, -shift);
        } else {
            setShifted(high, low, shift);
        }
        return one < 0 ? negate() : this;
    }

    private FixedPoint timesSigned(long rate) {
        boolean negative = units < 0 != rate < 0;
        if (units < 0) {
            negate();
        }
        timesUnsigned(Math.abs(rate));
        return negative ? negate() : this;
    }

    private void setQuotient(long high, long low, int places) {
        long divisor = Decimals.powerOfTen(places);
        long whole = high < divisor ? WideDivision.divideByPowerOfTen(high, low, places) : -1;
        if (whole < 0) {
            set(SATURATED);
        } else {
            normalise(whole, (low - whole * divisor) * Decimals.powerOfTen(PLACES - places));
        }
    }

    private void setShifted(long high, long low, int shift) {
        if (shift >= 0) {
            set(high == 0 && low >= 0 ? low : SATURATED).shift(shift);
        } else if (shift >= -PLACES) {
            setQuotient(high, low, -shift);
        } else {
            int places = Math.min(-shift - PLACES, PLACES);
            long divisor = Decimals.powerOfTen(places);
            long quotient = WideDivision.divideByPowerOfTen(high % divisor, low, places);
            long roundUp = low == quotient * divisor ? 0 : 1;
            long sum = quotient + roundUp;
            setShifted(high / divisor + WideDivision.carry(quotient, roundUp, sum), sum, shift + places);
        }
    }

    private FixedPoint normalise(long whole, long part) {
        if (part >= ONE || whole >= SATURATED || whole <= -SATURATED) {
            return carry(whole, part);
        }
        units = whole;
        fraction = part;
        return this;
    }

    private FixedPoint carry(long whole, long part) {
        long carried = whole >= SATURATED ? SATURATED : whole + part / ONE;
        units = clamp(carried);
        fraction = isSaturated() ? 0 : part % ONE;
        return this;
    }

    private static long clamp(long value) {
        return Math.max(-SATURATED, Math.min(SATURATED, value));
    }
}
