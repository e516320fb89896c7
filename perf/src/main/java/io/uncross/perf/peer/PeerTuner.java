package io.uncross.perf.peer;

import io.uncross.perf.harness.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the settings with which exchange-core's pipeline is fastest on a flow. */
final class PeerTuner {
    /** Settings, and the rate of the median pass with them. */
    record Trial(PeerSettings settings, double commandsPerSecond) {}

    /** Plays the flow once with each of the settings, in one JVM. */
    @FunctionalInterface
    interface Runner {
        List<SideLauncher.Pass> run(List<PeerSettings> passes) throws IOException, InterruptedException;
    }

    private static final int FINALISTS = 3;
    private static final int FINAL_REPEATS = 3;

    private PeerTuner() {}

    /**
     * Tries every candidate, and then the fastest few again in turns, since one pass is noisy.
     *
     * @param scale how many passes of this flow take as long as one of a long flow
     * @return the finalists and then the others, each fastest first
     */
    static List<Trial> rank(Runner runner, int scale) throws IOException, InterruptedException {
        List<Trial> all = tryInTurns(runner, PeerSettings.CANDIDATES, scale, scale);
        List<PeerSettings> finalists =
                all.stream().limit(FINALISTS).map(Trial::settings).toList();
        List<Trial> ranking = new ArrayList<>(tryInTurns(runner, finalists, scale, FINAL_REPEATS * scale));
        ranking.addAll(all.subList(FINALISTS, all.size()));
        return ranking;
    }

    private static List<Trial> tryInTurns(Runner runner, List<PeerSettings> candidates, int scale, int repeats)
            throws IOException, InterruptedException {
        int warmUp = 2 * scale * scale;
        List<PeerSettings> plan = new ArrayList<>(Collections.nCopies(warmUp, candidates.get(0)));
        Collections.nCopies(repeats, candidates).forEach(plan::addAll);
        List<SideLauncher.Pass> passes = runner.run(plan);

        Map<PeerSettings, Samples> rates = new LinkedHashMap<>();
        for (int pass = warmUp; pass < plan.size(); pass++) {
            rates.computeIfAbsent(plan.get(pass), settings -> new Samples())
                    .add(passes.get(pass).commandsPerSecond());
        }
        return rates.entrySet().stream()
                .map(each -> new Trial(each.getKey(), each.getValue().median()))
                .sorted(Comparator.comparingDouble(Trial::commandsPerSecond).reversed())
                .toList();
    }
}
