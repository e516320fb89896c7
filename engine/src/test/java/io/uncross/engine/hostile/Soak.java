package io.uncross.engine.hostile;

import io.uncross.engine.hostile.Finding.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Runs one seed after another for a time, and writes the commands of the first findings of each signature.
 *
 * <p>It reads system properties that begin with {@code uncross.hostile.}: {@code minutes}; {@code seed}, the first one; {@code
 * out}, the directory for findings; {@code rules}, a list of {@code first}, {@code newest} and {@code raised} that the seeds take
 * in turn; {@code without}, a list of features to leave unused; and {@code shrink}, the commands to spend on shortening a finding.
 *
 * <pre>mvn -q -Dquick test -pl engine -am -Dtest=SoakTest -Dtests.jit= -Duncross.hostile.minutes=60 -Duncross.hostile.seed=1</pre>
 */
public final class Soak {
    private static final int FILES_PER_SIGNATURE = 3;
    private static final Duration REPORT_INTERVAL = Duration.ofMinutes(1);

    private final Coverage coverage = new Coverage();
    private final Map<String, Integer> seedsBySignature = new TreeMap<>();
    private final Path out = Path.of(property("out", "target/hostile"));
    private final List<Simulation.Rules> turns = words("rules", "newest,newest,newest,raised")
            .map(Simulation.Rules::valueOf)
            .toList();
    private final Set<Feature> features = Feature.inSchema();

    Soak() {
        words("without", "").map(Feature::valueOf).forEach(features::remove);
    }

    public static void main(String[] args) throws IOException {
        System.exit(new Soak().run().isEmpty() ? 0 : 1);
    }

    /** Returns how many seeds had a finding of each signature. */
    Map<String, Integer> run() throws IOException {
        long first = Long.parseLong(property("seed", "1"));
        double minutes = Double.parseDouble(property("minutes", "1"));
        long start = System.nanoTime();
        long reports = 0;
        System.out.println("rules " + turns + ", features " + features + ", findings in " + out.toAbsolutePath());
        long seed = first;
        for (; System.nanoTime() - start < minutes * Duration.ofMinutes(1).toNanos(); seed++) {
            try {
                runSeed(seed);
            } catch (RuntimeException e) {
                // The engine's exceptions are findings, so this is the test's own.
                if (seedsBySignature.merge("a fault in the test", 1, Integer::sum) <= FILES_PER_SIGNATURE) {
                    System.out.println("seed " + seed + ": " + e + " at " + Arrays.toString(e.getStackTrace()));
                }
            }
            if ((System.nanoTime() - start) / REPORT_INTERVAL.toNanos() > reports) {
                reports++;
                System.out.println("seeds " + first + " to " + seed + ": " + coverage.summary());
            }
        }
        System.out.println(coverage);
        System.out.println("seeds " + first + " to " + (seed - 1) + ": " + coverage.summary());
        seedsBySignature.forEach((signature, seeds) -> System.out.println(seeds + " seeds found " + signature));
        return seedsBySignature;
    }

    private void runSeed(long seed) throws IOException {
        Simulation.Rules rules = turns.get(Math.floorMod(seed, turns.size()));
        CheckedExchange exchange = Simulation.run(seed, rules, features, coverage);
        for (Finding finding : exchange.findings()) {
            // The harm before a raise is meant, but an engine may fail under no rules.
            if (rules == Simulation.Rules.RAISED
                    && finding.rulesVersion() == 1
                    && finding.kind() != Kind.ENGINE_FAILED) {
                continue;
            }
            String signature = (rules == Simulation.Rules.RAISED ? "raised-" : "") + finding.signature();
            if (seedsBySignature.merge(signature, 1, Integer::sum) <= FILES_PER_SIGNATURE) {
                Path file = Files.createDirectories(out).resolve(signature + "-" + seed + ".jsonl");
                Reproducer reproducer =
                        Reproducer.of(exchange, finding).shrunk(Integer.parseInt(property("shrink", "100000")));
                reproducer.write(file, seed);
                System.out.println(file.getFileName() + ": " + reproducer.finding());
            }
        }
    }

    private static String property(String name, String otherwise) {
        return System.getProperty("uncross.hostile." + name, otherwise);
    }

    private static Stream<String> words(String name, String otherwise) {
        return Arrays.stream(property(name, otherwise).toUpperCase(Locale.ROOT).split(",", -1))
                .filter(word -> !word.isEmpty());
    }
}
