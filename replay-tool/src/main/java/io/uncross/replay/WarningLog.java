package io.uncross.replay;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Keeps the first warnings of each kind, so that many of one kind cannot hide another, and counts the rest. */
final class WarningLog {
    static final int KEPT_OF_A_KIND = 100;

    private final List<AuditWarning> kept = new ArrayList<>();
    private final Map<AuditWarning.WarningKind, Long> counts = new EnumMap<>(AuditWarning.WarningKind.class);

    void add(AuditWarning warning) {
        if (counts.merge(warning.kind(), 1L, Long::sum) <= KEPT_OF_A_KIND) {
            kept.add(warning);
        }
    }

    List<AuditWarning> kept() {
        return List.copyOf(kept);
    }

    long omitted() {
        return counts.values().stream().mapToLong(Long::longValue).sum() - kept.size();
    }
}
