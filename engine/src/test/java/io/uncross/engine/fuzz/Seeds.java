package io.uncross.engine.fuzz;

import io.uncross.engine.conformance.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What the fuzzers start from. */
final class Seeds {
    /** The short scenarios reach every command, and leave the time for more runs. */
    private static final int MAX_LENGTH = 6000;

    private Seeds() {}

    static List<Scenario> scenarios() {
        return Scenario.all().stream()
                .filter(scenario -> scenario.text().length() <= MAX_LENGTH)
                .toList();
    }

    static void write(Path corpus, List<byte[]> seeds) throws IOException {
        Files.createDirectories(corpus);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
    }
}
