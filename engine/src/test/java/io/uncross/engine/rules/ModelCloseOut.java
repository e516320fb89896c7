package io.uncross.engine.rules;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static java.math.MathContext.DECIMAL128;

import io.uncross.engine.rules.ModelVenue.Market;
import io.uncross.engine.rules.ModelVenue.Order;
import io.uncross.engine.rules.ModelVenue.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The formulas of a liquidation and of a deleveraging, with no rounding to the unit. It takes the makers to be rich, isolated
 * and free of fees, and to add to their positions, so no order is invalid and no round is insolvent.
 */
final class ModelCloseOut {
    record Trade(String position, BigDecimal signedQuantity, BigDecimal price) {}

    /** Accounts are opened in the order of their names. */
    static final Comparator<Position> BY_ACCOUNT = Comparator.comparing(position -> position.subaccount);

    final List<Trade> trades = new ArrayList<>();
    private final ModelVenue venue;
    private final Consumer<String> seen;

    ModelCloseOut(ModelVenue venue, Consumer<String> seen) {
        this.venue = venue;
        this.seen = seen;
    }

    boolean canBeLiquidated(Position position) {
        return venue.positions.contains(position) && worth(position).compareTo(position.maintenance()) <= 0;
    }

    BigDecimal bankruptcyPrice(Position position) {
        return position.market.mark().subtract(position.signed(worth(position).divide(position.quantity, DECIMAL128)));
    }

    void liquidate(Position position) {
        Market market = position.market;
        Map<Order, BigDecimal> fills = match(position, size(position));
        BigDecimal filled = sum(fills.values().stream());
        if (filled.signum() == 0) {
            seen.accept("no buyer");
            return;
        }
        BigDecimal notional =
                sum(fills.entrySet().stream().map(fill -> fill.getKey().price.multiply(fill.getValue())));
        BigDecimal value = worth(position)
                .multiply(filled)
                .divide(position.quantity, DECIMAL128)
                .add(position.signed(notional.subtract(market.mark().multiply(filled))));
        boolean isCross = venue.isCross(position.subaccount);
        boolean closes = filled.compareTo(position.quantity) == 0;
        BigDecimal loss = isCross || closes ? value.negate().max(ZERO) : ZERO;
        if (loss.compareTo(cover(position)) > 0) {
            seen.accept("loss beyond the fund");
            deleverage(position);
            return;
        }

        BigDecimal payout = close(position, filled, notional.divide(filled, DECIMAL128));
        fills.forEach((order, quantity) -> fillMaker(order, quantity, position));
        BigDecimal feeRate =
                new BigDecimal(market.fields.path("liquidation_fee_rate").asText("0.01"));
        BigDecimal fee = value.max(ZERO).min(feeRate.multiply(notional));
        market.fund = market.fund.add(fee);
        if (isCross || closes) {
            BigDecimal fromFund = loss.subtract(loss.min(ownCover(position)));
            market.fund = market.fund.subtract(fromFund);
            venue.pay(position.subaccount, payout.subtract(fee).add(fromFund));
        } else {
            position.margin = position.margin.add(payout).subtract(fee);
        }
        seen.accept((isCross ? "cross" : "isolated")
                + (closes ? " full" : " partial")
                + (value.signum() < 0 ? " loss" : " fee"));
    }

    void deleverageIfBeyondCover(Position position) {
        if (venue.positions.contains(position)
                && position.market.isActive
                && position.market.is("auto_deleverage")
                && worth(position).negate().compareTo(cover(position)) > 0) {
            deleverage(position);
        }
    }

    private BigDecimal worth(Position position) {
        if (!venue.isCross(position.subaccount)) {
            return position.equityAt(position.market.mark());
        }
        List<Position> pool = venue.positionsOf(position.subaccount);
        return sum(pool.stream().map(each -> each.equityAt(each.market.mark())))
                .add(venue.availableTo(position.subaccount))
                .multiply(position.maintenance())
                .divide(sum(pool.stream().map(Position::maintenance)), DECIMAL128);
    }

    private BigDecimal size(Position position) {
        Market market = position.market;
        BigDecimal initial = market.number("initial_margin_ratio");
        BigDecimal freed = initial.subtract(
                new BigDecimal(market.fields.path("liquidation_fee_rate").asText("0.01")));
        if (freed.signum() <= 0) {
            return position.quantity;
        }
        BigDecimal size = initial.multiply(market.mark())
                .multiply(position.quantity)
                .subtract(worth(position))
                .divide(
                        freed.multiply(market.mark()),
                        market.number("min_quantity_tick_size").scale(),
                        RoundingMode.CEILING);
        BigDecimal rest = position.quantity.subtract(size).multiply(market.mark());
        return rest.compareTo(market.number("min_notional")) < 0 ? position.quantity : size;
    }

    /** The resting orders that would fill, best first, with how much. */
    private Map<Order, BigDecimal> match(Position position, BigDecimal size) {
        BigDecimal worst = position.signed(bankruptcyPrice(position)).min(position.signed(position.market.mark()));
        Map<Order, BigDecimal> fills = new LinkedHashMap<>();
        venue.orders.stream()
                .filter(order -> order.ticker.equals(position.market.ticker) && order.has("stage", "resting"))
                .filter(order -> order.has("side", position.direction > 0 ? "buy" : "sell"))
                .filter(order -> position.signed(order.price).compareTo(worst) >= 0)
                .sorted(Comparator.<Order, BigDecimal>comparing(
                                order -> position.signed(order.price).negate())
                        .thenComparingLong(
                                order -> order.fields.path("order_id").asLong()))
                .forEachOrdered(
                        order -> fills.put(order, order.unfilled.min(size.subtract(sum(fills.values().stream())))));
        fills.values().removeIf(quantity -> quantity.signum() == 0);
        return fills;
    }

    private void fillMaker(Order order, BigDecimal quantity, Position liquidated) {
        Position position = venue.positionsOf(order.subaccount).stream()
                .filter(own -> own.market == liquidated.market)
                .findFirst()
                .orElseGet(() -> new Position(order.subaccount, liquidated.market, liquidated.direction));
        if (position.quantity.signum() == 0) {
            venue.positions.add(position);
        }
        BigDecimal margin = order.hold.multiply(quantity).divide(order.unfilled, DECIMAL128);
        BigDecimal cost = position.entry.multiply(position.quantity).add(order.price.multiply(quantity));
        position.quantity = position.quantity.add(quantity);
        position.entry = cost.divide(position.quantity, DECIMAL128);
        position.margin = position.margin.add(margin);
        order.hold = order.hold.subtract(margin);
        order.unfilled = order.unfilled.subtract(quantity);
        venue.orders.removeIf(each -> each.unfilled.signum() == 0);
        trades.add(new Trade(position.name(), position.signed(quantity), order.price));
    }

    private void deleverage(Position bankrupt) {
        Market market = bankrupt.market;
        BigDecimal covered = worth(bankrupt).negate().max(ZERO).min(cover(bankrupt));
        BigDecimal price = market.mark()
                .subtract(
                        bankrupt.signed(worth(bankrupt).add(covered).min(ZERO).divide(bankrupt.quantity, DECIMAL128)));
        List<Position> others = venue.positions.stream()
                .filter(other -> other.market == market && other.direction != bankrupt.direction)
                .sorted(Comparator.<Position, BigDecimal>comparing(other -> other.signed(other.entry))
                        .thenComparing(BY_ACCOUNT))
                .filter(other ->
                        other.signed(price.subtract(bankruptcyPrice(other))).signum() >= 0)
                .toList();
        if (!market.is("auto_deleverage")
                || sum(others.stream().map(other -> other.quantity)).compareTo(bankrupt.quantity) < 0) {
            seen.accept("halt");
            market.isActive = false;
            venue.cancel(order -> order.ticker.equals(market.ticker));
            return;
        }

        seen.accept(venue.isCross(bankrupt.subaccount) ? "cross deleveraging" : "isolated deleveraging");
        BigDecimal fromFund = covered.subtract(covered.min(ownCover(bankrupt)));
        market.fund = market.fund.subtract(fromFund);
        BigDecimal left = bankrupt.quantity;
        venue.pay(bankrupt.subaccount, close(bankrupt, left, price).add(fromFund));
        for (Position other : others) {
            BigDecimal quantity = left.min(other.quantity);
            if (quantity.signum() > 0) {
                venue.pay(other.subaccount, close(other, quantity, price));
                left = left.subtract(quantity);
            }
        }
    }

    /** Returns the payout. */
    private BigDecimal close(Position position, BigDecimal quantity, BigDecimal price) {
        BigDecimal share = quantity.divide(position.quantity, DECIMAL128);
        BigDecimal payout = position.equityAt(price).multiply(share, DECIMAL128);
        position.margin = position.margin.multiply(ONE.subtract(share), DECIMAL128);
        position.quantity = position.quantity.subtract(quantity);
        venue.positions.removeIf(each -> each.quantity.signum() == 0);
        trades.add(new Trade(position.name(), position.signed(quantity).negate(), price));
        return payout;
    }

    private BigDecimal cover(Position position) {
        return position.market.fund.add(ownCover(position));
    }

    private BigDecimal ownCover(Position position) {
        return venue.isCross(position.subaccount)
                ? ZERO
                : venue.availableTo(position.subaccount).max(ZERO);
    }

    private static BigDecimal sum(Stream<BigDecimal> amounts) {
        return amounts.reduce(ZERO, BigDecimal::add);
    }
}
