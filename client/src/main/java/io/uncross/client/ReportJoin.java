package io.uncross.client;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Joins past reports to live ones, so that each comes once and in order. Live ones are held until the past is complete, and
 * those that it included are then dropped.
 */
final class ReportJoin<T> {
    private record HeldReport<T>(long position, T report) {}

    private final Consumer<T> target;
    private final List<HeldReport<T>> held = new ArrayList<>();
    private boolean live;

    ReportJoin(Consumer<T> target) {
        this.target = target;
    }

    void onLive(long position, T report) {
        if (live) {
            target.accept(report);
        } else {
            held.add(new HeldReport<>(position, report));
        }
    }

    void onPastComplete(long position) {
        live = true;
        held.stream().filter(each -> each.position > position).forEachOrdered(each -> target.accept(each.report));
        held.clear();
    }
}
