package io.uncross.engine.market;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.TradingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** What markets of every kind have: a scale, parameters, a book, and the subaccounts that trade in it. */
public abstract class ListedMarket {
    public final int id;
    public final MarketKind kind;
    public final MarketFamily family;
    public final String ticker;
    public final String hash;
    public final Denom quote;

    public final OrderBook book;

    private final MarketRegistry markets;
    private final LongObjectHashMap<MarketAccount> accounts = new LongObjectHashMap<>();

    private int priceDecimals;
    private int quantityDecimals;

    /** A price times a quantity is in units of the quote denom after this shift. */
    private int notionalShift;

    private final FixedPoint matchNotional = new FixedPoint();
    private MarketParams params;

    // The parameters as numbers of the market's scale, for the way of an order.
    private long minNotionalUnits;
    private long minNotionalFraction;
    private long makerRate;
    private long takerRate;
    private long priceTick;
    private long quantityTick;
    private boolean active;

    boolean dirty;

    /** Null while the market is open and has no limit, which is all that a plain order has to find out. */
    private @Nullable MarketControls controls;

    /** How many live orders ask for self-trade prevention, and how many are fill-or-kill. */
    int guardedOrders;

    int fillOrKillOrders;

    /** The trades of this block that may move the reference price. */
    final TradeTotal blockTrades = new TradeTotal();

    protected ListedMarket(MarketListing listing, MarketRegistry markets) {
        this.markets = markets;
        id = markets.all().size();
        kind = listing.kind();
        family = MarketFamily.of(kind);
        ticker = listing.ticker();
        hash = listing.hash();
        quote = listing.quote();
        setScale(listing.priceDecimals(), listing.quantityDecimals());
        book = new OrderBook(markets.pools);
        params = listing.params();
        setParams(params);
    }

    public final int priceDecimals() {
        return priceDecimals;
    }

    public final int quantityDecimals() {
        return quantityDecimals;
    }

    public final MarketParams params() {
        return params;
    }

    public final long makerRate() {
        return makerRate;
    }

    public final long takerRate() {
        return takerRate;
    }

    public final long priceTick() {
        return priceTick;
    }

    public final long quantityTick() {
        return quantityTick;
    }

    public final boolean isBelowMinNotional(FixedPoint notional) {
        return notional.isBelow(minNotionalUnits, minNotionalFraction);
    }

    public final boolean isActive() {
        return active;
    }

    /** Whether its trading mode lets it trade. That is apart from its status. */
    public final boolean isOpen() {
        return tradingMode() == TradingMode.OPEN;
    }

    public final TradingMode tradingMode() {
        return controls == null ? TradingMode.OPEN : controls.mode();
    }

    public final @Nullable MarketControls controls() {
        return controls;
    }

    /** Gives the market controls if it has none. */
    public final MarketControls useControls() {
        if (controls == null) {
            controls = new MarketControls(this);
        }
        return controls;
    }

    public final void dropControlsIfEmpty() {
        if (controls != null && controls.isEmpty()) {
            controls = null;
        }
    }

    public final boolean hasPriceBand() {
        return controls != null && controls.band.rate() > 0;
    }

    /** The mark price in the market's scale, or {@link OrderBook#NO_PRICE}. */
    public long mark() {
        return OrderBook.NO_PRICE;
    }

    /** Counts trades towards the block's mean price, which a price band with no mark price follows. */
    public final void addToMeanPrice(FixedPoint notional, long quantity) {
        markets.referencePrices.addTrades(this, notional, quantity);
    }

    public final boolean isClosed() {
        return params.status() == MarketStatus.EXPIRED || params.status() == MarketStatus.DEMOLISHED;
    }

    /** Has the end of the block look at this market. It looks at no others. */
    public final void markDirty() {
        if (!dirty) {
            markets.markDirty(this);
        }
    }

    /** Sets the target to a price times a quantity, in units of the quote denom. */
    public final FixedPoint notional(FixedPoint target, long price, long quantity) {
        return target.setProduct(price, quantity, notionalShift);
    }

    /** Sets the target to the sum of what these orders matched, each at its own price. */
    public final FixedPoint matchedNotional(FixedPoint target, List<BookOrder> orders) {
        target.set(0);
        for (int i = 0; i < orders.size(); i++) {
            target.add(
                    notional(matchNotional, orders.get(i).price(), orders.get(i).matched()));
        }
        return target;
    }

    /** Sets the target to the price at which a quantity has this notional. */
    public final FixedPoint priceOf(FixedPoint target, FixedPoint notional, long quantity) {
        int first = Math.max(0, Math.min(-notionalShift, Decimals.MAX_PLACES));
        return target.set(notional)
                .timesRatio(Decimals.powerOfTen(first), quantity)
                .shift(-notionalShift - first);
    }

    public final @Nullable MarketAccount findAccount(int owner, long number) {
        long key = Subaccount.key(owner, number);
        MarketAccount account = markets.lastFoundOf(owner);
        if (account == null || account.subaccountKey != key || account.market() != this) {
            account = accounts.get(key);
            if (account != null) {
                markets.onFound(account);
            }
        }
        return account;
    }

    /** Makes the subaccount's market account if it has none. An empty one is no part of the state. */
    public final MarketAccount accountOf(Subaccount subaccount) {
        MarketAccount account = accounts.get(subaccount.key());
        if (account == null) {
            account = newAccount(subaccount);
            register(account);
        }
        return account;
    }

    /** All market accounts, by subaccount. */
    public final List<MarketAccount> accounts() {
        List<MarketAccount> all = new ArrayList<>(accounts.values());
        all.sort(Comparator.comparingLong(account -> account.subaccountKey));
        return all;
    }

    /** Visits all market accounts in no fixed order, so no result may depend on it. */
    public final void forEachAccount(Consumer<MarketAccount> visitor) {
        accounts.forEachValue(visitor::accept);
    }

    /** The queues that have orders between blocks. */
    public List<BookSide> sidesBetweenBlocks() {
        return book.sidesBetweenBlocks();
    }

    /** Queues an order where its stage has it wait. */
    public void enqueue(WorkingOrder order) {
        book.add(order);
    }

    /** What an order needs held for an unfilled quantity, if it will pay this fee rate. */
    public abstract long holdFor(WorkingOrder order, long unfilled, long feeRate);

    /** Follows each change of its limits. */
    protected void onLimitsChanged() {}

    protected abstract WorkingOrder acquireOrder();

    protected abstract void releaseOrder(WorkingOrder order);

    protected abstract MarketAccount newAccount(Subaccount subaccount);

    /** Whether it uses a feature that version 0 of the market update has no field for. */
    protected boolean hasLaterFields() {
        return false;
    }

    /** Writes the fields of a market update that its kind has. */
    protected abstract void describe(MarketUpdateV1Encoder update);

    protected void write(StateWriter out) {
        out.putByte(kind.value()).putText(ticker).putText(hash).putInt(quote.id);
        params.write(out.putInt(priceDecimals).putInt(quantityDecimals));
    }

    /** Keeps a market account for good, if it is not kept already. */
    final void register(MarketAccount account) {
        if (!account.isRegistered) {
            account.isRegistered = true;
            accounts.put(account.subaccountKey, account);
            account.portfolio.marketAccounts.add(account);
            markets.onAccountAdded(account);
            account.onRegistered();
        }
    }

    final ObjectPool<OrderExtras> extrasPool() {
        return markets.extras;
    }

    final Portfolio portfolioOf(Account owner) {
        return markets.portfolioOf(owner);
    }

    final void setScale(int pricePlaces, int quantityPlaces) {
        priceDecimals = pricePlaces;
        quantityDecimals = quantityPlaces;
        notionalShift = quote.decimals - pricePlaces - quantityPlaces;
    }

    final void setParams(MarketParams next) {
        params = next;
        active = next.status() == MarketStatus.ACTIVE;
        makerRate = next.makerRate();
        takerRate = next.takerRate();
        priceTick = Decimals.powerOfTen(next.priceTick() + priceDecimals);
        quantityTick = Decimals.powerOfTen(next.quantityTick() + quantityDecimals);
        FixedPoint minNotional = next.minNotional().toFixedPoint(quote.decimals);
        minNotionalUnits = minNotional.floor();
        minNotionalFraction = minNotional.fraction();
    }
}
