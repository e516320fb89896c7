package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.book.PriceLevel;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketControls;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.StaleReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A perpetual, an expiry future or a binary option: positions in a contract, margined and paid in the quote denom. */
public final class DerivativeMarket extends ListedMarket {
    /** The money that the market holds for its positions. */
    public final LedgerBalance balance;

    public final FundingState funding = new FundingState();
    public final Maturity maturity = new Maturity();
    public final MarkPriceLimits markLimits = new MarkPriceLimits(this);
    public final LiquidationIndex liquidationIndex = new LiquidationIndex(this);
    public final DeleveragingQueue deleveragingQueue = new DeleveragingQueue();

    /** Conditional orders, each sorted by its trigger so that the next to fire is first. */
    public final BookSide waitingForRise;

    public final BookSide waitingForFall;

    /** A binary option has none. */
    @Nullable
    InsuranceFund fund;

    MarginRatios ratios;
    OracleFeed feed;
    RiskSettings riskSettings = RiskSettings.DEFAULT;

    /** The feed's price, in whole quote; or while that is out of the market's range, the last one that was not. */
    final FixedPoint markPrice = new FixedPoint();

    boolean feedIsOutOfRange;

    /** How many seconds a price is good for, or 0 for any number. */
    long maxPriceAge;

    /** The mark price in the market's scale, or {@link OrderBook#NO_PRICE} if it has none that fits. */
    long mark;

    /** The quantity of all long positions, which is also that of all short ones. */
    long openInterest;
    /** How many of the positions are in cross pools. */
    int crossPositions;

    final MarkRange markRange = new MarkRange();

    /** The accounts whose position this block has changed, that it must prune, and that it may have to sweep. */
    final List<DerivativeAccount> changedPositions = new ArrayList<>();

    final List<DerivativeAccount> accountsToPrune = new ArrayList<>();
    final List<DerivativeAccount> dirtyAccounts = new ArrayList<>();

    /** Counts the entries of the position queues, for all markets. */
    final HeapCounter queueHeap;

    private final ObjectPool<DerivativeOrder> pool;
    private final FixedPoint scratch = new FixedPoint();
    private long mostQuantity;

    /** Null unless the market has a {@code max_position}. */
    @Nullable
    PositionCap positionCap;

    private long revision;

    DerivativeMarket(
            MarketListing listing,
            MarginRatios ratios,
            OracleFeed feed,
            @Nullable InsuranceFund fund,
            MarketRegistry markets,
            ObjectPool<DerivativeOrder> pool,
            HeapCounter queueHeap) {
        super(listing, markets);
        this.ratios = ratios;
        this.feed = feed;
        this.fund = fund;
        this.pool = pool;
        this.queueHeap = queueHeap;
        balance = new LedgerBalance(Place.MARKET, id, 0, quote);
        waitingForRise = new BookSide(false, markets.pools);
        waitingForFall = new BookSide(true, markets.pools);
    }

    public static DerivativeMarket of(ListedMarket market) {
        return (DerivativeMarket) market;
    }

    public MarginRatios ratios() {
        return ratios;
    }

    public void setRatios(MarginRatios next) {
        if (next.maintenance() != ratios.maintenance() && hasCrossPositions()) {
            holders().stream()
                    .map(DerivativeAccount::pool)
                    .filter(Objects::nonNull)
                    .forEach(CrossPool::markChanged);
        }
        ratios = next;
        revision++;
    }

    public RiskSettings riskSettings() {
        return riskSettings;
    }

    public void setRiskSettings(RiskSettings next) {
        boolean filesOthers = next.autoLiquidation() != riskSettings.autoLiquidation()
                || next.autoDeleverage() != riskSettings.autoDeleverage();
        riskSettings = next;
        if (filesOthers) {
            holders().forEach(this::file);
        }
    }

    /** Whether a round that fails the solvency test gets a second try. */
    public boolean canBeRescued() {
        return hasCrossPositions() || riskSettings.autoDeleverage();
    }

    /** Keeps a position's places in the liquidation index and the deleveraging queue true. */
    void file(DerivativeAccount account) {
        liquidationIndex.update(account);
        deleveragingQueue.update(account);
    }

    public boolean hasCrossPositions() {
        return crossPositions > 0;
    }

    /** Counts up with each funding step and update, after which a position has to be valued again. */
    long revision() {
        return revision;
    }

    /** Makes a funding step at the mark price, and returns its rate. */
    public long stepFunding() {
        revision++;
        long rate = funding.step(markPrice);
        liquidationIndex.onPriceChanged();
        return rate;
    }

    public OracleFeed feed() {
        return feed;
    }

    public @Nullable InsuranceFund fund() {
        return fund;
    }

    /** The mark price in whole quote, which the caller must not change. */
    public FixedPoint markPrice() {
        return markPrice;
    }

    public long maxPriceAge() {
        return maxPriceAge;
    }

    public void setMaxPriceAge(long seconds) {
        maxPriceAge = seconds;
    }

    /** Why the mark price is not to be trusted now, if it is not. */
    public StaleReason staleReason(long now) {
        if (feedIsOutOfRange) {
            return StaleReason.OUT_OF_RANGE;
        }
        if (feed.isHolding()) {
            return StaleReason.HELD;
        }
        return maxPriceAge > 0 && now - feed.time() > maxPriceAge ? StaleReason.TOO_OLD : StaleReason.NONE;
    }

    /** Version 1 of the rules let a market be launched on such a fund, whose every payment made money from nothing. */
    public void dropFundOfAnotherDenom() {
        if (fund != null && fund.balance.denom != quote) {
            fund = null;
            balance.setBacking(null);
        }
    }

    /** The price 1, at which a binary option pays its long in full. */
    long one() {
        return Decimals.powerOfTen(priceDecimals());
    }

    @Override
    public long mark() {
        return mark;
    }

    public long openInterest() {
        return openInterest;
    }

    public boolean isBinary() {
        return kind == MarketKind.BINARY_OPTION;
    }

    void setMarkPrice(FixedPoint price) {
        markPrice.set(price);
        mark = feed.hasPrice() ? markLimits.markAt(price) : OrderBook.NO_PRICE;
        long valuedAt = isBinary() ? one() : Math.max(1, mark);
        // A notional is a price times a quantity, so what finds the price of a quantity also does the reverse.
        mostQuantity = Math.min(
                NumericLimits.GROWN_EXPOSURE,
                priceOf(scratch, scratch.set(NumericLimits.EXPOSURE), valuedAt).floor());
        liquidationIndex.onPriceChanged();
    }

    /** The most that an order, or the open interest, may grow to at the mark price. */
    long mostQuantity() {
        return mostQuantity;
    }

    /** Whether a quantity, at the mark price, is within what an order or the open interest may grow to. */
    boolean isWithinLimits(long quantity) {
        return quantity <= mostQuantity;
    }

    public long fundBalance() {
        return fund == null ? 0 : fund.balance.total();
    }

    /** Whether the mark price has reached a conditional order, in a market that would fire it. */
    public boolean hasTriggeredOrders() {
        PriceLevel rise = waitingForRise.best();
        PriceLevel fall = waitingForFall.best();
        return isActive()
                && mark != OrderBook.NO_PRICE
                && ((rise != null && mark >= rise.price()) || (fall != null && mark <= fall.price()))
                && isOpen();
    }

    /** With no position left, what the market still holds is nobody's, and goes to the fee pool. */
    public void collectRemainder(Ledger ledger) {
        if (openInterest == 0 && balance.total() > 0) {
            ledger.move(PostingReason.MARKET_REMAINDER, balance, quote.feePool, balance.total());
        }
    }

    /** Forgets which accounts had an order change, as at the end of a block. */
    public void clearDirtyAccounts() {
        for (int i = 0; i < dirtyAccounts.size(); i++) {
            dirtyAccounts.get(i).buys.dirty = false;
            dirtyAccounts.get(i).sells.dirty = false;
        }
        dirtyAccounts.clear();
    }

    boolean owesFunding(DerivativePosition position) {
        return !position.fundingSeen.isSameAs(funding.cumulative);
    }

    /** Takes the funding that a position owes out of its margin. A payment is rounded up, a receipt down. */
    DerivativePosition applyFunding(DerivativePosition position) {
        if (owesFunding(position)) {
            position.margin = fundedMargin(position);
            position.fundingSeen.set(funding.cumulative);
        }
        return position;
    }

    /** A position's margin as it would be with funding applied. */
    long fundedMargin(DerivativePosition position) {
        if (!owesFunding(position)) {
            return position.margin;
        }
        scratch.set(funding.cumulative)
                .subtract(position.fundingSeen)
                .timesScaled(position.quantity, quote.decimals - quantityDecimals());
        return position.marginPlus((position.isLong ? scratch.negate() : scratch).floor());
    }

    /** The accounts that have a position, by subaccount. */
    public List<DerivativeAccount> holders() {
        return accounts().stream()
                .map(DerivativeAccount::of)
                .filter(account -> account.position.isOpen())
                .toList();
    }

    /** A vanilla order holds its margin and the fee at its own price. A reduce-only or a cross order holds nothing. */
    @Override
    public long holdFor(WorkingOrder order, long unfilled, long feeRate) {
        DerivativeOrder margined = DerivativeOrder.of(order);
        if (margined.isReduceOnly() || margined.account().member != null) {
            return 0;
        }
        long margin = margined.marginFor(unfilled, scratch);
        return feeRate <= 0
                ? margin
                : margin
                        + notional(scratch, order.price(), unfilled)
                                .times(feeRate)
                                .ceil();
    }

    @Override
    public void enqueue(WorkingOrder order) {
        if (order.stage() == OrderStage.CONDITIONAL) {
            DerivativeOrder conditional = DerivativeOrder.of(order);
            (conditional.waitsForRise() ? waitingForRise : waitingForFall)
                    .add(order, conditional.triggerPrice(scratch));
        } else {
            book.add(order);
        }
    }

    @Override
    public List<BookSide> sidesBetweenBlocks() {
        return Stream.concat(book.sidesBetweenBlocks().stream(), Stream.of(waitingForRise, waitingForFall))
                .toList();
    }

    /** Whether the sums that the position cap keeps are those of the orders and positions. */
    public boolean hasRightPositionSums() {
        return positionCap == null || positionCap.isRight(this);
    }

    @Override
    protected void onLimitsChanged() {
        if (useControls().maxPosition() == MarketControls.NO_CAP) {
            positionCap = null;
        } else if (positionCap == null) {
            positionCap = new PositionCap(this);
        }
    }

    @Override
    protected DerivativeOrder acquireOrder() {
        DerivativeOrder order = pool.acquire();
        order.isLiquidation = false;
        order.displaced = false;
        return order;
    }

    @Override
    protected void releaseOrder(WorkingOrder order) {
        pool.release(DerivativeOrder.of(order));
    }

    @Override
    protected MarketAccount newAccount(Subaccount subaccount) {
        return new DerivativeAccount(this, subaccount);
    }

    @Override
    protected boolean hasLaterFields() {
        return DerivativeMarketFields.needVersion1(this);
    }

    @Override
    protected void describe(MarketUpdateV1Encoder update) {
        DerivativeMarketFields.write(this, update);
    }

    @Override
    protected void write(StateWriter out) {
        super.write(out);
        ratios.write(out);
        balance.write(out.putInt(feed.id));
        funding.write(out);
        maturity.write(out);
        out.putAll(
                holders(),
                account -> account.position.write(out.putInt(account.ownerId).putLong(account.subaccount.number)));
    }

    /** Reads what {@link #write} wrote after the values that the market was made with. */
    void read(StateReader in, Accounts accounts) {
        balance.read(in);
        funding.read(in);
        maturity.read(in);
        in.forEach(() -> {
            DerivativePosition position = DerivativeAccount.of(
                            accountOf(accounts.useSubaccount(accounts.get(in.getInt()), in.getLong())))
                    .position;
            position.read(in);
            openInterest += position.longQuantity();
        });
    }
}
