package io.uncross.engine.market;

import static io.uncross.protocol.sbe.ErrorCode.MARKET_EXISTS;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.book.BookPools;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/** All markets in launch order, and which of them are dirty: changed by the current block. */
public final class MarketRegistry {
    public final BookPools pools = new BookPools();

    /** All the dirty markets, and those of them that are not spot markets. */
    public final DirtyMarkets dirty = new DirtyMarkets(this);

    public final DirtyMarkets dirtyDerivatives = new DirtyMarkets(this);

    public final ReferencePrices referencePrices;

    final ObjectPool<OrderExtras> extras = pools.newPool(OrderExtras::new, HeapCost.ORDER_EXTRAS);

    private final MarketEvents events;
    private final Refusal refusal;

    private final Map<String, ListedMarket> byTicker = new HashMap<>();
    private final Map<String, ListedMarket> byHash = new HashMap<>();
    private final IntObjectHashMap<Portfolio> portfolios = new IntObjectHashMap<>();

    private ListedMarket[] byId = {};

    /** By owner, the market account that was found last. It is usually the next one wanted, and is found without hashing. */
    private @Nullable MarketAccount[] lastFound = {};

    /** Of the markets and their market accounts, neither of which is ever removed. */
    private long heapBytes;

    public MarketRegistry(MarketEvents events, Refusal refusal) {
        this.events = events;
        referencePrices = new ReferencePrices(events);
        this.refusal = refusal;
    }

    public List<ListedMarket> all() {
        return Arrays.asList(byId);
    }

    public @Nullable ListedMarket find(int id) {
        return id >= 0 && id < byId.length ? byId[id] : null;
    }

    public @Nullable ListedMarket withTicker(String ticker) {
        return byTicker.get(ticker);
    }

    /** The market of this id, of any kind and in any status. */
    public @Nullable ListedMarket checkExists(int id) {
        return refusal.checkFound(find(id), UNKNOWN_MARKET, "market", "must be a market");
    }

    /** The market of this id, in any status, if it is of the family. */
    public @Nullable ListedMarket checkFamily(int id, MarketFamily family) {
        ListedMarket market = find(id);
        return checkKind(market != null && market.family == family) ? market : null;
    }

    public boolean checkKind(boolean isOfTheKind) {
        return isOfTheKind
                || refusal.because(UNKNOWN_MARKET, "market", "must be a market of the kind that this op is for");
    }

    public boolean checkNew(String hash, String ticker) {
        return refusal.check(
                        !byHash.containsKey(hash),
                        MARKET_EXISTS,
                        "ticker",
                        "must be for a market id that no market has")
                && refusal.check(
                        !byTicker.containsKey(ticker),
                        MARKET_EXISTS,
                        "ticker",
                        "must not be the ticker of another market");
    }

    /** Adds a market that has just been launched, and says so. */
    public void launch(ListedMarket market) {
        add(market);
        events.updated(market);
    }

    /** Gives a market new parameters, and says so. */
    public void update(ListedMarket market, MarketParams params) {
        market.setParams(params);
        market.markDirty();
        events.updated(market);
    }

    /** Gives a market that has no order and no position another scale, and the ticks that go with it. */
    public void rescale(ListedMarket market, int priceDecimals, int quantityDecimals, MarketParams ticks) {
        events.publishBook(market); // The levels that have just gone are published in the scale that they came in.
        market.setScale(priceDecimals, quantityDecimals);
        market.blockTrades.clear();
        if (market.controls() != null) {
            market.useControls().rescale();
        }
        update(market, market.params().withTicksOf(ticks));
        market.book.restartAtTick(market.priceTick());
    }

    public void setStatus(ListedMarket market, MarketStatus status) {
        update(market, market.params().withStatus(status));
    }

    /** An account's market accounts, by market and then by subaccount. */
    public List<MarketAccount> marketAccountsOf(Account owner) {
        return sorted(portfolios.getIfAbsent(owner.id, Portfolio::new).marketAccounts);
    }

    /** Those of them that have a live order. However many others there are, they cost no time. */
    public List<MarketAccount> marketAccountsWithOrders(Account owner) {
        return sorted(portfolios.getIfAbsent(owner.id, Portfolio::new).collectAccountsWithOrders());
    }

    public void markClean(ListedMarket market) {
        market.dirty = false;
        dirty.remove(market);
        if (market.family != MarketFamily.SPOT) {
            dirtyDerivatives.remove(market);
        }
    }

    /** Writes each market. Its reader is the caller's, since it depends on the market's kind. */
    public void write(StateWriter out) {
        out.putAll(all(), market -> {
            market.write(out);
            out.putLong(market.book.finestTick());
        });
    }

    /** An estimate of the heap that the markets take, with their orders and positions. */
    public long heapBytes() {
        return heapBytes + pools.heapBytes();
    }

    public void read(StateReader in, Supplier<ListedMarket> readMarket) {
        in.forEach(() -> {
            ListedMarket market = readMarket.get();
            add(market);
            market.book.allowTick(in.getLong());
        });
    }

    void markDirty(ListedMarket market) {
        market.dirty = true;
        dirty.add(market);
        if (market.family != MarketFamily.SPOT) {
            dirtyDerivatives.add(market);
        }
    }

    void onAccountAdded(MarketAccount account) {
        if (account.ownerId >= lastFound.length) {
            lastFound = Arrays.copyOf(lastFound, 2 * account.ownerId + 1);
        }
        heapBytes += account.market().family == MarketFamily.SPOT
                ? HeapCost.SPOT_MARKET_ACCOUNT
                : HeapCost.DERIVATIVE_MARKET_ACCOUNT;
    }

    @Nullable
    MarketAccount lastFoundOf(int owner) {
        return owner >= 0 && owner < lastFound.length ? lastFound[owner] : null;
    }

    void onFound(MarketAccount account) {
        lastFound[account.ownerId] = account;
    }

    Portfolio portfolioOf(Account owner) {
        return portfolios.getIfAbsentPut(owner.id, Portfolio::new);
    }

    private void add(ListedMarket market) {
        byId = Arrays.copyOf(byId, byId.length + 1);
        byId[market.id] = market;
        dirty.makeRoomFor(market);
        dirtyDerivatives.makeRoomFor(market);
        heapBytes += market.family == MarketFamily.SPOT ? HeapCost.SPOT_MARKET : HeapCost.DERIVATIVE_MARKET;
        byTicker.put(market.ticker, market);
        byHash.put(market.hash, market);
        market.book.allowTick(market.priceTick());
    }

    private static List<MarketAccount> sorted(List<MarketAccount> accounts) {
        List<MarketAccount> copy = new ArrayList<>(accounts);
        copy.sort(Comparator.<MarketAccount>comparingInt(account -> account.market().id)
                .thenComparingLong(account -> account.subaccount.number));
        return copy;
    }
}
