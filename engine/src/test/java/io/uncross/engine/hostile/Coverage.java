package io.uncross.engine.hostile;

import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts what runs have exercised, since a run that reaches nothing also finds nothing. */
final class Coverage {
    private final Map<String, Long> counts = new TreeMap<>();

    void count(Step step) {
        add("commands");
        add(step.accepted() ? "accepted " + step.command().op() : "refused with " + step.error());
        step.effects().labels.forEach(this::add);
        if (step.answer().path("held").asBoolean()) {
            add("held prices");
        }
        step.effects().settlements.keySet().stream()
                .filter(ticker -> step.after().markets.get(ticker).status() == MarketStatus.PAUSED)
                .forEach(ticker -> add("halts"));
    }

    long of(String label) {
        return counts.getOrDefault(label, 0L);
    }

    String summary() {
        long fills = Arrays.stream(MarketKind.values())
                .mapToLong(kind -> of("fills in " + kind))
                .sum();
        return of("commands") + " commands, " + fills + " fills, " + of("liquidations") + " liquidations, "
                + of("halts") + " halts, " + of("settlements") + " settlements";
    }

    @Override
    public String toString() {
        return counts.entrySet().stream()
                .map(count -> String.format(
                        Locale.ROOT, "%12d %s", count.getValue(), count.getKey().toLowerCase(Locale.ROOT)))
                .collect(Collectors.joining("\n"));
    }

    private void add(String label) {
        counts.merge(label, 1L, Long::sum);
    }
}
