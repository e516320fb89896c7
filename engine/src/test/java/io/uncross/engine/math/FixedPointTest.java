package io.uncross.engine.math;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each operation beside big integers, on seeded numbers of every size. */
class FixedPointTest {
    private static final BigInteger ONE = BigInteger.TEN.pow(18);
    private static final BigInteger MOST =
            BigInteger.valueOf(FixedPoint.SATURATED).multiply(ONE);
    private static final int ROUNDS = 30_000;

    private final SplittableRandom dice = new SplittableRandom(1);

    @Test
    void aProductIsExactOrRoundedAwayFromZeroInItsLastPlace() {
        for (int i = 0; i < ROUNDS; i++) {
            long one = signed();
            long other = any();
            int shift = dice.nextInt(-60, 22);
            BigInteger expected = new BigDecimal(big(one).multiply(big(other)))
                    .movePointRight(shift + 18)
                    .setScale(0, RoundingMode.UP)
                    .toBigInteger();
            assertThat(new FixedPoint().setProduct(one, other, shift).toScaledInteger())
                    .as("%d * %d e%d", one, other, shift)
                    .isEqualTo(saturated(expected));
        }
    }

    @Test
    void aRateAndARatioCutOffOnlyWhatIsBelowTheLastPlace() {
        for (int i = 0; i < ROUNDS; i++) {
            FixedPoint value = exact();
            long rate = signed() % (2 * Rates.ONE + 1);
            long numerator = any();
            long denominator = Math.max(1, any());
            assertThat(new FixedPoint().set(value).times(rate).toScaledInteger())
                    .isEqualTo(saturated(
                            value.toScaledInteger().multiply(big(rate)).divide(ONE)));
            assertThat(new FixedPoint()
                            .set(value)
                            .timesRatio(numerator, denominator)
                            .toScaledInteger())
                    .isEqualTo(saturated(
                            value.toScaledInteger().multiply(big(numerator)).divide(big(denominator))));
        }
    }

    @Test
    void sumsStopAtTheLimitAndNeverWrap() {
        for (int i = 0; i < ROUNDS; i++) {
            FixedPoint one = exact();
            FixedPoint other = exact();
            assertThat(new FixedPoint().set(one).add(other).toScaledInteger())
                    .isEqualTo(saturated(one.toScaledInteger().add(other.toScaledInteger())));
            assertThat(new FixedPoint().set(one).subtract(other).toScaledInteger())
                    .isEqualTo(saturated(one.toScaledInteger().subtract(other.toScaledInteger())));
            assertThat(one.isBelow(other)).isEqualTo(one.toScaledInteger().compareTo(other.toScaledInteger()) < 0);
        }
    }

    @ParameterizedTest
    @CsvSource({"15, 1, 2, 2", "-15, -2, -1, -1", "20, 2, 2, 2", "-14, -2, -1, -1", "4, 0, 1, 0"})
    void roundingGoesDownUpOrToTheNearest(long tenths, long floor, long ceil, long nearest) {
        FixedPoint value = new FixedPoint().setProduct(tenths, 1, -1);
        assertThat(List.of(value.floor(), value.ceil(), value.round())).containsExactly(floor, ceil, nearest);
    }

    /** Powers of two and ten and their neighbours are where carries go wrong. */
    private long any() {
        return switch (dice.nextInt(4)) {
            case 0 -> Math.max(0, (1L << dice.nextInt(63)) + dice.nextInt(-1, 2));
            case 1 -> Decimals.powerOfTen(dice.nextInt(19)) + dice.nextInt(-1, 2);
            default -> dice.nextLong() >>> dice.nextInt(1, 64);
        };
    }

    private long signed() {
        return dice.nextBoolean() ? any() : -any();
    }

    private FixedPoint exact() {
        return new FixedPoint().set(signed(), dice.nextBoolean() ? 0 : any() % Rates.ONE);
    }

    private static BigInteger saturated(BigInteger fine) {
        return fine.compareTo(MOST.negate().add(ONE)) < 0 ? MOST.negate() : fine.min(MOST);
    }

    private static BigInteger big(long value) {
        return BigInteger.valueOf(value);
    }
}
