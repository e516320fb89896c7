package io.uncross.engine.derivatives;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The markets that the next block will close: those that were halted, and those that were forced shut. */
public final class Closings {
    /** With no price, a forced market settles at its mark price and a binary option is refunded. */
    public record Closing(Market market, @Nullable Exact price, boolean isHalt) {}

    private final Core core;
    private final TreeMap<Integer, Closing> byMarket = new TreeMap<>();

    Closings(Core core) {
        this.core = core;
    }

    public boolean isScheduled(Market market) {
        return byMarket.containsKey(market.id);
    }

    public void schedule(Market market, @Nullable Exact price) {
        byMarket.put(market.id, new Closing(market, price, false));
    }

    /** Stops a market that cannot pay: it is paused with no orders, and will be settled at the present mark price. */
    public void halt(DerivativeMarket market) {
        core.orders.cancelAll(market);
        core.setStatus(market, MarketStatus.PAUSED);
        byMarket.put(market.id, new Closing(market, new Exact().set(market.feed.price()), true));
    }

    /** Takes the closings that are due, in launch order. */
    public List<Closing> takeAll() {
        if (byMarket.isEmpty()) {
            return List.of();
        }
        List<Closing> due = List.copyOf(byMarket.values());
        byMarket.clear();
        return due;
    }

    public void write(StateWriter out) {
        out.putAll(
                byMarket.values(),
                closing -> out.putInt(closing.market.id)
                        .putOptional(closing.price, out::putExact)
                        .putBoolean(closing.isHalt));
    }

    public void read(StateReader in) {
        in.forEach(() -> {
            Market market = core.markets.all().get(in.getInt());
            byMarket.put(market.id, new Closing(market, in.getBoolean() ? in.getExact() : null, in.getBoolean()));
        });
    }
}
