package io.uncross.engine;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The dice of {@link RandomCommands}, and what it knows of the exchange that it drives. */
final class RandomFlowState {
    static final List<String> ACCOUNTS = List.of("ann", "ben", "cat", "dan");
    static final List<String> DENOMS = List.of("inj", "usdt", "eth", "atom");
    static final List<String> FEEDS = List.of("ETH", "SOL");

    private static final List<String> EXTREMES = List.of(
            "0",
            "-1",
            "0.000000000000000001",
            "0.00000001",
            "1",
            "9999999",
            "10000000",
            "46116860184",
            "576460752303.423488",
            "4611686018427.387904",
            "4611686018427387904",
            "9223372036854775807",
            "99999999999999999999999999");

    /** A market that was launched. Its family is spot, derivative or binary_options, as in the names of ops. */
    record Listed(String family, String ticker, String feed, BigDecimal priceTick, BigDecimal quantityTick) {}

    final boolean extreme;
    final List<Listed> markets = new ArrayList<>();

    /** The orders that were accepted lately, live or not. */
    final List<CommandBuilder> orders = new ArrayList<>();

    final Map<String, BigDecimal> prices =
            new HashMap<>(Map.of("ETH", new BigDecimal(100), "SOL", new BigDecimal(110)));
    long now = 1_704_067_200;
    long height;
    long lastProposal;
    long campaignStart;
    int names;

    private final SplittableRandom dice;

    RandomFlowState(long seed, boolean extreme) {
        dice = new SplittableRandom(seed);
        this.extreme = extreme;
    }

    int between(int least, int most) {
        return dice.nextInt(least, most + 1);
    }

    boolean chance(int percent) {
        return dice.nextInt(100) < percent;
    }

    <T> T oneOf(List<T> items) {
        return items.get(dice.nextInt(items.size()));
    }

    String oneOf(String... words) {
        return oneOf(List.of(words));
    }

    <T> T maybe(int percent, T value) {
        return chance(percent) ? value : null;
    }

    <T> List<T> some(int most, Supplier<T> item) {
        return Stream.generate(item).limit(between(chance(5) ? 0 : 1, most)).toList();
    }

    String account() {
        return chance(1) ? "nobody" : oneOf(ACCOUNTS);
    }

    String subaccount() {
        return account() + "/" + (chance(85) ? 1 : between(0, 3));
    }

    String denom() {
        return chance(2) ? "none" : oneOf(DENOMS);
    }

    /** The value, or now and then one at or past a limit. */
    BigDecimal orExtreme(BigDecimal value) {
        return between(1, 1000) <= (extreme ? 40 : 4) ? new BigDecimal(oneOf(EXTREMES)) : value;
    }

    BigDecimal amount(int most) {
        BigDecimal amount = BigDecimal.valueOf(between(1, most * 100), 2);
        return orExtreme(extreme && chance(30) ? amount.movePointRight(between(1, 9)) : amount);
    }

    /** A value times a factor from a range, in thousandths. */
    BigDecimal scaled(BigDecimal value, int least, int most) {
        return value.multiply(BigDecimal.valueOf(between(least, most), 3)).round(new MathContext(12));
    }

    /** One of the latest markets of a family, since the older ones tend to have closed. */
    Listed market(String family) {
        List<Listed> known =
                markets.stream().filter(market -> market.family.equals(family)).toList();
        return known.isEmpty() || chance(1)
                ? new Listed(
                        family,
                        markets.isEmpty() || chance(50) ? "NONE" : oneOf(markets).ticker,
                        "ETH",
                        BigDecimal.ONE,
                        BigDecimal.ONE)
                : known.get(Math.max(0, known.size() - between(1, chance(90) ? 2 : 6)));
    }
}
