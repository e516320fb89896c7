package io.uncross.replay;

import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.Map;

/**
 * Where one denom is.
 *
 * @param supply what was funded, less what was paid out
 */
public record Holdings(String denom, BigDecimal supply, Map<Place, BigDecimal> byPlace) {
    public BigDecimal total() {
        return byPlace.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
