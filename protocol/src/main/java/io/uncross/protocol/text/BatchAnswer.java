package io.uncross.protocol.text;

import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.text.Json.Members;

/**
 * The lists of a batch's answer, with an entry for each item. Their names follow from the command's: {@code orders} is
 * answered by {@code created} or {@code cancelled}, and {@code spot_orders_to_create} by {@code spot_created}.
 */
final class BatchAnswer {
    private static final String ORDERS = "orders";

    private BatchAnswer() {}

    /** Adds the lists for a group of orders, which are there even if it is empty. */
    static void start(Members answer, BlockLayout.Group group) {
        if (group.name().contains(ORDERS)) {
            answer.list(outcomes(group));
            if (creates(group)) {
                answer.list(prefix(group) + "order_hashes");
                answer.list(prefix(group) + "order_ids");
            }
        }
    }

    static void add(Members answer, BlockLayout.Group group, boolean ok, String orderHash, long orderId) {
        if (group.name().contains(ORDERS)) {
            answer.list(outcomes(group)).add(Json.bool(ok));
            if (creates(group)) {
                answer.list(prefix(group) + "order_hashes").add(Json.string(orderHash));
                answer.list(prefix(group) + "order_ids").add(Json.number(orderId));
            }
        }
    }

    private static String outcomes(BlockLayout.Group group) {
        return prefix(group) + (creates(group) ? "created" : "cancelled");
    }

    private static String prefix(BlockLayout.Group group) {
        return group.name().substring(0, group.name().indexOf(ORDERS));
    }

    private static boolean creates(BlockLayout.Group group) {
        return group.item().field("quantity") != null;
    }
}
