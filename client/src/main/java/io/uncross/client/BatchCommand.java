package io.uncross.client;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sorts the items of an {@link OrderBatch} into the lists of a command, and reads their outcomes from its answer. */
final class BatchCommand {
    enum BatchAction {
        CANCEL_ALL(ItemList.SPOT_MARKETS_TO_CANCEL_ALL, ItemList.DERIVATIVE_MARKETS_TO_CANCEL_ALL),
        CANCEL(ItemList.SPOT_ORDERS_TO_CANCEL, ItemList.DERIVATIVE_ORDERS_TO_CANCEL),
        PLACE(ItemList.SPOT_ORDERS_TO_CREATE, ItemList.DERIVATIVE_ORDERS_TO_CREATE);

        private final ItemList spot;
        private final ItemList derivative;

        BatchAction(ItemList spot, ItemList derivative) {
            this.spot = spot;
            this.derivative = derivative;
        }
    }

    record BatchItem(BatchAction action, String market, Consumer<RequestText> fields) {}

    /** A batch with only one of these lists has a command of its own, which calls the list {@code orders}. */
    private static final Map<ItemList, String> OP_OF_ONE_LIST = Map.of(
            ItemList.SPOT_ORDERS_TO_CANCEL, "batch_cancel_spot_orders",
            ItemList.DERIVATIVE_ORDERS_TO_CANCEL, "batch_cancel_derivative_orders",
            ItemList.SPOT_ORDERS_TO_CREATE, "batch_create_spot_limit_orders",
            ItemList.DERIVATIVE_ORDERS_TO_CREATE, "batch_create_derivative_limit_orders");

    private final List<BatchItem> items;
    private final @Nullable Long clearedSubaccount;

    /** For each list of the command as it was written, the places of its items in the batch. */
    private final Map<ItemList, List<Integer>> lists = new EnumMap<>(ItemList.class);

    BatchCommand(List<BatchItem> items, @Nullable Long clearedSubaccount) {
        this.items = items;
        this.clearedSubaccount = clearedSubaccount;
    }

    void write(RequestText text, Directory directory) {
        lists.clear();
        for (int i = 0; i < items.size(); i++) {
            BatchItem item = items.get(i);
            boolean spot = TypedRequest.kindOf(item.market, directory) == MarketKind.SPOT;
            lists.computeIfAbsent(spot ? item.action.spot : item.action.derivative, list -> new ArrayList<>())
                    .add(i);
        }
        String op = "batch_update_orders";
        ItemList only = lists.size() == 1 ? lists.keySet().iterator().next() : ItemList.NONE;
        if (OP_OF_ONE_LIST.containsKey(only)) {
            op = OP_OF_ONE_LIST.get(only);
            lists.put(ItemList.ORDERS, lists.remove(only));
        }
        text.text("op", op).subaccount("subaccount", clearedSubaccount);
        lists.forEach((list, places) ->
                writeList(text, list, places.stream().map(items::get).toList()));
    }

    BatchResult read(ResultDecoder results, Answer answer) {
        BatchResult.Outcome[] outcomes = new BatchResult.Outcome[items.size()];
        // A market in which all was cancelled has no result of its own.
        Arrays.fill(outcomes, new BatchResult.Outcome(ErrorCode.NONE, "", null));
        Iterator<String> messages = answer.values("message"::equals).iterator();
        Iterator<String> hashes = answer.values(key -> key.endsWith("order_hashes")).stream()
                .filter(hash -> !hash.isEmpty())
                .iterator();
        Map<Long, LiveOrder> placed = results.placed(answer, hashes);
        ResultDecoder.rows(answer, new ItemResultDecoder()).forEachOrdered(result -> {
            int place = Objects.requireNonNull(lists.get(result.list())).get(result.index());
            outcomes[place] = result.error() == ErrorCode.NONE
                    ? new BatchResult.Outcome(ErrorCode.NONE, "", placed.get(result.orderId()))
                    : new BatchResult.Outcome(result.error(), messages.next(), null);
        });
        return new BatchResult(List.of(outcomes));
    }

    private static void writeList(RequestText text, ItemList list, List<BatchItem> members) {
        String field = list.name().toLowerCase(Locale.ROOT);
        if (members.get(0).action == BatchAction.CANCEL_ALL) {
            text.texts(field, members.stream().map(BatchItem::market).toList());
        } else {
            text.objects(field, members, (item, inner) -> item.fields.accept(inner));
        }
    }
}
