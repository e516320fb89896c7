package io.uncross.engine.rules;

import static java.math.BigDecimal.ONE;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.rules.ModelVenue.Market;
import io.uncross.engine.rules.ModelVenue.Position;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A slow and obvious end of a block: before each look it scans every position. It starts each block from the engine's state,
 * and remembers only what that does not show: who waits, and the keys under which pools were filed.
 */
final class LiquidationModel {
    /** What the blocks so far have come across. */
    final Set<String> seen = new TreeSet<>();

    private final Map<String, Long> waitingSince = new HashMap<>();
    private final Map<String, BigDecimal> crossKeys = new HashMap<>();
    private final Map<String, List<String>> poolsAsFiled = new HashMap<>();
    private final Set<String> lookedAt = new HashSet<>();
    private ModelVenue venue;
    private ModelCloseOut closeOut;
    private long now;

    /** Does to a venue what the end of its block will, and returns the trades. No auction is due in it. */
    List<ModelCloseOut.Trade> endBlock(ModelVenue before) {
        venue = before;
        closeOut = new ModelCloseOut(venue, seen::add);
        now = venue.state.at("/block/time").asLong();
        lookedAt.clear();
        forgetClosed();
        poolsOf(venue, venue).forEach((pool, contents) -> {
            if (!contents.equals(poolsAsFiled.get(pool))) {
                file(pool);
            }
        });
        for (Market market : venue.markets.values()) {
            int budget = venue.state.at("/params/max_liquidations_per_block").asInt();
            budget = lookWhileAny(() -> firstDue(market, 1), budget);
            budget = lookWhileAny(() -> firstDue(market, -1), budget);
            lookWhileAny(() -> firstWaiting(market), budget);
        }
        return closeOut.trades;
    }

    /** Notes the pools as the engine left them, with the ratios that they were filed under, to see later which have changed. */
    void remember(ModelVenue after) {
        poolsAsFiled.clear();
        poolsAsFiled.putAll(poolsOf(after, venue));
    }

    private static Map<String, List<String>> poolsOf(ModelVenue holdings, ModelVenue ratios) {
        Map<String, List<String>> pools = new HashMap<>();
        for (Position position : holdings.positions) {
            if (holdings.isCross(position.subaccount)) {
                JsonNode stored = holdings.state
                        .path("positions")
                        .path(position.subaccount)
                        .path(position.market.ticker);
                pools.computeIfAbsent(position.subaccount, first -> new ArrayList<>())
                        .add(List.of(
                                        position.name(),
                                        position.signed(position.quantity),
                                        stored.path("margin"),
                                        holdings.availableTo(position.subaccount),
                                        ratios.markets
                                                .get(position.market.ticker)
                                                .number("maintenance_margin_ratio"))
                                .toString());
            }
        }
        return pools;
    }

    private int lookWhileAny(Supplier<Optional<Position>> next, int budget) {
        int left = budget;
        for (Optional<Position> position = next.get(); position.isPresent(); position = next.get()) {
            if (left == 0) {
                seen.add("budget spent");
                break;
            }
            left--;
            look(position.get());
        }
        return left;
    }

    private Optional<Position> firstDue(Market market, int direction) {
        return candidates(market)
                .filter(position -> position.direction == direction && !waitingSince.containsKey(position.name()))
                .filter(this::isDue)
                .min(Comparator.<Position, BigDecimal>comparing(
                                position -> position.signed(key(position)).negate())
                        .thenComparing(ModelCloseOut.BY_ACCOUNT));
    }

    private Optional<Position> firstWaiting(Market market) {
        return candidates(market)
                .filter(position -> waitingSince.getOrDefault(position.name(), now) < now)
                .min(Comparator.<Position, Long>comparing(position -> waitingSince.get(position.name()))
                        .thenComparing(ModelCloseOut.BY_ACCOUNT));
    }

    private Stream<Position> candidates(Market market) {
        return venue.positions.stream()
                .filter(position ->
                        position.market == market && isFiled(position) && !lookedAt.contains(position.name()));
    }

    private boolean isFiled(Position position) {
        return venue.isCross(position.subaccount) || position.market.is("auto_liquidation");
    }

    private boolean isDue(Position position) {
        Market market = position.market;
        BigDecimal limit =
                market.mark().multiply(ONE.subtract(position.signed(market.number("maintenance_margin_ratio"))));
        return position.signed(key(position)
                                .add(market.number("cumulative_funding"))
                                .subtract(limit))
                        .signum()
                >= 0;
    }

    private BigDecimal key(Position position) {
        return venue.isCross(position.subaccount) ? crossKeys.get(position.name()) : freshKey(position);
    }

    private BigDecimal freshKey(Position position) {
        return closeOut.bankruptcyPrice(position).subtract(position.market.number("cumulative_funding"));
    }

    private void file(String subaccount) {
        venue.positionsOf(subaccount).forEach(position -> crossKeys.put(position.name(), freshKey(position)));
    }

    private void look(Position position) {
        lookedAt.add(position.name());
        int tradesBefore = closeOut.trades.size();
        if (!closeOut.canBeLiquidated(position)) {
            seen.add(waitingSince.containsKey(position.name()) ? "waiting but sound" : "due but sound");
        } else if (mayTrade(position)) {
            boolean isCross = venue.isCross(position.subaccount);
            venue.cancel(order -> order.subaccount.equals(position.subaccount)
                    && (isCross || order.ticker.equals(position.market.ticker)));
            if (closeOut.canBeLiquidated(position)) {
                closeOut.liquidate(position);
                closeOut.deleverageIfBeyondCover(position);
            } else {
                seen.add("saved by its holds");
            }
        }

        if (closeOut.canBeLiquidated(position)) {
            waitingSince.put(position.name(), now);
        } else {
            waitingSince.remove(position.name());
        }
        forgetClosed();
        file(position.subaccount);
        closeOut.trades.stream()
                .skip(tradesBefore)
                .forEach(trade -> file(trade.position().split(" ", -1)[0]));
    }

    private boolean mayTrade(Position position) {
        boolean isStale = position.market.is("stale")
                || (venue.isCross(position.subaccount)
                        && Stream.concat(
                                        venue.positionsOf(position.subaccount).stream()
                                                .map(own -> own.market),
                                        venue.orders.stream()
                                                .filter(order -> order.subaccount.equals(position.subaccount))
                                                .map(order -> venue.markets.get(order.ticker)))
                                .anyMatch(market -> market != null && market.is("stale")));
        if (isStale) {
            seen.add("stale");
        }
        return position.market.isActive && !isStale;
    }

    private void forgetClosed() {
        waitingSince
                .keySet()
                .retainAll(venue.positions.stream()
                        .filter(this::isFiled)
                        .map(Position::name)
                        .toList());
    }
}
