package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.Finding.Kind;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Invariant 4, for prices: a market's price depends on its own feed and its own numbers alone.
 *
 * <p>So a relayer's price is refused only for what it is, or for its distance from the last. Once taken, it marks every market
 * that can surely hold it. And a market counts as stale only for its own age limit, a held price of its own feed, or a price
 * that it may be unable to hold.
 */
final class PriceIsolation implements Invariant {
    private static final BigDecimal HIGHEST_PRICE = Numbers.tenTo(7);
    private static final BigDecimal SURE_EXPOSURE = BigDecimal.valueOf(1L << 59);

    private final Map<Feed, BigDecimal> prices = new HashMap<>();
    private final Map<Feed, Long> times = new HashMap<>();
    private final Set<Feed> held = new HashSet<>();
    private final Map<String, BigDecimal> finestTicks = new HashMap<>();
    private final Map<String, Long> shortestAges = new HashMap<>();
    private final Set<String> mayHaveOverflowed = new HashSet<>();

    @Override
    public void check(Step step, Report report) {
        Command command = step.command();
        if (command.is("relay_price")) {
            checkRelay(step, report);
        } else if (step.error().equals("stale_oracle_price") && !command.is("decrease_position_margin")) {
            Market market = step.before().markets.get(command.text("market"));
            // A pool is as stale as any of its markets, which its owner chose.
            if (market != null && !mayBeStale(market, step.before().time()) && !mayBeStalePool(step)) {
                report.add(Kind.TRADING_REFUSED, market.ticker() + " has no cause to be stale: " + step.refusal());
            }
        } else if (step.accepted()
                && command.has("max_price_age")
                && command.number("max_price_age").signum() > 0) {
            shortestAges.merge(
                    command.text("market"), command.number("max_price_age").longValueExact(), Math::min);
        }
        for (Market market : step.after().markets.values()) {
            finestTicks.merge(market.ticker(), market.priceTick(), BigDecimal::min);
            if (market.isLeveraged() && !surelyHolds(market, prices.get(market.feed()), step.after())) {
                mayHaveOverflowed.add(market.ticker());
            }
        }
    }

    /** Whether the market's own numbers may have been too small for its feed's latest price. */
    boolean mayHaveOverflowed(Market market) {
        return mayHaveOverflowed.contains(market.ticker());
    }

    private void checkRelay(Step step, Report report) {
        Feed feed = Feed.of(step.command());
        BigDecimal price = step.command().number("price");
        if (!step.accepted()) {
            if (step.before().isBlockOpen()
                    && !Set.of("unauthorized", "unknown_account", "account_suspended")
                            .contains(step.error())
                    && isOrdinary(price, prices.getOrDefault(feed, price))) {
                report.add(Kind.PRICE_REFUSED, step.refusal());
            }
        } else if (step.answer().path("held").asBoolean()) {
            held.add(feed);
        } else if (!step.effects().prices.isEmpty()) {
            prices.put(feed, price);
            times.put(feed, step.after().time());
            held.remove(feed);
            for (Market market : step.after().markets.values()) {
                if (market.isLeveraged() && market.feed().equals(feed) && surelyHolds(market, price, step.after())) {
                    mayHaveOverflowed.remove(market.ticker());
                    BigDecimal mark = step.after().marks.getOrDefault(market.ticker(), ZERO);
                    if (!Numbers.below(mark.subtract(price).abs(), market.priceTick())) {
                        report.add(Kind.MARK_NOT_MOVED, market.ticker() + " is marked at " + mark);
                    }
                }
            }
        }
    }

    private static boolean isOrdinary(BigDecimal price, BigDecimal last) {
        return price.signum() > 0
                && price.stripTrailingZeros().scale() <= 18
                && !Numbers.below(HIGHEST_PRICE.min(last.movePointRight(2)), price)
                && !Numbers.below(price, last.movePointLeft(2));
    }

    /** By the manual's limits, a market has at least 4.6e14 ticks of room, and 2^59 units of open interest. */
    private boolean surelyHolds(Market market, BigDecimal price, ExchangeState state) {
        BigDecimal exposure = state.openInterest(market.ticker()).multiply(price);
        return Numbers.below(price, finestTicks.get(market.ticker()).multiply(new BigDecimal("4.6e14")))
                && !Numbers.below(price, market.priceTick().min(Numbers.tenTo(-7)))
                && Numbers.below(exposure, SURE_EXPOSURE.multiply(state.unit(market.quote())));
    }

    private boolean mayBeStale(Market market, long now) {
        return held.contains(market.feed())
                || mayHaveOverflowed(market)
                || now - times.getOrDefault(market.feed(), now)
                        > shortestAges.getOrDefault(market.ticker(), Long.MAX_VALUE);
    }

    private boolean mayBeStalePool(Step step) {
        Command order = step.command().has("order") ? step.command().nested("order") : step.command();
        String subaccount = order.text(order.has("from") ? "from" : "subaccount");
        ExchangeState state = step.before();
        return state.cross.isCross(subaccount)
                && Stream.concat(
                                state.positions.stream()
                                        .filter(own -> own.subaccount().equals(subaccount))
                                        .map(ExchangeState.Position::market),
                                state.orders.stream()
                                        .filter(own -> own.subaccount().equals(subaccount))
                                        .map(ExchangeState.Order::market))
                        .anyMatch(ticker -> mayBeStale(state.markets.get(ticker), state.time()));
    }
}
