package io.uncross.peer;

import exchange.core2.core.common.MatcherEventType;
import exchange.core2.core.common.MatcherTradeEvent;
import exchange.core2.core.common.cmd.CommandResultCode;
import exchange.core2.core.common.cmd.OrderCommand;

/** Counts fills as Uncross does: one for each resting order that a command trades with, and one for the taker. */
final class ResultCounts {
    private long fills;
    private long refused;

    long fills() {
        return fills;
    }

    long refused() {
        return refused;
    }

    void resetRefused() {
        refused = 0;
    }

    void add(OrderCommand command, CommandResultCode result) {
        int makers = 0;
        for (MatcherTradeEvent event = command.matcherEvent; event != null; event = event.nextEvent) {
            makers += event.eventType == MatcherEventType.TRADE ? 1 : 0;
        }
        fills += makers == 0 ? 0 : makers + 1;
        refused += result == CommandResultCode.SUCCESS ? 0 : 1;
    }
}
