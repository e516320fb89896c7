package io.uncross.replay.whatif;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A figure of a denom, a fund or an account: as it was, and as it would have been. */
public record FigureChange(String name, BigDecimal actual, BigDecimal changed) {
    /** By name. A figure that one flow lacks is 0 there. */
    static List<FigureChange> between(Map<String, BigDecimal> actual, Map<String, BigDecimal> changed) {
        return Stream.concat(actual.keySet().stream(), changed.keySet().stream())
                .distinct()
                .sorted()
                .map(name -> new FigureChange(
                        name, actual.getOrDefault(name, BigDecimal.ZERO), changed.getOrDefault(name, BigDecimal.ZERO)))
                .toList();
    }

    public BigDecimal difference() {
        return changed.subtract(actual);
    }
}
