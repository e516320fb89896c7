package io.uncross.perf.peer;

import io.uncross.perf.harness.JsonResult;
import io.uncross.perf.harness.ResultTable;
import java.util.List;
import java.util.Locale;

/**
 * What exchange-core's pipeline depends on most.
 *
 * @param ring the slots of its ring
 * @param group the most commands that its stages take at once
 * @param waitStrategy the name of one of its wait strategies
 */
record PeerSettings(int ring, int group, String waitStrategy) {
    /** Those that are tried in each run, the likeliest first. Which is best depends on the cores. */
    static final List<PeerSettings> CANDIDATES = List.of(
            new PeerSettings(262_144, 16_384, "YIELDING"),
            new PeerSettings(262_144, 4096, "YIELDING"),
            new PeerSettings(262_144, 65_536, "YIELDING"),
            new PeerSettings(1_048_576, 16_384, "YIELDING"),
            new PeerSettings(1_048_576, 65_536, "YIELDING"),
            new PeerSettings(131_072, 16_384, "YIELDING"),
            new PeerSettings(65_536, 4096, "YIELDING"),
            new PeerSettings(262_144, 16_384, "BLOCKING"),
            new PeerSettings(262_144, 16_384, "BUSY_SPIN"),
            new PeerSettings(65_536, 4096, "BUSY_SPIN"));

    /** As the peer's driver takes them. */
    String argument() {
        return ring + "," + group + "," + waitStrategy;
    }

    String describe() {
        return "ring " + ResultTable.count(ring) + ", groups of " + ResultTable.count(group) + ", "
                + waitStrategy.toLowerCase(Locale.ROOT);
    }

    JsonResult writeTo(JsonResult json) {
        return json.put("ring", ring).put("group", group).put("wait_strategy", waitStrategy);
    }
}
