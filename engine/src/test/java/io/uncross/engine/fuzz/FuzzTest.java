package io.uncross.engine.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Jazzer's targets on seeded damage to the scenarios, with no native code. {@code -Dfuzz.runs=N} runs longer. */
class FuzzTest {
    private static final int RUNS = Integer.getInteger("fuzz.runs", 400);

    private static final Pattern VALUE = Pattern.compile("(?<=:)(\"[^\"]*\"|\\d+)");
    private static final Pattern NUMBER = Pattern.compile("(?<=:)\"-?[\\d.]+\"");
    private static final List<String> NUMBERS = List.of(
            "0",
            "-1",
            "1e-18",
            "1e-19",
            "0.000001",
            "3",
            "1e7",
            "1e10",
            "46116860184",
            "1e18",
            "9223372036854775807",
            "1e99");
    private static final List<String> ODDITIES =
            List.of("null", "true", "[]", "{}", "\"\"", "\"operator/0\"", "\"\\ud800\"", '"' + "é".repeat(99) + '"');
    private static final long[] EXTREMES = {0, -1, 1L << 31, 1L << 32, 1L << 62, Long.MAX_VALUE, Long.MIN_VALUE};

    @Test
    void aDamagedCommandFileNeverThrowsAndARefusalChangesNothing() {
        fuzz(CommandFileTarget.seeds(), FuzzTest::damageText, CommandFileTarget::fuzzerTestOneInput);
    }

    @Test
    void damagedMessagesNeverThrowAndARefusalChangesNothing() {
        fuzz(WireTarget.seeds(), FuzzTest::damageBytes, WireTarget::fuzzerTestOneInput);
    }

    private static void fuzz(List<byte[]> seeds, BiFunction<byte[], Random, byte[]> damage, Consumer<byte[]> target) {
        Random random = new Random(1);
        for (int run = 0; run < RUNS; run++) {
            byte[] input = pick(seeds, random);
            for (int faults = random.nextInt(1, 9); faults > 0; faults--) {
                input = damage.apply(input, random);
            }
            byte[] damaged = input;
            assertThatCode(() -> target.accept(damaged)).as("run %d", run).doesNotThrowAnyException();
        }
    }

    /** Most damage leaves the file readable, so that the commands after it run too. */
    private static byte[] damageText(byte[] file, Random random) {
        int kind = random.nextInt(10);
        String text = new String(file, UTF_8);
        List<MatchResult> values =
                (kind < 3 ? VALUE : NUMBER).matcher(text).results().toList();
        if (kind == 0 || values.isEmpty()) {
            return damageBytes(file, random);
        }
        MatchResult value = pick(values, random);
        String other = kind == 1
                ? pick(ODDITIES, random)
                : kind == 2 ? pick(values, random).group() : pick(NUMBERS, random);
        return (text.substring(0, value.start()) + other + text.substring(value.end())).getBytes(UTF_8);
    }

    /** Most of a message is padding, so the damage goes near a byte that is not zero. */
    private static byte[] damageBytes(byte[] input, Random random) {
        ByteBuffer damaged = ByteBuffer.wrap(input.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int at = random.nextInt(input.length - Long.BYTES);
        while (at > 0 && input[at] == 0) {
            at--;
        }
        switch (random.nextInt(3)) {
            case 0 -> damaged.putLong(at, EXTREMES[random.nextInt(EXTREMES.length)]);
            case 1 -> damaged.put(at + random.nextInt(Long.BYTES), (byte) random.nextInt());
            default -> damaged.put(at, (byte) (input[at] + random.nextInt(-2, 3)));
        }
        return damaged.array();
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
