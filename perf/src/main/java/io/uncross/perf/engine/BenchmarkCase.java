package io.uncross.perf.engine;

import io.uncross.perf.flow.Workload;
import io.uncross.perf.flow.Workload.Style;
import java.util.Locale;

/** The workloads that the engine is timed on. */
public enum BenchmarkCase {
    SPOT("spot mix", Workload.SPOT),
    PERPETUAL("the same in a perpetual", Workload.SPOT.in(Style.PERPETUAL)),
    CROSS("the same from cross pools in 5 markets", Workload.SPOT.in(Style.CROSS)),
    INCENTIVES("spot with discounts and points", Workload.SPOT.in(Style.INCENTIVES)),
    CONTROLS("spot with IOC, self-trade prevention and a band", Workload.SPOT.in(Style.CONTROLS)),
    CIDS("spot, orders named by cid", Workload.SPOT.in(Style.CIDS)),
    PLAIN("place, cancel and trade", Workload.SPOT.in(Style.PLAIN)),
    ORDERS_100K("100,000 orders", new Workload(Style.SPOT, 1, 1000, 100_000, 10_000)),
    ORDERS_1M("1,000,000 orders", new Workload(Style.SPOT, 1, 1000, 1_000_000, 10_000)),
    ORDERS_10M("10,000,000 orders", new Workload(Style.SPOT, 1, 1000, 10_000_000, 10_000)),
    MARKETS_1K("1,000 markets of 100 orders", new Workload(Style.SPOT, 1000, 10_000, 100_000, 166)),
    ACCOUNTS_1M("1,000,000 accounts, 100,000 orders", new Workload(Style.SPOT, 1, 1_000_000, 100_000, 10_000)),
    LEVELS_1M("1,000,000 price levels", new Workload(Style.SPOT, 1, 1000, 1_000_000, 1_000_000));

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // A record of an enum and ints.
    final Workload workload;

    BenchmarkCase(String label, Workload workload) {
        this.label = label;
        this.workload = workload;
    }

    /** The heap of a fork, which holds two engines: the one that is timed, and the flow's own. */
    int heapMebibytes() {
        return 768 + (int) ((900L * workload.orders() + 3000L * workload.accounts()) >> 20);
    }

    /** Whether a headline ratio rests on it, so that it runs in every round. */
    boolean isInRatio() {
        return this == SPOT
                || this == PERPETUAL
                || this == CROSS
                || this == INCENTIVES
                || this == CONTROLS
                || this == ORDERS_100K
                || this == ORDERS_1M
                || this == MARKETS_1K;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
