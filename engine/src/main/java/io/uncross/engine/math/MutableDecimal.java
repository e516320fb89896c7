package io.uncross.engine.math;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;

/** A decimal of a request, not yet in any market's scale. It is mutable so that reading one allocates nothing. */
public final class MutableDecimal {
    private long mantissa = Decimals.ABSENT;
    private int exponent;

    public void read(DecimalDecoder value) {
        set(value.mantissa(), -value.exponent());
    }

    public void read(OptionalDecimalDecoder value) {
        set(value.mantissa(), -value.exponent());
    }

    public void set(long units, int places) {
        mantissa = units;
        exponent = -places;
    }

    /** Drops the zeros at the end of the mantissa, for a value that is kept as it is and not in a market's scale. */
    public void stripTrailingZeros() {
        while (mantissa != 0 && mantissa % 10 == 0) {
            mantissa /= 10;
            exponent++;
        }
    }

    /** Whether the value has at most 18 places, however many zeros it was spelt with. */
    public boolean hasFewPlaces() {
        return exponent >= -Decimals.MAX_PLACES || scaled(Decimals.MAX_PLACES) != Decimals.UNREPRESENTABLE;
    }

    public long mantissa() {
        return mantissa;
    }

    public int exponent() {
        return exponent;
    }

    public boolean isPresent() {
        return mantissa != Decimals.ABSENT;
    }

    public boolean isPositive() {
        return mantissa > 0;
    }

    public boolean isNegative() {
        return mantissa < 0 && isPresent();
    }

    /** The value in units of {@code 10^-places}; or {@link Decimals#UNREPRESENTABLE}, which is negative. */
    public long scaled(int places) {
        return Decimals.scaled(mantissa, exponent, places);
    }

    /** Sets the target to the value times {@code 10^places}. */
    public FixedPoint into(FixedPoint target, int places) {
        int shift = exponent + places;
        return shift == 0 ? target.set(mantissa) : target.setProduct(mantissa, 1, shift);
    }
}
