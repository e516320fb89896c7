package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Order;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.OrderStage;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Invariant 5 for timers, suspensions, mass cancels and reductions: each takes away what it should, and nothing else. */
final class AccountControlEffects implements Invariant {
    @Override
    public void check(Step step, Report report) {
        if (step.after().orders.stream()
                .anyMatch(order -> step.after().suspended.contains(ownerOf(order)))) {
            report.add(Kind.NOT_DONE, "a suspended account has a live order");
        }

        if (step.before().suspended.contains(step.command().sender())
                != step.error().equals("account_suspended")) {
            report.add(
                    Kind.NOT_DONE,
                    "the suspended are " + step.before().suspended + ", and the answer is " + step.answer());
        }
        if (step.accepted() && !isDone(step)) {
            report.add(Kind.NOT_DONE, step.command() + " was answered " + step.answer());
        }
    }

    private static boolean isDone(Step step) {
        Command command = step.command();
        return switch (command.op()) {
            case "begin_block" -> firedTimers(step);
            case "cancel_all_after" -> {
                long seconds = command.number("seconds").longValueExact();
                yield Objects.equals(
                        step.after().cancelAt.get(command.sender()),
                        seconds == 0 ? null : step.after().time() + seconds);
            }
            case "suspend_account" ->
                step.after().suspended.contains(command.text("account"))
                        && !step.after().cancelAt.containsKey(command.text("account"))
                        && cancelledExactly(step, order -> ownerOf(order).equals(command.text("account")));
            case "resume_account" -> !step.after().suspended.contains(command.text("account"));
            case "mass_cancel" -> cancelledExactly(step, order -> fits(order, command));
            case "reduce_order" -> reducedOneOrder(step);
            default -> true;
        };
    }

    /** Just the timers that were due are gone, and their accounts have no order left but stop losses. */
    private static boolean firedTimers(Step step) {
        Map<String, Long> waiting = new HashMap<>(step.before().cancelAt);
        waiting.values().removeIf(cancelAt -> cancelAt <= step.after().time());
        return waiting.equals(step.after().cancelAt)
                && step.after().orders.stream()
                        .filter(order -> step.before().cancelAt.containsKey(ownerOf(order))
                                && !waiting.containsKey(ownerOf(order)))
                        .allMatch(order -> order.stage() == OrderStage.CONDITIONAL && !order.hasMargin());
    }

    private static boolean cancelledExactly(Step step, Predicate<Order> doomed) {
        List<Order> others =
                step.before().orders.stream().filter(doomed.negate()).toList();
        return step.after().orders.equals(others)
                && step.answer().path("cancelled_count").asInt()
                        == step.before().orders.size() - others.size();
    }

    private static boolean fits(Order order, Command cancel) {
        Map<String, String> fields = Map.of(
                "account",
                ownerOf(order),
                "subaccount",
                order.subaccount(),
                "market",
                order.market(),
                "side",
                order.isBuy() ? "buy" : "sell");
        return order.stage() != OrderStage.MARKET
                && List.of(Command.OPERATOR, ownerOf(order)).contains(cancel.sender())
                && fields.entrySet().stream()
                        .allMatch(field -> !cancel.has(field.getKey())
                                || cancel.text(field.getKey()).equals(field.getValue()));
    }

    private static boolean reducedOneOrder(Step step) {
        long id = step.answer().path("order_id").asLong();
        BigDecimal left = unfilled(step.before(), id)
                .subtract(step.command().number("quantity"))
                .max(BigDecimal.ZERO);
        return Numbers.same(unfilled(step.after(), id), left)
                && allBut(id, step.before()).equals(allBut(id, step.after()));
    }

    private static BigDecimal unfilled(ExchangeState state, long id) {
        return state.orders.stream()
                .filter(order -> order.id() == id)
                .map(Order::unfilled)
                .findFirst()
                .orElse(BigDecimal.ZERO);
    }

    private static List<Order> allBut(long id, ExchangeState state) {
        return state.orders.stream().filter(order -> order.id() != id).toList();
    }

    private static String ownerOf(Order order) {
        return Command.ownerOf(order.subaccount());
    }
}
