package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.Book;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Level;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Markets;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Pool;
import io.uncross.engine.book.Seat;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.oracle.Feed;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PostingReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A perpetual, an expiry future or a binary option: positions in a contract, margined and paid in the quote denom. */
public final class DerivativeMarket extends Market {
    /** The money that the market holds for its positions. */
    public final Balance balance;

    /** A binary option has none. */
    public final @Nullable InsuranceFund fund;

    public final Funding funding = new Funding();
    public final Maturity maturity = new Maturity();

    /** Conditional orders, each filed under its trigger so that the next to fire is first. */
    public final Ladder waitingForRise;

    public final Ladder waitingForFall;

    public MarginRatios ratios;
    public Feed feed;

    /** The feed's price in the market's scale, or {@link Book#NO_PRICE} if it has none that fits. */
    public long mark;

    /** The quantity of all long positions, which is also that of all short ones. */
    public long openInterest;

    /** The seats whose position this block has changed, that it must prune, and that it may have to sweep. */
    final List<DerivativeSeat> changedSeats = new ArrayList<>();

    final List<DerivativeSeat> seatsToPrune = new ArrayList<>();
    final List<DerivativeSeat> stirredSeats = new ArrayList<>();

    /** The price 1, at which a binary option pays its long in full. */
    final long one;

    private final Pool<DerivativeOrder> pool;
    private final Exact scratch = new Exact();
    private long mostQuantity;

    DerivativeMarket(
            Listing listing,
            MarginRatios ratios,
            Feed feed,
            @Nullable InsuranceFund fund,
            Markets markets,
            Pool<DerivativeOrder> pool) {
        super(listing, markets);
        this.ratios = ratios;
        this.feed = feed;
        this.fund = fund;
        this.pool = pool;
        balance = new Balance(Place.MARKET, id, 0, quote);
        waitingForRise = new Ladder(false, markets.spares);
        waitingForFall = new Ladder(true, markets.spares);
        one = Decimals.powerOfTen(priceDecimals);
    }

    public static DerivativeMarket of(Market market) {
        return (DerivativeMarket) market;
    }

    public boolean isBinary() {
        return kind == MarketKind.BINARY_OPTION;
    }

    /** A feed's price in the market's scale, or {@link Book#NO_PRICE} if it is too large for that. */
    long markAt(Exact price) {
        return scratch.set(price).shift(priceDecimals).isSaturated() ? Book.NO_PRICE : Math.max(1, scratch.round());
    }

    public void refreshMark() {
        mark = feed.hasPrice() ? markAt(feed.price()) : Book.NO_PRICE;
        long valuedAt = isBinary() ? one : Math.max(1, mark);
        // A notional is a price times a quantity, so what finds the price of a quantity also does the reverse.
        mostQuantity = Math.min(
                Limits.GROWN_EXPOSURE,
                priceOf(scratch.set(Limits.EXPOSURE), valuedAt).floor());
    }

    /** Whether the open positions could still be valued at this price of the feed. */
    public boolean canBeMarkedAt(Exact price) {
        if (openInterest == 0 || isBinary()) {
            return true;
        }
        long next = markAt(price);
        return next != Book.NO_PRICE && notional(scratch, next, openInterest).floor() <= Limits.GROWN_EXPOSURE;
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
        Level rise = waitingForRise.best();
        Level fall = waitingForFall.best();
        return isActive()
                && mark != Book.NO_PRICE
                && ((rise != null && mark >= rise.price()) || (fall != null && mark <= fall.price()));
    }

    /** With no position left, what the market still holds is nobody's, and goes to the fee pool. */
    public void collectRemainder(Ledger ledger) {
        if (openInterest == 0 && balance.total() > 0) {
            ledger.move(PostingReason.MARKET_REMAINDER, balance, quote.feePool, balance.total());
        }
    }

    /** Forgets which seats had an order change, as at the end of a block. */
    public void forgetStirring() {
        for (int i = 0; i < stirredSeats.size(); i++) {
            stirredSeats.get(i).buys.stirred = false;
            stirredSeats.get(i).sells.stirred = false;
        }
        stirredSeats.clear();
    }

    /** Takes the funding that a position owes out of its margin. A payment is rounded up, a receipt down. */
    public Position applyFunding(Position position) {
        if (!position.fundingSeen.isSameAs(funding.cumulative)) {
            scratch.set(funding.cumulative)
                    .subtract(position.fundingSeen)
                    .timesScaled(position.quantity, quote.decimals - quantityDecimals);
            position.addMargin((position.isLong ? scratch.negate() : scratch).floor());
            position.fundingSeen.set(funding.cumulative);
        }
        return position;
    }

    /** Gives a seat its position, and keeps the open interest true. */
    public void setPosition(DerivativeSeat seat, Position position) {
        openInterest += position.longQuantity() - seat.position.longQuantity();
        seat.position.copy(position);
        if (!seat.positionChanged) {
            seat.positionChanged = true;
            changedSeats.add(seat);
            touch();
        }
    }

    /** The seats that have a position, by subaccount. */
    public List<DerivativeSeat> holders() {
        return seats().stream()
                .map(DerivativeSeat::of)
                .filter(seat -> seat.position.isOpen())
                .toList();
    }

    /** A vanilla order holds its margin and the fee at its own price. A reduce-only one holds nothing. */
    @Override
    public long holdFor(Order order, long unfilled, long feeRate) {
        DerivativeOrder backed = DerivativeOrder.of(order);
        if (backed.isReduceOnly()) {
            return 0;
        }
        long margin = backed.marginFor(unfilled, scratch);
        return feeRate <= 0
                ? margin
                : margin
                        + notional(scratch, order.price, unfilled)
                                .times(feeRate)
                                .ceil();
    }

    @Override
    public void file(Order order) {
        if (order.stage == OrderStage.CONDITIONAL) {
            DerivativeOrder conditional = DerivativeOrder.of(order);
            (conditional.waitsForRise() ? waitingForRise : waitingForFall)
                    .add(order, conditional.triggerPrice(scratch));
        } else {
            book.add(order);
        }
    }

    @Override
    public List<Ladder> lastingLadders() {
        return List.of(book.bids, book.asks, waitingForRise, waitingForFall);
    }

    @Override
    public DerivativeOrder takeOrder() {
        DerivativeOrder order = pool.take();
        order.isLiquidation = false;
        order.displaced = false;
        return order;
    }

    @Override
    public void recycle(Order order) {
        pool.give(DerivativeOrder.of(order));
    }

    @Override
    protected Seat newSeat(Subaccount subaccount) {
        return new DerivativeSeat(this, subaccount);
    }

    @Override
    protected void describe(MarketUpdateEncoder update) {
        update.oracleBase(feed.base).oracleQuote(feed.quote);
        if (isBinary()) {
            update.settlementTime(maturity.settlementTime);
        } else {
            Decimals.put(update.initialMarginRatio(), ratios.initial(), Rates.PLACES);
            Decimals.put(update.maintenanceMarginRatio(), ratios.maintenance(), Rates.PLACES);
            Decimals.put(update.reduceMarginRatio(), ratios.reduce(), Rates.PLACES);
        }
        if (kind == MarketKind.PERPETUAL) {
            Decimals.put(update.hourlyInterestRate(), funding.interestRate, Rates.PLACES);
            Decimals.put(update.hourlyFundingRateCap(), funding.cap, Rates.PLACES);
        } else {
            update.expiry(maturity.expiry);
        }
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
                seat -> seat.position.write(out.putInt(seat.accountId).putLong(seat.subaccount.number)));
    }

    /** Reads what {@link #write} wrote after the values that the market was made with. */
    void read(StateReader in, Accounts accounts) {
        balance.read(in);
        funding.read(in);
        maturity.read(in);
        in.forEach(() -> {
            Position position =
                    DerivativeSeat.of(seatOf(accounts.subaccount(accounts.get(in.getInt()), in.getLong()))).position;
            position.read(in);
            openInterest += position.longQuantity();
        });
    }
}
