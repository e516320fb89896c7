package io.uncross.peer;

import exchange.core2.collections.objpool.ObjectsPool;
import exchange.core2.core.common.cmd.CommandResultCode;
import exchange.core2.core.common.cmd.OrderCommand;
import exchange.core2.core.common.config.LoggingConfiguration;
import exchange.core2.core.orderbook.IOrderBook;
import exchange.core2.core.orderbook.OrderBookDirectImpl;
import exchange.core2.core.orderbook.OrderBookEventsHelper;
import java.util.List;

/** One run of a flow through exchange-core's fastest book, with no balances. */
final class BookPass {
    private final IOrderBook book = new OrderBookDirectImpl(
            PeerFlow.MARKET,
            ObjectsPool.createDefaultTestPool(),
            OrderBookEventsHelper.NON_POOLED_EVENTS_HELPER,
            LoggingConfiguration.DEFAULT);
    private final OrderCommand slot = new OrderCommand();
    private final List<OrderCommand> commands;

    BookPass(PeerFlow flow) {
        flow.setUp().forEach(this::apply);
        commands = flow.timed();
    }

    long time() {
        long start = System.nanoTime();
        for (OrderCommand command : commands) {
            apply(command);
        }
        return System.nanoTime() - start;
    }

    ResultCounts count() {
        ResultCounts counts = new ResultCounts();
        commands.forEach(command -> counts.add(slot, apply(command)));
        return counts;
    }

    /** Through one slot, as in its ring, so that the flow does not keep the events from being collected. */
    CommandResultCode apply(OrderCommand command) {
        command.writeTo(slot);
        slot.resultCode = CommandResultCode.VALID_FOR_MATCHING_ENGINE;
        slot.matcherEvent = null;
        return IOrderBook.processCommand(book, slot);
    }
}
