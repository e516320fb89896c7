package io.uncross.perf.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PeerTunerTest {
    @Test
    void oneLuckyPassDoesNotChooseThePeersSettings() throws Exception {
        PeerSettings steady = PeerSettings.CANDIDATES.get(3);
        PeerSettings lucky = PeerSettings.CANDIDATES.get(6);
        Set<PeerSettings> tried = new HashSet<>();

        List<PeerTuner.Trial> ranking = PeerTuner.rank(
                plan -> plan.stream()
                        .map(settings -> {
                            boolean firstPass = tried.add(settings);
                            double rate = settings.equals(steady) ? 5 : settings.equals(lucky) && firstPass ? 9 : 2;
                            return new SideLauncher.Pass(rate, 0, 0);
                        })
                        .toList(),
                1);

        assertThat(ranking.get(0)).isEqualTo(new PeerTuner.Trial(steady, 5));
        assertThat(ranking)
                .extracting(PeerTuner.Trial::settings)
                .containsExactlyInAnyOrderElementsOf(PeerSettings.CANDIDATES);
    }
}
