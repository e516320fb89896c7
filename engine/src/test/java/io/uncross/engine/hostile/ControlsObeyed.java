package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ControlsState.OrderDetails;
import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.TradingMode;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Invariants 1, 2, 6, 7 and 9 of order handling: books and holds stay sound, and expiries, modes and caps do what they say,
 * and nothing until they are used. {@link AccountControlEffects} has invariant 8.
 */
final class ControlsObeyed implements Invariant {
    private static final List<String> OPT_INS = List.of(
            "time_in_force",
            "expires_at",
            "self_trade",
            "mass_cancel",
            "cancel_all_after",
            "set_trading_mode",
            "set_market_limits",
            "suspend_account");
    private static final Set<String> NEW_ERRORS =
            Set.of("market_restricted", "price_out_of_band", "order_too_large", "position_limit", "account_suspended");
    private static final Set<CancelReason> NEW_REASONS =
            EnumSet.of(CancelReason.SELF_TRADE, CancelReason.RESTRICTED, CancelReason.TIMER, CancelReason.SUSPENDED);

    /** By market, the accounts that had an order or a position there when its {@code max_position} last changed. */
    private final Map<String, Set<String>> olderThanCap = new HashMap<>();

    private boolean inUse;

    @Override
    public void check(Step step, Report report) {
        checkUnusedChangesNothing(step, report);
        if (!step.accepted()) {
            return;
        }
        checkHolds(step.after(), report);
        checkDeadlines(step.after(), report);
        for (String market : step.before().markets.keySet()) {
            checkBook(step, market, report);
            checkOpenInterest(step, market, report);
            checkPositionCap(step, market, report);
        }
    }

    /** That the events are also the very bytes of the first release is for {@code ReleasedDigestsTest} to show. */
    private void checkUnusedChangesNothing(Step step, Report report) {
        inUse = inUse || OPT_INS.stream().anyMatch(step.command().toString()::contains);
        if (!inUse
                && (NEW_ERRORS.contains(step.error())
                        || step.effects().trading.cancels.stream()
                                .anyMatch(cancel -> NEW_REASONS.contains(cancel.reason())))) {
            report.add(Kind.CONTROL_ACTED_UNASKED, step.answer().toString());
        }
    }

    private static void checkHolds(ExchangeState state, Report report) {
        Map<BalanceKey, BigDecimal> unexplained = new HashMap<>();
        state.balances.forEach(
                (key, money) -> unexplained.put(key, money.total().subtract(money.available())));
        for (OrderDetails order : state.controls.orders.values()) {
            Market market = state.markets.get(order.market());
            String denom = market.isSpot() && !order.buy() ? market.base() : market.quote();
            unexplained.merge(
                    new BalanceKey(Place.SUBACCOUNT, order.subaccount(), denom),
                    order.hold().negate(),
                    BigDecimal::add);
        }
        unexplained.forEach((key, amount) -> {
            if (amount.signum() != 0) {
                report.add(Kind.BOOK_OR_HOLD_UNSOUND, key + " holds " + amount + " more than its orders");
            }
        });
    }

    private static void checkDeadlines(ExchangeState state, Report report) {
        long now = state.time();
        if (state.controls.orders.values().stream()
                        .anyMatch(order -> order.expiresAt() != 0 && order.expiresAt() <= now)
                || state.cancelAt.values().stream().anyMatch(time -> time <= now)) {
            report.add(Kind.DEADLINE_MISSED, "an order or a timer was due by " + now);
        }
    }

    private static void checkBook(Step step, String market, Report report) {
        ControlsState after = step.after().controls;
        List<OrderDetails> orders = after.ordersIn(market);
        List<OrderDetails> resting = orders.stream()
                .filter(order -> order.stage() == OrderStage.RESTING)
                .toList();
        if (resting.stream()
                .filter(OrderDetails::buy)
                .anyMatch(bid -> resting.stream().anyMatch(ask -> !ask.buy() && bid.reaches(ask)))) {
            report.add(Kind.BOOK_OR_HOLD_UNSOUND, "the book of " + market + " is crossed");
        }
        if (!after.isOpen(market)
                && step.effects().trading.fills.stream()
                        .anyMatch(fill -> fill.market().equals(market) && fill.role() != FillRole.SETTLEMENT)) {
            report.add(Kind.MODE_IGNORED, market + " traded, and is not open");
        }
        if (!step.after().isBlockOpen()
                && after.markets.get(market).mode() != TradingMode.CALL
                && orders.stream().anyMatch(order -> order.stage() == OrderStage.NEW)) {
            report.add(Kind.MODE_IGNORED, market + " has a new order between blocks, and is not in a call");
        }
    }

    private static void checkOpenInterest(Step step, String market, Report report) {
        BigDecimal cap = step.after().controls.markets.get(market).maxOpenInterest();
        if (cap.signum() > 0
                && Numbers.below(
                        cap.max(step.before().openInterest(market)),
                        step.after().openInterest(market))) {
            report.add(Kind.CAP_PASSED, "the open interest of " + market + " rose above " + cap);
        }
    }

    private void checkPositionCap(Step step, String market, Report report) {
        ExchangeState state = step.after();
        BigDecimal cap = state.controls.markets.get(market).maxPosition();
        if (!Numbers.same(cap, step.before().controls.markets.get(market).maxPosition())) {
            olderThanCap.put(
                    market,
                    Stream.concat(
                                    state.controls.ordersIn(market).stream().map(OrderDetails::subaccount),
                                    state.positionsIn(market).stream().map(Position::subaccount))
                            .map(Command::ownerOf)
                            .collect(Collectors.toSet()));
        }
        Map<String, BigDecimal> sums = new TreeMap<>();
        for (Position position : cap.signum() > 0 ? state.positionsIn(market) : List.<Position>of()) {
            String account = Command.ownerOf(position.subaccount());
            if (!olderThanCap.get(market).contains(account)
                    && Numbers.below(
                            cap,
                            sums.merge(
                                    account + (position.isLong() ? " long" : " short"),
                                    position.quantity(),
                                    BigDecimal::add))) {
                report.add(Kind.CAP_PASSED, sums + " is above the max_position of " + market + ", " + cap);
            }
        }
    }
}
