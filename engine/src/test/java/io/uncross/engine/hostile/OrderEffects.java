package io.uncross.engine.hostile;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.hostile.ExchangeState.Order;
import io.uncross.protocol.sbe.OrderStage;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Invariant 5 for orders: an accepted one is live or has an event, a cancelled one is gone, and none vanishes in silence. */
final class OrderEffects {
    private OrderEffects() {}

    static boolean isDone(Step step) {
        Set<Long> known = new HashSet<>(step.effects().touchedOrders);
        step.after().orders.forEach(order -> known.add(order.id()));
        // An item of a batch that failed has the id 0.
        known.add(0L);
        for (String list : List.of("order_ids", "spot_order_ids", "derivative_order_ids")) {
            for (JsonNode id : step.answer().path(list)) {
                if (!known.contains(id.asLong())) {
                    return false;
                }
            }
        }
        return step.before().orders.stream().allMatch(order -> known.contains(order.id())) && isCommandDone(step);
    }

    private static boolean isCommandDone(Step step) {
        Command command = step.command();
        String op = command.op();
        if (op.equals("cancel_all_after") || op.equals("reduce_order")) {
            return true; // AccountControlEffects judges these.
        }
        if (op.equals("cancel_all_orders")) {
            return step.after().orders.stream()
                    .noneMatch(order -> Command.ownerOf(order.subaccount()).equals(command.sender())
                            && order.stage() != OrderStage.MARKET);
        }
        if (op.startsWith("cancel_")) {
            return step.after().orders.stream()
                    .noneMatch(order -> isOwn(order, command) && order.cid().equals(command.text("cid")));
        }
        if (op.equals("batch_update_orders")) {
            return isCleared(step, "spot") && isCleared(step, "derivative");
        }
        if (step.answer().has("order_id")) {
            return isPlaced(step, step.answer().path("order_id").asLong());
        }
        return true;
    }

    /** An order with a trigger price says that it waits. */
    private static boolean isPlaced(Step step, long id) {
        Optional<Order> live =
                step.after().orders.stream().filter(order -> order.id() == id).findFirst();
        if (step.command().has("trigger_price")) {
            return live.filter(order -> order.stage() == OrderStage.CONDITIONAL).isPresent();
        }
        return live.filter(order -> isOwn(order, step.command())).isPresent()
                || step.effects().touchedOrders.contains(id);
    }

    /** Each ticker to cancel all in is a market of that kind that has lost the subaccount's limit orders, or an item failed. */
    private static boolean isCleared(Step step, String kind) {
        for (JsonNode ticker : step.command().list(kind + "_markets_to_cancel_all")) {
            Market market = step.before().markets.get(ticker.asText());
            boolean cleared = market != null
                    && step.before().ordersIn(market.ticker()).stream()
                            .filter(order -> isOwn(order, step.command()))
                            .filter(order -> order.stage() == OrderStage.NEW || order.stage() == OrderStage.RESTING)
                            .allMatch(order -> step.effects().touchedOrders.contains(order.id()));
            if (!cleared && !step.answer().has("failures")) {
                return false;
            }
        }
        return true;
    }

    private static boolean isOwn(Order order, Command command) {
        return order.subaccount().equals(command.text("subaccount"));
    }
}
