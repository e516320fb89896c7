package io.uncross.engine.hostile;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Seeded choices. */
final class Dice {
    private final SplittableRandom random;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** Both bounds are included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    double uniform(double least, double most) {
        return random.nextDouble(least, most);
    }

    /** Each order of magnitude between two powers of ten is as likely as another. */
    double magnitude(double leastExponent, double mostExponent) {
        return StrictMath.pow(10, uniform(leastExponent, mostExponent));
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String pick(String... choices) {
        return pick(List.of(choices));
    }

    <T> Optional<T> any(Collection<T> choices, Predicate<T> wanted) {
        List<T> left = choices.stream().filter(wanted).toList();
        return left.isEmpty() ? Optional.empty() : Optional.of(pick(left));
    }
}
