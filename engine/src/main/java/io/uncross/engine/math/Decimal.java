package io.uncross.engine.math;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import org.jspecify.annotations.Nullable;

/**
 * A number that a command gave, for rules that are off the hot path. A value has one form, with no zeros at the end of
 * its mantissa, so that neither state nor events depend on how the wire spelt it.
 */
public record Decimal(long mantissa, int exponent) {
    public static final Decimal ZERO = new Decimal(0, 0);

    public Decimal {
        while (mantissa != 0 && mantissa % 10 == 0) {
            mantissa /= 10;
            exponent++;
        }
        if (mantissa == 0 || mantissa == Decimals.ABSENT) {
            exponent = 0;
        } else if (exponent >= Decimals.TOO_MANY_DIGITS) {
            mantissa = Long.signum(mantissa);
            exponent = Decimals.TOO_MANY_DIGITS;
        }
    }

    public static Decimal of(DecimalDecoder value) {
        return new Decimal(value.mantissa(), value.exponent());
    }

    /** Null if it is absent, or if the message is of a version from before the field. */
    public static @Nullable Decimal of(@Nullable OptionalDecimalDecoder value) {
        return value != null && Decimals.isPresent(value) ? new Decimal(value.mantissa(), value.exponent()) : null;
    }

    public boolean isPositive() {
        return mantissa > 0;
    }

    public boolean isNegative() {
        return mantissa < 0;
    }

    /** The value in units of {@code 10^-places}; or {@link Decimals#UNREPRESENTABLE}, which is below any range. */
    public long scaled(int places) {
        return Decimals.scaled(mantissa, exponent, places);
    }

    public long asRate() {
        return scaled(Rates.PLACES);
    }

    /** The value times {@code 10^places}. */
    public FixedPoint toFixedPoint(int places) {
        return new FixedPoint().setProduct(Math.max(mantissa, -Long.MAX_VALUE), 1, exponent + places);
    }

    public void putInto(DecimalEncoder target) {
        target.mantissa(mantissa).exponent((byte) exponent);
    }
}
