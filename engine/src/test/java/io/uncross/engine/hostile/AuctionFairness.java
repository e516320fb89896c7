package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ControlsState.OrderDetails;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.engine.hostile.TradingEvents.OrderFill;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Invariants 3 to 5 of order handling: what an auction does with immediate, fill-or-kill and guarded orders. */
final class AuctionFairness implements Invariant {
    @Override
    public void check(Step step, Report report) {
        if (!step.accepted("end_block")) {
            return;
        }
        if (step.after().controls.orders.values().stream().anyMatch(OrderDetails::isImmediate)) {
            report.add(Kind.TIME_IN_FORCE_BROKEN, "an ioc or fok order outlived its auction");
        }
        checkSelfTrades(step, report);
        for (String market : step.before().markets.keySet()) {
            List<OrderDetails> orders = step.before().controls.ordersIn(market);
            if (orders.stream().anyMatch(OrderDetails::isFillOrKill)) {
                checkWholeOrNothing(step, orders, report);
                if (entersAuctionUnchanged(step, market, orders)) {
                    checkAdmission(step, market, orders, report);
                }
            }
        }
    }

    private static void checkSelfTrades(Step step, Report report) {
        TradingEvents events = step.effects().trading;
        List<OrderFill> fills =
                events.fills.stream().filter(OrderFill::inAuction).toList();
        for (OrderFill fill : fills) {
            OrderDetails order = step.before().controls.orders.get(fill.orderId());
            boolean guarded = order == null ? events.placedGuarded.contains(fill.orderId()) : order.guarded();
            if (guarded
                    && fills.stream()
                            .anyMatch(other -> other.market().equals(fill.market())
                                    && other.account().equals(fill.account())
                                    && other.buy() != fill.buy())) {
                report.add(Kind.SELF_TRADE, "the account of order " + fill.orderId() + " traded on both sides");
            }
        }
    }

    private static void checkWholeOrNothing(Step step, List<OrderDetails> orders, Report report) {
        for (OrderDetails order : orders) {
            List<OrderFill> fills = step.effects().trading.fillsOf(order.id());
            if (order.isFillOrKill()
                    && !fills.isEmpty()
                    && (fills.size() > 1 || !Numbers.same(fills.get(0).quantity(), order.unfilled()))) {
                report.add(Kind.TIME_IN_FORCE_BROKEN, order + " got " + fills);
            }
        }
    }

    /** Whether no market phase and no trigger came between the state before and the auction. */
    private static boolean entersAuctionUnchanged(Step step, String market, List<OrderDetails> orders) {
        return orders.stream().noneMatch(order -> order.stage() == OrderStage.MARKET)
                && !step.effects().trading.placedIn.contains(market)
                && step.effects().trading.cancels.stream().noneMatch(cancel -> cancel.reason() == CancelReason.PRUNED);
    }

    /** A spot walk with no guarded order cancels nothing, so its fills are those of a walk over the admitted orders alone. */
    private static void checkAdmission(Step step, String market, List<OrderDetails> orders, Report report) {
        List<OrderDetails> buys = admitted(queue(orders, true), queue(orders, false));
        List<OrderDetails> sells = admitted(queue(orders, false), queue(orders, true));
        boolean cancelsNothing =
                step.before().markets.get(market).isSpot() && orders.stream().noneMatch(OrderDetails::guarded);
        Map<Long, BigDecimal> expected = walk(buys, sells);
        for (OrderDetails order : orders) {
            BigDecimal filled = step.effects().trading.fillsOf(order.id()).stream()
                    .map(OrderFill::quantity)
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            boolean isAdmitted = buys.contains(order) || sells.contains(order);
            if (order.isFillOrKill() && !isAdmitted && filled.signum() > 0) {
                report.add(Kind.TIME_IN_FORCE_BROKEN, order + " was filled, though it is not admitted");
            }
            BigDecimal due = order.isFillOrKill() && isAdmitted
                    ? order.unfilled()
                    : expected.getOrDefault(order.id(), BigDecimal.ZERO);
            if (cancelsNothing && order.stage() == OrderStage.NEW && !Numbers.same(filled, due)) {
                report.add(Kind.TIME_IN_FORCE_BROKEN, order + " got " + filled + ", not " + due);
            }
        }
    }

    /** The resting orders of one price may be in another order than in the book, which no new order notices. */
    private static List<OrderDetails> queue(List<OrderDetails> orders, boolean buys) {
        return orders.stream()
                .filter(order -> order.buy() == buys && order.stage() != OrderStage.CONDITIONAL)
                .sorted(Comparator.comparing(
                                (OrderDetails order) -> buys ? order.price().negate() : order.price())
                        .thenComparing(order -> order.stage() == OrderStage.NEW)
                        .thenComparing(OrderDetails::id))
                .toList();
    }

    private static List<OrderDetails> admitted(List<OrderDetails> queue, List<OrderDetails> otherSide) {
        List<OrderDetails> admitted = new ArrayList<>();
        for (OrderDetails order : queue) {
            BigDecimal firm = sum(otherSide.stream().filter(other -> !other.isFillOrKill() && order.reaches(other)));
            if (!order.isFillOrKill()
                    || !Numbers.below(firm, sum(admitted.stream()).add(order.unfilled()))) {
                admitted.add(order);
            }
        }
        return admitted;
    }

    private static Map<Long, BigDecimal> walk(List<OrderDetails> buys, List<OrderDetails> sells) {
        Map<Long, BigDecimal> filled = new HashMap<>();
        Function<OrderDetails, BigDecimal> left =
                order -> order.unfilled().subtract(filled.getOrDefault(order.id(), BigDecimal.ZERO));
        for (OrderDetails buy : buys) {
            for (OrderDetails sell : sells) {
                BigDecimal slice = buy.reaches(sell) ? left.apply(buy).min(left.apply(sell)) : BigDecimal.ZERO;
                filled.merge(buy.id(), slice, BigDecimal::add);
                filled.merge(sell.id(), slice, BigDecimal::add);
            }
        }
        return filled;
    }

    private static BigDecimal sum(Stream<OrderDetails> orders) {
        return orders.map(OrderDetails::unfilled).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
