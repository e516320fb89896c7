package io.uncross.engine.book;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.MARKET_EXISTS;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/** All markets in launch order, and those that the current block has touched. */
public final class Markets {
    public final Spares spares = new Spares();

    private Market[] byId = {};
    private final Map<String, Market> byTicker = new HashMap<>();
    private final Map<String, Market> byHash = new HashMap<>();
    private final IntObjectHashMap<List<Seat>> seatsByAccount = new IntObjectHashMap<>();
    private final BitSet touched = new BitSet();

    public List<Market> all() {
        return Arrays.asList(byId);
    }

    public @Nullable Market find(int id) {
        return id >= 0 && id < byId.length ? byId[id] : null;
    }

    public @Nullable Market withTicker(String ticker) {
        return byTicker.get(ticker);
    }

    public void requireNew(String hash, String ticker) {
        require(!byHash.containsKey(hash), MARKET_EXISTS, "ticker", "must be for a market id that no market has");
        require(!byTicker.containsKey(ticker), MARKET_EXISTS, "ticker", "must not be the ticker of another market");
    }

    public void add(Market market) {
        byId = Arrays.copyOf(byId, byId.length + 1);
        byId[market.id] = market;
        byTicker.put(market.ticker, market);
        byHash.put(market.hash, market);
        market.book.allowTick(market.priceTick);
    }

    /** An account's seats, by market and then by subaccount. */
    public List<Seat> sortedSeatsOf(Account account) {
        List<Seat> seats = new ArrayList<>(seatsByAccount.getIfAbsent(account.id, List::of));
        seats.sort(Comparator.<Seat>comparingInt(seat -> seat.market.id)
                .thenComparingLong(seat -> seat.subaccount.number));
        return seats;
    }

    List<Seat> seatsOf(Account account) {
        return seatsByAccount.getIfAbsentPut(account.id, ArrayList::new);
    }

    public @Nullable Market firstTouched() {
        return touchedFrom(0);
    }

    /** The next touched market in launch order. */
    public @Nullable Market nextTouched(Market market) {
        return touchedFrom(market.id + 1);
    }

    public void untouch(Market market) {
        market.touched = false;
        touched.clear(market.id);
    }

    void touch(Market market) {
        market.touched = true;
        touched.set(market.id);
    }

    private @Nullable Market touchedFrom(int id) {
        return find(touched.nextSetBit(id));
    }

    /** Writes each market. Its reader is the caller's, since it depends on the market's kind. */
    public void write(StateWriter out) {
        out.putAll(all(), market -> {
            market.write(out);
            out.putLong(market.book.finestTick);
        });
    }

    public void read(StateReader in, Supplier<Market> readMarket) {
        in.forEach(() -> {
            Market market = readMarket.get();
            add(market);
            market.book.allowTick(in.getLong());
        });
    }
}
