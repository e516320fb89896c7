package io.uncross.engine.exchange;

import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectLongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks that each order holds what it needs, and that together they hold what their balances say. It keeps the fee rates
 * and the holds of the moment at which it is made, so the orders of that moment may be shown to it later.
 */
final class OrderChecker {
    private final List<String> faults = new ArrayList<>();
    private final long[] makerRates;
    private final long[] takerRates;

    /** What each balance holds, less what the orders so far account for. */
    private final ObjectLongHashMap<LedgerBalance> unexplained = new ObjectLongHashMap<>();

    OrderChecker(Exchange exchange) {
        List<ListedMarket> markets = exchange.markets.all();
        makerRates = new long[markets.size()];
        takerRates = new long[markets.size()];
        for (ListedMarket market : markets) {
            makerRates[market.id] = market.makerRate();
            takerRates[market.id] = market.takerRate();
        }
        InvariantChecker.forEachBalance(exchange, balance -> {
            if (balance.total() != balance.available()) {
                unexplained.put(balance, balance.total() - balance.available());
            }
        });
    }

    /** Only within a command may an order have a match that is yet to be settled. */
    void verify(WorkingOrder order, boolean withinCommand) {
        count(order.heldBalance(), order.hold(), faultOf(order, withinCommand));
    }

    /** Rounding up each fill of a spot buy may leave the rest of it with a trace less than its own rounded need. */
    @Nullable
    String faultOf(WorkingOrder order, boolean withinCommand) {
        if (order.unfilled() <= 0 || (order.matched() != 0 && !withinCommand)) {
            return "order " + order.id() + " is live with nothing to fill, or with a fill unsettled";
        }
        ListedMarket market = order.market();
        long need = market.holdFor(order, order.unfilled(), (order.isMaker() ? makerRates : takerRates)[market.id]);
        boolean mayFallShort = market.kind == MarketKind.SPOT && order.isBuy() && order.unfilled() < order.quantity();
        return order.hold() == need || (mayFallShort && order.hold() >= 0 && order.hold() < need)
                ? null
                : "order " + order.id() + " holds " + order.hold() + " units and needs " + need;
    }

    /** Counts one order, with what {@link #faultOf} has said of it. */
    void count(LedgerBalance heldBalance, long hold, @Nullable String fault) {
        unexplained.addToValue(heldBalance, -hold);
        if (fault != null) {
            faults.add(fault);
        }
    }

    /** What is wrong, once every order has been counted. */
    List<String> faults() {
        SortedSet<String> ofBalances = new TreeSet<>();
        unexplained.forEachKeyValue((balance, amount) -> {
            if (amount != 0) {
                ofBalances.add(
                        balance.isEmpty()
                                ? "an order holds money of an empty balance"
                                : "what is held in " + balance + " is not what its orders hold");
            }
        });
        List<String> all = new ArrayList<>(faults);
        all.addAll(ofBalances);
        return all;
    }
}
