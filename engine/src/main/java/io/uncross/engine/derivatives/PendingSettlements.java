package io.uncross.engine.derivatives;

import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The markets that the next block will close: those that were halted, and those that were forced shut. */
public final class PendingSettlements {
    /** With no price, a forced market settles at its mark price and a binary option is refunded. */
    public record PendingSettlement(
            ListedMarket market, @Nullable FixedPoint price, boolean isHalt) {}

    private final MarketRegistry markets;
    private final OrderManager orders;

    private final TreeMap<Integer, PendingSettlement> byMarket = new TreeMap<>();

    public PendingSettlements(MarketRegistry markets, OrderManager orders) {
        this.markets = markets;
        this.orders = orders;
    }

    public boolean isScheduled(ListedMarket market) {
        return byMarket.containsKey(market.id);
    }

    public void schedule(ListedMarket market, @Nullable FixedPoint price) {
        byMarket.put(market.id, new PendingSettlement(market, price, false));
    }

    /** Stops a market that cannot pay: it is paused with no orders, and will be settled at the present mark price. */
    public void halt(DerivativeMarket market) {
        orders.cancelAll(market);
        markets.setStatus(market, MarketStatus.PAUSED);
        byMarket.put(market.id, new PendingSettlement(market, new FixedPoint().set(market.markPrice), true));
    }

    /** Takes the settlements that are due, in launch order. */
    public List<PendingSettlement> takeAll() {
        if (byMarket.isEmpty()) {
            return List.of();
        }
        List<PendingSettlement> due = List.copyOf(byMarket.values());
        byMarket.clear();
        return due;
    }

    public void write(StateWriter out) {
        out.putAll(
                byMarket.values(),
                pending -> out.putInt(pending.market.id)
                        .putOptional(pending.price, out::putFixedPoint)
                        .putBoolean(pending.isHalt));
    }

    public void read(StateReader in) {
        in.forEach(() -> {
            ListedMarket market = markets.all().get(in.getInt());
            byMarket.put(
                    market.id,
                    new PendingSettlement(market, in.getBoolean() ? in.getFixedPoint() : null, in.getBoolean()));
        });
    }
}
