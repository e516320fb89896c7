package io.uncross.engine.risk;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.derivatives.DerivativeMarket;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Markets by the time at which something is next due for them, so that a block looks only at those that are due. */
final class MarketTimers {
    record Timer(long due, DerivativeMarket market) {}

    private final TreeSet<Timer> byTime =
            new TreeSet<>(Comparator.comparingLong(Timer::due).thenComparingInt(entry -> entry.market.id));
    private final IntObjectHashMap<Timer> byMarket = new IntObjectHashMap<>();

    void put(DerivativeMarket market, long due) {
        Timer entry = new Timer(due, market);
        Timer earlier = byMarket.put(market.id, entry);
        if (earlier != null) {
            byTime.remove(earlier);
        }
        byTime.add(entry);
    }

    boolean hasDue(long now) {
        return !byTime.isEmpty() && byTime.first().due <= now;
    }

    /** Takes the markets that are due off the schedule, earliest first. */
    List<DerivativeMarket> takeDue(long now) {
        List<DerivativeMarket> due = new ArrayList<>();
        while (hasDue(now)) {
            DerivativeMarket market = requireNonNull(byTime.pollFirst()).market;
            byMarket.remove(market.id);
            due.add(market);
        }
        return due;
    }

    List<DerivativeMarket> takeDueInLaunchOrder(long now) {
        return takeDue(now).stream()
                .sorted(Comparator.comparingInt(market -> market.id))
                .toList();
    }
}
